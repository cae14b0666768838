import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { unzipSync } from "fflate";
import { expect, it } from "vitest";
import { withJob } from "../../../app/runtime/job.js";
import { measureStudy } from "../../../app/studies/calibrate-study.js";
import { addSet, open, openSet, saveStudy } from "../../../app/studies/study-jobs.js";
import type { Factors } from "../../../calibration/model/factors.js";
import { handedOver, overridesOf, withoutCopies } from "../../../calibration/overrides.js";
import type { ProjectStudy } from "../../../calibration/study.js";
import { commandJson, runCommand } from "../../support/command-here.js";
import { projectWith } from "../../support/runs.js";
import { scratchFolder } from "../../support/scratch.js";
import { copyOfExample, expectWithin, storedCut } from "./studies.js";

const project = (...all: (Factors | undefined)[]) =>
  projectWith(...all.map((factors, i) => storedCut(0.04 + 0.02 * i, { name: `r${i + 1}`, conditions: { factors } })));
const factorsIn = (projectPath: string, study: ProjectStudy) =>
  withJob({ projectPath }, (job) => measureStudy(study, job).study.runs.map(({ factors }) => factors));

it("a study has its stored runs' factors, its own by name, and what the tool has cut so far", async () => {
  const path = project({ coolant: "dry", VB: 0.1 }, { coolant: "dry" }, { coolant: "mql" }, { tool: "B" });
  const found = await factorsIn(path, { runs: [{ id: 3 }, { id: 1, factors: { coolant: "air" } }, { id: 4 }] });
  expect(found).toMatchObject([{ coolant: "mql" }, { coolant: "air", VB: 0.1 }, { tool: "B" }]);
  // Each cut lasts 1.3 s, at 96, 144, 192 and 240 mm/min. The second wore the tool, though the study leaves it out.
  const minutes = 1.3 / 60;
  expectWithin(
    found.map((each) => Number(each?.["cutting time"])),
    [3 * minutes, minutes, minutes],
    0.1,
  );
  expectWithin(
    found.map((each) => Number(each?.["cut length"])),
    [0.432 * minutes, 0.096 * minutes, 0.24 * minutes],
    0.1,
  );
});

it("a study that is not of wear reads no other run for its totals, and then has none", async () => {
  const path = project(undefined, undefined);
  expect(await factorsIn(path, { runs: [{ id: 2 }] })).toEqual([undefined]);
  const [asked] = await factorsIn(path, { fit: { varyWith: ["cut length"] }, runs: [{ id: 2 }] });
  expect(asked).toEqual((await factorsIn(path, { runs: [{ id: 1 }, { id: 2 }] }))[1]);
});

it("factors travel in a zip and a set, and the totals never become entries", async () => {
  const [projectPath, folder] = [project({ coolant: "=dry", VB: 0.1 }, { coolant: "mql" }, undefined), scratchFolder()];
  const study = { operator: "The <lab>", runs: [{ id: 1 }, { id: 2, factors: { coolant: "air" } }, { id: 3 }] };
  await withJob({ projectPath }, (job) => {
    saveStudy({ study, withData: true, path: join(folder, "study.zip") }, job);
    addSet({ study, name: "Set", material: "Alloy" }, job);
    expect(openSet({ name: "Set" }, job).runs.map(({ factors }) => factors)).toEqual([
      undefined,
      { coolant: "air" },
      undefined,
    ]);
  });
  const paths = Object.entries(unzipSync(readFileSync(join(folder, "study.zip")))).map(([name, bytes]) => {
    writeFileSync(join(folder, name), bytes);
    return join(folder, name);
  });
  const readme = readFileSync(join(folder, "README.md"), "utf8");
  expect(readme).toContain("- **Made by:** The \\<lab\\>\n");
  expect(readme).toContain(
    "| r1 | 1 r1.csv | 1200 rpm, 0.04 mm/tooth, 3 mm deep, slot | coolant =dry, VB 0.1 mm | fit |",
  );
  const other = projectWith();
  const opened = await withJob({ projectPath: other }, (job) => open({ paths }, job));
  expect(opened.runs.map(({ factors }) => factors)).toEqual([undefined, { coolant: "air" }, undefined]);
  expect(await commandJson("runs", "--project", other)).toMatchObject([
    { conditions: { factors: { coolant: "=dry", VB: 0.1 } } },
    { conditions: { factors: { coolant: "mql" } } },
    {},
  ]);
});

it("a study's own factor is an override, which goes when the run is given it", () => {
  const runs = [
    { id: 1, conditions: { factors: { coolant: "dry", VB: 0.1 } } },
    { id: 2, conditions: {} },
  ];
  const study = withoutCopies({ runs: [{ id: 1, factors: { coolant: "mql", VB: 0.1 } }, { id: 2 }] }, runs);
  expect(overridesOf(study, runs)).toMatchObject([{ fact: "factors.coolant", runs: [{ value: "mql", own: "dry" }] }]);
  const handed = handedOver(study, runs, () => true);
  expect(handed.study.runs).toEqual([{ id: 1 }, { id: 2 }]);
  expect(handed.changes).toMatchObject([{ id: 1, conditions: { factors: { coolant: "mql", VB: 0.1 } } }]);
});

it("an import takes the factors of its study and of its flags", async () => {
  const { folder, study, save } = copyOfExample();
  study.runs[0].factors = { coating: "TiAlN" };
  save();
  const flags = ["--project", projectWith(), "--factor", "Härte [HRC]=45", "--factor"];
  const runs = await commandJson("import", folder, ...flags, "vb=120um");
  expect(runs[0].conditions.factors).toEqual({ coating: "TiAlN", "Härte [HRC]": 45, VB: 0.12 });
  expect((await runCommand("import", folder, ...flags, "VB=worn")).stderr).toContain('"worn" is no VB');
});

it("a folder of Parquet has a column for each factor of any run", async () => {
  const output = join(scratchFolder(), "all");
  await commandJson("export", "--project", project({ VB: 0.1, run: "=1+1" }, { run: 2 }), "--output", output);
  const [header, ...rows] = readFileSync(join(output, "_runs.csv"), "utf8").trim().split("\r\n");
  expect(header).toContain(",factor_VB_mm,factor_run,");
  expect(rows).toEqual([expect.stringContaining(`,0.1,"'=1+1",`), expect.stringContaining(",,2,")]);
});
