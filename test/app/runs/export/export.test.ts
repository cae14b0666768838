import { linkSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { unzipSync } from "fflate";
import { describe, expect, test, vi } from "vitest";
import { withJob } from "../../../../app/runtime/job.js";
import { exportProject, exportRun } from "../../../../app/runs/export/export-jobs.js";
import { writeWhole } from "../../../../app/runtime/output-path.js";
import { readSignalFile } from "../../../../app/formats/reading/signal-file.js";
import type { ProjectWriter } from "../../../../native-bridge/store/project-writer.js";
import { diagonalScaling } from "../../../../native-bridge/store/scaling.js";
import { CLI, startCli, startProcess } from "../../../support/cli.js";
import { commandJson, runCommand } from "../../../support/command-here.js";
import { runPython } from "../../../support/python.js";
import { newRun, projectWith } from "../../../support/runs.js";
import { scratchFolder } from "../../../support/scratch.js";
import { corruptBlock, duckdb, gapsAsNull, sampleProject, SLOT, slotValues } from "./sample-project.js";

/** More than one chunk. */
const LONG = 140_000;

function save(projectPath: string, output: string, order: { run?: string; from?: number; to?: number } = {}) {
  return withJob({ projectPath }, (job) => exportRun({ run: "slot", output, ...order }, job));
}

function addTwoAxes(writer: ProjectWriter) {
  const channels = [SLOT.channels[2], SLOT.channels[3], { name: "=cmd|' /c', \"x\"", unit: "µm" }];
  const id = writer.beginRun({
    ...SLOT,
    name: "@two/axes",
    simulated: true,
    conditions: {},
    channels,
    scaling: diagonalScaling([1, 1, 1]),
  });
  writer.append(id, [Float64Array.of(1, 2, 3), Float64Array.of(-4, 5, 6), Float64Array.of(7, 8, 9)]);
  writer.finishRun(id, "complete");
}

describe("CSV", () => {
  test("the command writes a plain table that DuckDB reads sample for sample, with the conditions beside it", async () => {
    const { folder, project } = sampleProject(LONG);
    const output = join(folder, "slot.CSV");
    expect(await commandJson("export", "slot", "--project", project, "--output", output)).toMatchObject({
      samples: LONG,
    });
    const lines = readFileSync(output, "utf8").split("\n");
    expect([lines[0], lines[6]]).toEqual(["Time [s],Fx [N],Fy [N],Fz [N],Tach [V]", "0.0005,,,,5"]);
    const table = await duckdb(`SELECT COLUMNS(*)::DOUBLE FROM read_csv('${output}')`);
    expect(Object.values(table)).toEqual(Object.values(slotValues(LONG)).map(gapsAsNull));
    expect(JSON.parse(readFileSync(`${output}.json`, "utf8"))).toMatchObject({
      conditions: SLOT.conditions,
      rate: 10_000,
    });
  });

  test("a window keeps the run's own time, and leaves out its end", async () => {
    const { folder, project } = sampleProject(1000);
    const output = join(folder, "part.csv");
    await commandJson("export", "slot", "--project", project, "--output", output, "--from", "0,0051", "--to", "0.0054");
    expect(await duckdb(`SELECT #1 AS t, #4 AS z FROM '${output}'`)).toEqual({
      t: [0.0051, 0.0052, 0.0053],
      z: [102n, 104n, 106n],
    });
  });

  test("a missing axis stays an empty column, and a name like a formula stays text", async () => {
    const { folder, project } = sampleProject(10, addTwoAxes);
    const output = join(folder, "two.csv");
    await save(project, output, { run: "@two/axes" });
    expect(readFileSync(output, "utf8").split("\n", 2)).toEqual([
      `Time [s],Fx [N],Fy [N],Fz [N],"'=cmd|' /c', ""x"" [µm]"`,
      "0,1,-4,,7",
    ]);
    expect(readSignalFile(output).signal.forces).toEqual([Float64Array.of(1, 2, 3), Float64Array.of(-4, 5, 6), null]);
  });
});

test.each(["csv", "mat"])("our own import reads a .%s back, with its rate and its gap", async (extension) => {
  const { folder, project } = sampleProject(1000);
  const output = join(folder, `slot.${extension}`);
  await save(project, output);
  const { Fx, Fy, Fz, Tach } = slotValues(1000);
  const { rate, forces, tach } = readSignalFile(output).signal;
  expect([rate, ...forces, tach]).toEqual([10_000, ...[Fx, Fy, Fz, Tach].map((values) => Float64Array.from(values))]);
});

test("scipy reads a MAT-file sample for sample, with its units and conditions", async (context) => {
  const { folder, project } = sampleProject(LONG);
  const output = join(folder, "slot.mat");
  await save(project, output);
  const script = `import sys, json, scipy.io
saved = scipy.io.loadmat(sys.argv[1], simplify_cells=True)
plain = {name: value for name, value in saved.items() if name[0] != "_"}
print(json.dumps(plain, default=lambda array: array.tolist()).replace("NaN", "null"))`;
  const { fs, units, info, ...vectors } = runPython(context, ["scipy"], script, output);
  expect(Object.entries(vectors)).toEqual(
    Object.entries(slotValues(LONG)).map(([name, values]) => [name, gapsAsNull(values)]),
  );
  expect([fs, units]).toEqual([10_000, { time: "s", Fx: "N", Fy: "N", Fz: "N", Tach: "V" }]);
  expect(info).toMatchObject({
    name: "slot",
    conditions: SLOT.conditions,
    window: [0, 14],
    marks: { kind: "gap", from: 0.0005 },
  });
  expect(info.notes).toContain("\nsecond line");
});

test("factors of any name reach SciPy and DuckDB", async (context) => {
  const factors = { "Härte [HRC]": 45, 冷却: "dry", VB: 0.12 };
  const [project, folder] = [
    projectWith([
      newRun("slot", { conditions: { factors } }),
      [
        [1, 2],
        [3, 4],
        [5, 6],
      ],
    ]),
    scratchFolder(),
  ];
  for (const name of ["slot.mat", "slot.parquet"]) await save(project, join(folder, name));
  const script = `import sys, json, scipy.io
info = scipy.io.loadmat(sys.argv[1], simplify_cells=True)["info"]
print(json.dumps({info["factorNames"][field]: level for field, level in info["conditions"]["factors"].items()}))`;
  expect(runPython(context, ["scipy"], script, join(folder, "slot.mat"))).toEqual(factors);
  const table = await duckdb(`SELECT DISTINCT COLUMNS('factor.*') FROM '${join(folder, "slot.parquet")}'`);
  expect(table).toEqual({ factor_Harte_HRC: [45], factor: ["dry"], factor_VB_mm: [0.12] });
});

test("DuckDB reads Parquet sample for sample, with its units and conditions", async () => {
  const { folder, project } = sampleProject(LONG);
  const output = join(folder, "slot.parquet");
  await save(project, output);
  const table = await duckdb(`SELECT time_s, Fx_N, Fy_N, Fz_N, Tach_V FROM '${output}'`);
  expect(Object.values(table)).toEqual(Object.values(slotValues(LONG)).map(gapsAsNull));
  expect(
    await duckdb(`SELECT DISTINCT run, material, feed_mm_per_tooth AS feed, flutes, width_mm FROM '${output}'`),
  ).toEqual({
    ...{ run: ["slot"], material: ["Ti µ 钛"], feed: [0.05], flutes: [2], width_mm: [null] },
  });
  const { json } = await duckdb(`SELECT decode(value) AS json FROM parquet_kv_metadata('${output}')`);
  expect(JSON.parse(String(json[0]))).toMatchObject({ conditions: SLOT.conditions, notes: SLOT.notes });
});

describe("a whole project", () => {
  const mixedProject = () =>
    sampleProject(1000, (writer) => {
      addTwoAxes(writer);
      writer.finishRun(writer.beginRun({ ...SLOT, name: "empty" }), "interrupted");
      writer.deleteRuns([writer.finishRun(writer.beginRun({ ...SLOT, name: "deleted" }), "complete").id]);
    });

  test("is a folder that DuckDB reads as one table, though its runs have different channels", async () => {
    const { folder, project } = mixedProject();
    const output = join(folder, "all");
    expect(await commandJson("export", "--project", project, "--output", output)).toMatchObject({
      runs: 3,
      samples: 1003,
    });
    const totals = "count(*)::INT AS rows, count(Fz_N)::INT AS z, min(Fy_N) AS low, max(cmd_c_x_um) AS other";
    expect(
      await duckdb(`SELECT run, simulated, ${totals} FROM '${output}/*.parquet' GROUP BY ALL ORDER BY run`),
    ).toEqual({
      ...{
        run: ["@two/axes", "slot"],
        simulated: [true, false],
        rows: [3, 1000],
        z: [0, 999],
        low: [-4, 1e-9],
        other: [9, null],
      },
    });
  });

  test("lists its runs for a spreadsheet, where no text becomes a formula", async () => {
    const { folder, project } = mixedProject();
    await withJob({ projectPath: project }, (job) => exportProject({ output: join(folder, "all") }, job));
    const { run, notes, tags } = await duckdb(`FROM '${join(folder, "all", "_runs.csv")}'`);
    expect([run, notes[0], tags[0]]).toEqual([["slot", "'@two/axes", "empty"], `'${SLOT.notes}`, "'+wet"]);
  });

  test("gives the same files as a zip", async () => {
    const { folder, project } = mixedProject();
    for (const name of ["all", "all.zip"])
      await withJob({ projectPath: project }, (job) => exportProject({ output: join(folder, name) }, job));
    const files = readdirSync(join(folder, "all")).map((name) => [
      name,
      new Uint8Array(readFileSync(join(folder, "all", name))),
    ]);
    expect(files).toHaveLength(4);
    expect(unzipSync(new Uint8Array(readFileSync(join(folder, "all.zip"))))).toEqual(Object.fromEntries(files));
  });
});

test("a corrupt block is named, and the rest is exported around its gap", async () => {
  const { folder, project } = sampleProject(10_000);
  corruptBlock(project, 1);
  const output = join(folder, "slot.csv");
  const { code, stderr } = await runCommand("export", "slot", "--project", project, "--output", output);
  expect([code, stderr]).toEqual([
    0,
    expect.stringMatching(/^warning \(corrupt-block\): Stored block 1 of run "slot".*\n$/),
  ]);
  const { Fx } = await duckdb(`SELECT #2 AS Fx FROM '${output}'`);
  expect(Fx).toEqual(gapsAsNull(slotValues(10_000).Fx.fill(NaN, 4096, 8192)));
  expect(readFileSync(`${output}.json`, "utf8")).toContain("corrupt-block");
});

describe("nothing is lost or left half-written", () => {
  test.each(["csv", "mat", "parquet", "zip"])(
    "a .%s that fails midway leaves the older file as it was",
    async (extension) => {
      const { folder, project } = sampleProject(LONG);
      const output = join(folder, `slot.${extension}`);
      writeFileSync(output, "older");
      let calls = 0;
      const cancelled = withJob({ projectPath: project, isCancelled: () => ++calls > 1 }, (job) =>
        exportRun({ run: "slot", output }, job),
      );
      await expect(cancelled).rejects.toThrow("Cancelled");
      expect([readdirSync(folder), readFileSync(output, "utf8")]).toEqual([
        ["lab.millforce", `slot.${extension}`],
        "older",
      ]);
    },
  );

  test.skipIf(process.platform === "win32")("Ctrl-C removes the draft", async () => {
    const { folder, project } = sampleProject(1_000_000);
    const { child, ended } = startCli("export", "slot", "--project", project, "--output", join(folder, "slot.csv"));
    await vi.waitFor(() => expect(readdirSync(folder).join()).toContain(".part"), { timeout: 60_000, interval: 5 });
    child.kill("SIGINT");
    expect([(await ended).code, readdirSync(folder)]).toEqual([1, ["lab.millforce"]]);
  });

  test.skipIf(process.platform === "win32")("a disk that takes no more is named, and nothing is left", async () => {
    const { folder, project } = sampleProject(50_000);
    const command = [
      process.execPath,
      CLI,
      "export",
      "slot",
      "--project",
      project,
      "--output",
      join(folder, "slot.mat"),
    ];
    const { code, stderr } = await startProcess("sh", ["-c", 'ulimit -f 500; exec "$@"', "sh", ...command]).ended;
    expect([code, stderr, readdirSync(folder)]).toEqual([
      1,
      expect.stringContaining("disk is full"),
      ["lab.millforce"],
    ]);
  });

  test("an older file is replaced also where there is no project yet", () => {
    const folder = scratchFolder();
    const output = join(folder, "report.html");
    for (const text of ["older", "newer"]) {
      writeWhole({ output, projectPath: join(folder, "none.millforce") }, (draft) => writeFileSync(draft, text));
    }
    expect(readFileSync(output, "utf8")).toBe("newer");
  });

  test("the project is never overwritten, under whatever name", async () => {
    const { folder, project } = sampleProject(10);
    linkSync(project, join(folder, "alias.csv"));
    await expect(save(project, join(folder, "alias.csv"))).rejects.toThrow(/is the project itself/);
  });

  test.each([
    ["an unknown run", ["slit"], "a.csv", /no run named "slit".*"slot"/],
    ["an unknown format", ["slot"], "a.xls", /\.csv, \.mat, \.parquet/],
    ["a missing folder", ["slot"], "no/a.csv", /its folder does not exist/],
    ["a window outside the run", ["slot", "--from", "5"], "a.csv", /from 0 to 0\.001 s/],
    ["one CSV for every run", [], "a.csv", /Name the run/],
    ["a folder with something in it", [], "used", /not an empty folder/],
    ["the project as the output", [], "lab.millforce", /is the project itself/],
  ])("%s exits 2 and names the cause", async (_, parameters, output, message) => {
    const { folder, project } = sampleProject(10);
    mkdirSync(join(folder, "used/inside"), { recursive: true });
    const { code, stderr } = await runCommand(
      "export",
      ...parameters,
      "--project",
      project,
      "--output",
      join(folder, output),
    );
    expect([code, stderr, readdirSync(folder)]).toEqual([2, expect.stringMatching(message), ["lab.millforce", "used"]]);
  });
});
