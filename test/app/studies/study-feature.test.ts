import { copyFileSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { unzipSync } from "fflate";
import { expect, it, onTestFinished } from "vitest";
import type { Download } from "../../../app/contract/call.js";
import type { ProjectStudy } from "../../../calibration/study.js";
import type { Engine } from "../../../app/engine/engine.js";
import { withJob } from "../../../app/runtime/job.js";
import { LIMITS } from "../../../app/formats/table/limits.js";
import { measureStudy } from "../../../app/studies/calibrate-study.js";
import { runSetupOf, SIMULATED, SIMULATED_RIG } from "../../../app/rig/rig.js";
import type { NewRun } from "../../../native-bridge/store/run.js";
import { startTestApp } from "../../support/app.js";
import { commandJson } from "../../support/command-here.js";
import { projectWith } from "../../support/runs.js";
import { scratchFolder } from "../../support/scratch.js";
import { copyOfExample, expectWithin, storedCut } from "./studies.js";

const THREE: ProjectStudy = { runs: [{ id: 1 }, { id: 2 }, { id: 3 }] };
/** The simulated cutter's runout is noted whenever it breaks an interval, which is not what is tested here. */
const codes = ({ warnings }: { warnings: { code: string }[] }) =>
  warnings.map(({ code }) => code).filter((code) => code !== "runout");

/** Three sound runs, and after them one for each of `others`. */
async function engineWith(...others: Partial<NewRun>[]) {
  const sound = [0.04, 0.08, 0.12].map((feed) => storedCut(feed));
  const path = projectWith(
    ...sound,
    ...others.map((changes, i) => storedCut(0.1, { name: `other ${i + 1}`, ...changes })),
  );
  const { engine } = await startTestApp(path);
  return { engine, path, calibrate: (study: ProjectStudy) => engine.call("study.calibrate", { study }) };
}

async function fetched(engine: Engine, { url, name }: Download) {
  const path = join(scratchFolder(), name);
  await engine.transfers.deliver(url.split("/")[2], async (offered) => copyFileSync(offered, path));
  return path;
}

it("never mixes tools, axes, materials, or simulated and real runs without a word", async () => {
  const tool = { ...SIMULATED.tool, helix: 35 };
  const { calibrate } = await engineWith(
    { conditions: { tool } },
    { axes: "y,x,z" },
    { conditions: { material: "Brass" } },
    { simulated: true },
    { axes: "x,y,z" },
  );
  const withRun = (id: number, settings = {}) => calibrate({ ...settings, runs: [...THREE.runs, { id }] });
  expect(await calibrate(THREE)).toMatchObject({ simulated: false, verdict: { level: "good" } });
  await expect(withRun(4)).rejects.toThrow(/"f 0.04" and "other 1" were cut with different tools/);
  expect(codes(await withRun(4, { tool: SIMULATED.tool }))).toEqual(["mixed-tools"]);
  await expect(withRun(5)).rejects.toThrow(/different axes/);
  expect(codes(await calibrate({ axes: "x,y,z", runs: [{ id: 1 }, { id: 5 }, { id: 8 }] }))).toContain("mixed-axes");
  expect(codes(await withRun(6))).toEqual(["mixed-materials"]);
  const mixed = await withRun(7);
  expect([mixed.simulated, codes(mixed)[0]]).toEqual([true, "mixed-simulated"]);
  expect(codes(await withRun(1))).toEqual(["repeated-run"]);
  expect(codes(await calibrate({ runs: [...THREE.runs, { id: 4, role: "excluded" }] }))).toEqual([]);
});

it("lets the study's word stand over a stored run's, and says so", async () => {
  const { calibrate } = await engineWith({ conditions: { cut: { rpm: 1200, depth: 3 } } });
  const result = await calibrate({ ...THREE, cut: { depth: 6 } });
  expectWithin([result.coefficients.Ktc!], [400], 0.03);
  expect(result.warnings[0]).toMatchObject({
    code: "conditions",
    message: expect.stringMatching(/depth.*6 against 3/),
  });
  expect(result.warnings[1]).toMatchObject({
    code: "helix-or-depth",
    message: expect.stringMatching(/depth of 3(\.\d)? mm/),
  });
  expect(result.verdict.summary).toMatch(/with care/);
  await expect(calibrate({ runs: [{ id: 1 }, { id: 4 }] })).rejects.toThrow(/feed of "other 1"/);
  await expect(calibrate({ runs: [{ id: 1 }, { id: 4, feed: 300 }] })).rejects.toThrow(/feed \("other 1"\): exceeds/);
});

it("analyses a run anew when its window or its speed changes", async () => {
  const { calibrate } = await engineWith();
  const first = async (changes: object) => await calibrate({ runs: [{ id: 1, ...changes }, { id: 3 }] });
  expect((await first({})).runs[0].revolutions).toBeGreaterThan(15);
  expect((await first({ window: [0.8, 1.33] })).runs[0]).toMatchObject({ revolutions: 10 });
  expect(codes(await first({ rpm: 1700 }))).toContain("speed");
});

it("reads only what surrounds the window of a run that is too long for the memory", async () => {
  const limit = LIMITS.studySamples;
  onTestFinished(() => void (LIMITS.studySamples = limit));
  LIMITS.studySamples = 5000;
  const projectPath = projectWith(storedCut(0.1));
  const measure = (window?: [number, number]) =>
    withJob({ projectPath }, (job) => measureStudy({ runs: [{ id: 1, window }] }, job));
  await expect(measure()).rejects.toThrow(/more than 5000 samples/);
  const { window, mean } = (await measure([0.8, 1.6])).runs[0].analysis!;
  expectWithin([...window, mean[1]!], [0.8, 1.6, 6 * (20 + 25 / Math.PI)], 0.01);
});

it("recomputes a set alike after its runs are renamed, changed, deleted and erased", async () => {
  const { engine } = await engineWith();
  const study = { ...THREE, fit: { method: "waveform" as const } };
  const { coefficients, intervals } = await engine.call("sets.save", { name: "Set", material: "Alloy", study });
  const recompute = async () => {
    const result = await engine.call("sets.recompute", { name: "Set" });
    expect(result).toMatchObject({ coefficients, intervals });
    return codes(result);
  };
  const narrower = { cut: { rpm: 1200, depth: 3, feed: 0.04, width: 4 } };
  await engine.call("runs.update", {
    changes: [
      { id: 1, name: "renamed", axes: "y,x,z", conditions: narrower },
      { id: 2, name: "f 0.04" },
    ],
  });
  await engine.call("runs.delete", { ids: [3] });
  expect(await recompute()).toEqual(["conditions"]);
  await engine.call("runs.eraseDeleted", undefined);
  expect(await recompute()).toEqual(["conditions", "recording-gone"]);
});

it("saves a study that the command line calibrates alike, by itself or with its recordings", async () => {
  const { engine, path, calibrate } = await engineWith({ simulated: true, name: "a/b <c>" });
  const study: ProjectStudy = {
    name: "Slots",
    runs: [{ id: 1, window: [0.8, 1.4] }, { id: 2 }, { id: 3 }, { id: 4, role: "check" }],
  };
  const { coefficients } = await calibrate(study);
  const save = async (withData: boolean) => fetched(engine, await engine.call("study.save", { study, withData }));
  expect((await commandJson("calibrate", await save(false), "--project", path)).coefficients).toEqual(coefficients);

  const folder = scratchFolder();
  for (const [name, bytes] of Object.entries(unzipSync(readFileSync(await save(true)))))
    writeFileSync(join(folder, name), bytes);
  const elsewhere = await commandJson("calibrate", join(folder, "study.json"));
  expectWithin(Object.values(elsewhere.coefficients), Object.values(coefficients) as number[], 1e-6);
  expect(elsewhere).toMatchObject({ simulated: true, runs: [{}, {}, {}, { name: "a/b <c>", role: "check" }] });
});

it("imports an opened study's recordings with their conditions and marks: all of them, or none", async () => {
  const { engine } = await startTestApp();
  const { folder } = copyOfExample();
  const paths = readdirSync(folder).map((name) => join(folder, name));
  const study = await engine.call("study.open", { paths });
  expect(await engine.call("study.calibrate", { study })).toMatchObject({
    simulated: true,
    warnings: [{ code: "runout" }],
  });
  const [first] = await engine.call("runs.list", undefined);
  expect(first).toMatchObject({ simulated: true, conditions: { tool: SIMULATED.tool, cut: { feed: 0.04, depth: 3 } } });
  writeFileSync(join(folder, "feed-0.12.csv"), "no numbers\n");
  await expect(engine.call("study.open", { paths })).rejects.toThrow(/feed-0\.12\.csv/);
  expect(await engine.call("runs.list", undefined)).toHaveLength(5);
});

it("lays the oblique model over the same runs, and reports the rig", async () => {
  const { engine } = await engineWith({ rig: runSetupOf(SIMULATED_RIG).rig });
  const input = { study: { runs: [...THREE.runs, { id: 4 }] }, oblique: "1045" };
  const { runs, oblique } = await engine.call("study.calibrate", input);
  expect(oblique!.runs[0].mean).toEqual(runs[0].mean);
  expect(oblique!.runs[0].predictedMean[1]).toBeGreaterThan(1.2 * runs[0].predictedMean[1]!);
  const report = readFileSync(await fetched(engine, await engine.call("study.report", input)), "utf8");
  for (const text of ["Errors of the oblique model, 1045", "Simulated rig", "Fx 200 N/V", "16 bits"])
    expect(report).toContain(text);
});
