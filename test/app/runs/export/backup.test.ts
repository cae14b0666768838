import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { expect, onTestFinished, test } from "vitest";
import { ProjectReader } from "../../../../native-bridge/store/project-reader.js";
import { ProjectWriter } from "../../../../native-bridge/store/project-writer.js";
import { diagonalScaling } from "../../../../native-bridge/store/scaling.js";
import { openSqlite } from "../../../../native-bridge/store/sqlite.js";
import { startCli } from "../../../support/cli.js";
import { commandJson, runCommand } from "../../../support/command-here.js";
import { scratchFolder } from "../../../support/scratch.js";
import { corruptBlock, sampleProject, SLOT } from "./sample-project.js";

test("a backup taken during a recording is one whole file, and the recording carries on", async () => {
  const { project } = sampleProject(50_000, (writer) => writer.saveDocument("rig", "bench", { gain: 2 }));
  const writer = new ProjectWriter(project);
  onTestFinished(() => writer.close());
  const id = writer.beginRun({ ...SLOT, name: "live", channels: [SLOT.channels[2]], scaling: diagonalScaling([1]) });
  const ramp = (from: number, length: number) => Float64Array.from({ length }, (_, i) => from + i);
  let recorded = writer.append(id, [ramp(0, 100)]);

  const folder = scratchFolder();
  const output = join(folder, "copy.millforce");
  const { child, ended } = startCli("backup", "--project", project, "--output", output);
  for (; child.exitCode === null; await setTimeout(2)) recorded = writer.append(id, [ramp(recorded, 100)]);
  expect(await ended).toMatchObject({ code: 0, stderr: expect.stringContaining('"live" was still recording') });
  expect(writer.finishRun(id, "complete")).toMatchObject({ status: "complete", samples: recorded });
  expect(readdirSync(folder)).toEqual(["copy.millforce"]);

  const copy = new ProjectReader(output);
  onTestFinished(() => copy.close());
  const [slot, live] = copy.runs();
  expect([slot, copy.readRaw(slot), copy.document("rig", "bench")]).toEqual([
    writer.run(1),
    writer.readRaw(slot),
    { gain: 2 },
  ]);
  expect([live.status, live.samples >= 100]).toEqual(["interrupted", true]);
  expect(copy.readRaw(live).channels).toEqual([ramp(0, live.samples)]);
});

test("a backup passes SQLite's own check, and can be recorded into while it is read", async () => {
  const { folder, project } = sampleProject(10_000);
  const output = join(folder, "copy.millforce");
  await commandJson("backup", "--project", project, "--output", output);
  const database = openSqlite(output);
  const answers = ["integrity_check", "journal_mode"].map((pragma) => database.pragma(pragma, { simple: true }));
  database.close();
  expect(answers).toEqual(["ok", "wal"]);
});

test("a backup names the corrupt blocks that it has copied", async () => {
  const { folder, project } = sampleProject(10_000);
  corruptBlock(project, 2);
  const { warnings } = await commandJson("backup", "--project", project, "--output", join(folder, "copy.millforce"));
  expect(warnings).toMatchObject([{ code: "corrupt-block", message: expect.stringContaining("block 2") }]);
});

test("a backup replaces neither the project nor another", async () => {
  const [{ project }, { project: other }] = [sampleProject(10), sampleProject(20)];
  for (const output of [project, other]) {
    const before = readFileSync(output);
    const { code, stderr } = await runCommand("backup", "--project", project, "--output", output);
    expect([code, stderr, readFileSync(output).equals(before)]).toEqual([
      2,
      expect.stringContaining("already exists"),
      true,
    ]);
  }
});
