import { chmodSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, it } from "vitest";
import { openSqlite } from "../../../native-bridge/store/sqlite.js";
import { CLI, cliJson, runCli, startCli, startProcess } from "../../support/cli.js";
import { newRun, projectWith } from "../../support/runs.js";
import { scratchFolder } from "../../support/scratch.js";
import {
  linesOf,
  newProjectPath,
  openDevice,
  recordFlags,
  rowsUpTo,
  runsIn,
  startRecording,
  stored,
  until,
} from "./recording.js";

const LOST = [NaN, NaN, NaN];

/** The run holds the stream's first samples, each as it was sent. */
function expectGoodSamples(project: string, status: string, atLeast = 1) {
  const { run, rows } = stored(project);
  expect(run).toMatchObject({ status, lost: 0 });
  expect(rows.length).toBeGreaterThanOrEqual(atLeast);
  expect(linesOf(rows) === linesOf(rowsUpTo(rows.length))).toBe(true);
  return run;
}

describe("a recording that is stopped", () => {
  it("reopens as interrupted after kill -9, with all that was committed, and the project records again", async () => {
    const project = newProjectPath();
    const { pace, child, ended } = await startRecording([], project);
    pace(1000);
    let committed = 0;
    await until(() => (committed = stored(project).run.samples) >= 300);
    child.kill("SIGKILL");
    await ended;
    expect(await cliJson("runs", "--project", project)).toMatchObject([{ name: "cut", status: "interrupted" }]);
    await cliJson("record", "--project", project, "--rig", "Simulated rig", "--samples", "10");
    expectGoodSamples(project, "interrupted", committed);
  });

  it("is complete after Ctrl-C, pressed twice, and half a line on its way is no fault", async () => {
    const { send, child, ended, project } = await startRecording();
    await send(`${linesOf(rowsUpTo(500))}500,2`);
    child.kill("SIGINT");
    child.kill("SIGINT");
    const { code, stdout, stderr } = await ended;
    expect(code, stderr).toBe(0);
    expect(JSON.parse(stdout)).toMatchObject({ status: "complete", samples: 500, rejected: 0 });
    expectGoodSamples(project, "complete", 500);
  });
});

describe("a pulled cable", () => {
  it("ends the run as interrupted, with exit 1, when the port hangs up amid a fast stream", async () => {
    const [file, project] = [join(scratchFolder(), "lines.txt"), newProjectPath()];
    writeFileSync(file, linesOf(rowsUpTo(1000)));
    const device = startProcess(process.execPath, [join(import.meta.dirname, "flood.js"), file, "Infinity"]);
    const recording = startCli(...recordFlags(project, (await device.printed(/\/dev\/\S+/))[0]));
    await recording.printed(/^Recording/m);
    device.child.stdin.write("\n");
    await until(() => stored(project).run.samples > 0);
    device.child.kill("SIGKILL");
    const { code, stdout, stderr } = await recording.ended;
    expect(code).toBe(1);
    expect(stderr).toMatch(/error: .*was disconnected.*Check the cable.*samples are kept/);
    expect(JSON.parse(stdout)).toMatchObject({ status: "interrupted", lost: 0 });
    expect(stored(project).rows.every(([x], i) => x === i % 1000)).toBe(true);
  });

  it("does the same when the port only falls silent, and stores no half line", async () => {
    const { send, ended, project } = await startRecording(["--samples", "1000"]);
    await send(`${linesOf(rowsUpTo(300))}300,-25,7`);
    expect(await ended).toMatchObject({ code: 1, stderr: expect.stringMatching(/sent nothing for 1.5 s/) });
    expect(expectGoodSamples(project, "interrupted")).toMatchObject({ samples: 300, rejected: 1 });
  });
});

describe("trouble with the project", () => {
  it("keeps what was stored and says why when the disk fills", async () => {
    const [device, project] = [await openDevice(), newProjectPath()];
    const limited = ["-c", 'ulimit -f 1000; exec "$@"', "sh", process.execPath, CLI];
    const recording = startProcess("sh", [...limited, ...recordFlags(project, device.path, "--rate", "20000")]);
    await recording.printed(/^Recording/m);
    device.pace(20_000);
    expect(await recording.ended).toMatchObject({ code: 1, stderr: expect.stringMatching(/error: .*disk is full/) });
    expectGoodSamples(project, "interrupted");
  });

  it("refuses a read-only project before it touches the port, and leaves its runs whole", async () => {
    const project = projectWith([newRun("old"), [[1], [2], [3]]]);
    chmodSync(project, 0o444);
    chmodSync(dirname(project), 0o755);
    // Nothing is read-only to root.
    const user = process.getuid?.() === 0 ? { uid: 65534, cwd: dirname(project) } : {};
    const { code, stderr } = await startProcess(process.execPath, [CLI, ...recordFlags(project, "none")], user).ended;
    expect([code, stderr]).toEqual([1, expect.stringMatching(/is read-only\. Allow writing/)]);
    expect(stored(project, "old").rows).toEqual([[1, 2, 3]]);
  });

  it("loses nothing while other programs read the project, record into it and hold it locked", async () => {
    const { pace, child, ended, project } = await startRecording();
    const sent = pace(1000);
    const [listed] = await Promise.all([
      cliJson("runs", "--project", project),
      cliJson("record", "--project", project, "--rig", "Simulated rig", "--samples", "2000"),
    ]);
    expect(listed[0]).toMatchObject({ name: "cut", status: "recording" });
    const other = openSqlite(project, { timeout: 30_000 });
    other.exec("BEGIN IMMEDIATE");
    const unlockAt = sent() + 500;
    await until(() => sent() > unlockAt);
    other.close();
    await until(() => stored(project).run.samples > unlockAt);
    child.kill("SIGINT");
    expect((await ended).code).toBe(0);
    expectGoodSamples(project, "complete", unlockAt);
  });

  it("names a corrupt block and reads the rest", async () => {
    const project = projectWith([newRun("cut"), [0, 1, 2].map((axis) => rowsUpTo(10_000).map((row) => row[axis]))]);
    const database = openSqlite(project);
    database.exec("UPDATE blocks SET data = zeroblob(length(data)) WHERE position = 1");
    database.close();
    expect(linesOf(stored(project).rows)).toBe(linesOf(rowsUpTo(10_000).fill(LOST, 4096, 8192)));
    const { stderr } = await runCli("export", "cut", "--project", project, "--output", `${project}.csv`);
    expect(stderr).toMatch(/block 1 of run "cut" is corrupt/);
  });
});

describe("a damaged stream", () => {
  it("is stored with each good sample in its place in time, and the damage counted and told", async () => {
    const { send, ended, project } = await startRecording(["--samples", "100"]);
    const lines = rowsUpTo(100).map((row) => linesOf([row]));
    lines[20] = `\0\0\0${lines[20]}\0\0`;
    lines[30] = lines[30].trim();
    lines[40] = lines[40].replace("\n", "END\n");
    lines[50] = lines[50].replace("\n", ",99\n");
    lines[60] = "60,nan,3\n";
    await send(`5,12\nrst:0x1 (POWERON_RESET)\r\n${lines.join("")}`);
    const { code, stderr } = await ended;
    const { run, rows } = stored(project);
    expect(rows).toEqual(rowsUpTo(100).map((row, i) => ([30, 31, 40, 50, 60].includes(i) ? LOST : row)));
    expect([code, run.rejected, run.lost, run.marks.map(({ from }) => from)]).toEqual([0, 6, 5, [30, 40, 50, 60]]);
    expect(stderr).toMatch(/Rejected lines or frames: 6\. Lost samples.*: 5\./);
  });

  it("suggests the baud rate when no line end ever comes, and leaves no empty run", async () => {
    const { send, ended, project } = await startRecording(["--wait", "1.5"]);
    await send("\xf8\x80\x00\xfe".repeat(5000));
    const { code, stderr } = await ended;
    expect([code, stderr]).toEqual([1, expect.stringMatching(/error: .*baud rate \(115200\).*Nothing was stored/)]);
    expect(runsIn(project)).toEqual([]);
  });

  it("warns, at once and in the run, of samples that come at another rate", async () => {
    const { pace, printed, child, ended, project } = await startRecording();
    pace(400);
    await printed(/warning \(rate-mismatch\).* Hz, not the stated 1000 Hz/);
    child.kill("SIGINT");
    await ended;
    expect(expectGoodSamples(project, "complete").warnings).toMatchObject([{ code: "rate-mismatch" }]);
  });
});
