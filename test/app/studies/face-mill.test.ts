import { expect, it } from "vitest";
import { recordedCuts } from "../../../app/dynamics/recorded-cuts.js";
import { inMillimetres } from "../../../app/presentation/conditions-text.js";
import { describeProposal } from "../../../app/presentation/verdict-text.js";
import { withJob } from "../../../app/runtime/job.js";
import { completeStudy, findStoredRuns } from "../../../app/studies/complete-study.js";
import { adoptStudy } from "../../../app/studies/open-study.js";
import { changedCut } from "../../../calibration/model/noted-cut.js";
import { SIMULATED } from "../../../native-bridge/simulator/truth.js";
import { pastedConditions } from "../../../renderer/import/pasted-cuts.js";
import { commandJson } from "../../support/command-here.js";
import { projectWith } from "../../support/runs.js";
import { copyOfExample, expectWithin, scratchFile, storedCut } from "./studies.js";

const tool = { shape: "flat", diameter: 50, flutes: 5 };
const coefficients = { Ktc: 1800, Krc: 700, Kac: 300, Kte: 20, Kre: 25, Kae: 3 };
const cut = { rpm: 900, depth: 2, width: 30, offset: 4 };

/** A plain sum over the angles at which a tooth lies between y = `right` and y = `left`. */
function meanBetween(right: number, left: number, feed: number) {
  const { Ktc, Krc, Kac, Kte, Kre, Kae } = coefficients;
  const [steps, mean] = [100_000, [0, 0, 0]];
  for (let i = 0; i < steps; i++) {
    const [sin, cos] = [Math.sin(((i + 0.5) * Math.PI) / steps), Math.cos(((i + 0.5) * Math.PI) / steps)];
    if (25 * cos < right || 25 * cos > left) continue;
    const [ft, fr, fa] = [Ktc * feed * sin + Kte, Krc * feed * sin + Kre, Kac * feed * sin + Kae];
    [-ft * cos - fr * sin, ft * sin - fr * cos, -fa].forEach((f, axis) => (mean[axis] += (f * 2 * 5) / (2 * steps)));
  }
  return mean;
}

it("predicts and calibrates a face mill, and a run's own direction replaces the shared offset", async () => {
  const runs = [
    { feed: 0.1, mean: meanBetween(-11, 19, 0.1) },
    { feed: 0.2, mean: meanBetween(-11, 19, 0.2) },
    { feed: 0.15, direction: "down", mean: meanBetween(-25, 5, 0.15) },
    { feed: 0.15, width: 60, offset: -20, mean: meanBetween(-50, 10, 0.15) },
  ];
  const study = scratchFile("study.json", { tool, cut, coefficients, runs });
  const predicted = await commandJson("predict", study);
  runs.forEach(({ mean }, i) => expectWithin(predicted.runs[i].mean, mean, 1e-3));
  const found = (await commandJson("calibrate", study)).coefficients;
  expectWithin(Object.values(found), Object.values(coefficients), 5e-3);
});

it("draws the lobes of a flush offset as those of down milling, and of a centred one otherwise", async () => {
  const mode = [{ frequency: 900, damping: 0.03, stiffness: 20 }];
  const limitsOf = async (side: object) => {
    const study = { tool, cut: { feed: 0.1, width: 30, ...side }, coefficients, toolTip: { x: mode } };
    const { limits } = await commandJson("lobes", scratchFile("study.json", study), "--method", "zero-order");
    return limits.map(({ depth }: { depth: number }) => depth);
  };
  const down = await limitsOf({ direction: "down" });
  expect(await limitsOf({ offset: -10 })).toEqual(down);
  expect(await limitsOf({ offset: 0 })).not.toEqual(down);
});

it("shows on a chart only the recorded cuts whose material lay alike", async () => {
  const sides = [{ offset: 0 }, { offset: 1 }, { direction: "up" }, {}] as const;
  const stored = sides.map((side, i) =>
    storedCut(0.1, { name: `run ${i}`, conditions: { cut: { rpm: 1200, depth: 3, feed: 0.1, width: 4, ...side } } }),
  );
  await withJob({ projectPath: projectWith(...stored) }, (job) => {
    const names = (side: object) =>
      recordedCuts({ tool: SIMULATED.tool, cut: { width: 4, ...side }, simulated: true }, job).map(({ name }) => name);
    expect([names({ offset: 0 }), names({ direction: "up" })]).toEqual([["run 0"], ["run 2"]]);
  });
});

it("imports an offset, which a study of slots does not inherit from the stored run", async () => {
  const { folder, study } = copyOfExample();
  const [file, project] = [`${folder}/${study.runs[0].file}`, projectWith()];
  const [run] = await commandJson("import", file, "--project", project, "--width", "4", "--offset", "-1.5");
  expect(run.conditions.cut).toMatchObject({ width: 4, offset: -1.5 });
  await withJob({ projectPath: project }, (job) => {
    const adopted = adoptStudy({ ...study, runs: [{ ...study.runs[0], file }] }, job);
    const [{ id, width, offset }] = completeStudy(adopted, findStoredRuns(adopted, job)).runs;
    expect([id, width, offset]).toEqual([run.id, study.tool.diameter, undefined]);
  });
});

it("takes whichever of a direction and an offset was given last, and names a proposed one", () => {
  const { cuts: changes } = pastedConditions(
    "Direction\tOffset\n\t-2,5\nup\t\n",
    ["a", "b"],
    { row: 0, column: 0 },
    "mm",
  );
  expect(changedCut({ width: 4, direction: "down" }, changes[0])).toEqual({ width: 4, offset: -2.5 });
  expect(changedCut({ width: 4, offset: 0 }, changes[1])).toEqual({ width: 4, direction: "up" });
  expect(changedCut({ width: 4, offset: 0 }, { width: 5 })).toEqual({ width: 5, offset: 0 });
  const label = describeProposal({ cuts: [{ run: 0, width: 35, offset: -2 }] }, inMillimetres);
  expect(label).toBe("Use a cut that is 35 mm wide, offset 2 mm right");
});
