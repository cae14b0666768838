import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, it, onTestFinished } from "vitest";
import { ProjectReader } from "../../native-bridge/store/project-reader.js";
import { ProjectWriter } from "../../native-bridge/store/project-writer.js";
import { Project } from "../../native-bridge/store/project.js";
import { openSqlite } from "../../native-bridge/store/sqlite.js";
import { runCli } from "../support/cli.js";
import { newRun, projectWith } from "../support/runs.js";
import { scratchFolder } from "../support/scratch.js";

const SAMPLES = [
  [72.6013, 0.0305176],
  [-209.473, NaN],
  [1, 2],
];
const block = () => SAMPLES.map((values) => Float64Array.from(values));

function writerOn(path: string) {
  const writer = new ProjectWriter(path);
  onTestFinished(() => writer.close());
  return writer;
}

describe("a project", () => {
  it("gives back what went through the writer thread, scaled and raw", async () => {
    const project = await Project.open(join(scratchFolder(), "new/folder/a.millforce"), { create: true });
    onTestFinished(() => project.close());
    const scaling = { matrix: [[2, 0, 1], [0, 1, 0], [0, 0, -1]], zero: [0, 0, 1] }; // prettier-ignore
    const id = await project.write.beginRun(newRun("a", { scaling }));
    await project.write.append(id, block(), { rejected: 1 });
    expect(project.read.runs()).toMatchObject([{ status: "recording", samples: 2, rejected: 1 }]);
    const run = await project.write.finishRun(id, "complete");
    expect(project.read.readRaw(run).channels).toEqual(block());
    expect(project.read.readChannels(run).channels.map((values) => values[1])).toEqual([2 * 0.0305176 + 1, NaN, -1]);
    await expect(project.write.beginRun(newRun("a"))).rejects.toMatchObject({ name: "InputError" });
  });

  it("keeps a run whose writer is gone, as interrupted, and drops an unfinished import", () => {
    const path = projectWith();
    const first = new ProjectWriter(path);
    first.append(first.beginRun(newRun("cut")), block());
    first.append(first.stageRun(newRun("half a file")), block());
    expect(writerOn(path).runs()).toMatchObject([{ name: "cut", status: "recording" }]);
    first.close();
    expect(writerOn(path).runs()).toMatchObject([{ name: "cut", status: "interrupted", samples: 2 }]);
    const database = openSqlite(path);
    expect(database.prepare("SELECT status FROM runs").pluck().all()).toEqual(["interrupted"]);
    expect(database.prepare("SELECT count(*) FROM blocks").pluck().get()).toBe(1);
    database.close();
  });

  it("brings a deleted run back whole, under a free name, until it is erased", () => {
    const writer = writerOn(projectWith([newRun("a"), SAMPLES], [newRun("b"), SAMPLES]));
    writer.deleteRuns([1]);
    writer.relabelRuns([{ id: 2, name: "a" }]);
    writer.restoreRuns([1]);
    expect(writer.readRaw(writer.runNamed("a (2)")).channels).toEqual(block());
    writer.deleteRuns([1]);
    writer.eraseDeletedRuns();
    expect([writer.runs().map((run) => run.id), writer.deletedRuns()]).toEqual([[2], []]);
  });

  it("renames all runs or none", () => {
    const writer = writerOn(projectWith([newRun("a"), SAMPLES], [newRun("b"), SAMPLES]));
    const clash = [1, 2].map((id) => ({ id, name: "c" }));
    expect(() => writer.relabelRuns(clash)).toThrow(/"c" already exists/);
    expect(writer.runs().map((run) => run.name)).toEqual(["a", "b"]);
  });

  it("keeps text that looks like SQL as text", () => {
    const name = `x'); DROP TABLE runs; --"`;
    const writer = writerOn(projectWith([newRun(name, { notes: name }), SAMPLES]));
    writer.saveDocument("rig", name, { name });
    expect([writer.runNamed(name).notes, writer.document("rig", name)]).toEqual([name, { name }]);
  });
});

describe("a file that cannot be opened as a project is named and left untouched", () => {
  const withSql = (path: string, sql: string) => {
    openSqlite(path).exec(sql).close();
    return path;
  };
  const withBytes = (text: string) => {
    const path = join(scratchFolder(), "notes.millforce");
    writeFileSync(path, text);
    return path;
  };
  it.for([
    ["text", () => withBytes("Time,Fx\n".repeat(100)), /not a millforce project/],
    ["one byte", () => withBytes("x"), /not a millforce project/],
    ["another program's database", () => withSql(withBytes(""), "CREATE TABLE a (b)"), /not a millforce project/],
    ["a newer version", () => withSql(projectWith(), "PRAGMA user_version = 2"), /newer millforce/],
  ] as const)("%s", async ([, make, message]) => {
    const path = make();
    const before = readFileSync(path);
    expect(() => new ProjectWriter(path, { create: true })).toThrow(message);
    expect(await runCli("runs", "--project", path)).toMatchObject({ code: 2, stderr: expect.stringMatching(message) });
    expect(readFileSync(path).equals(before)).toBe(true);
    expect(readdirSync(dirname(path))).toHaveLength(1);
  });

  it("a path with nothing at it", () => {
    const folder = scratchFolder();
    expect(() => new ProjectReader(join(folder, "typo.millforce"))).toThrow(/no project at .*typo/);
    expect(readdirSync(folder)).toEqual([]);
  });
});
