import { expect, it } from "vitest";
import { calibrateFile } from "#built/app/io.js";
import { calibrate, COEFFICIENT_NAMES } from "../../calibration/index.js";
import { testFactor } from "../../calibration/fit/campaign/factor-test.js";
import { perAxis } from "../../calibration/model/axes.js";
import { design, type Scatter, slotMean, times, typedCampaign } from "../calibration/fit/typed-campaign.js";
import { labCases } from "../support/lab-cases.js";

const shareOf = (flags: boolean[]) => flags.filter(Boolean).length / flags.length;
const holds = (interval: [number, number] | null, value: number) => interval![0] <= value && value <= interval![1];

it("finds a coolant that does nothing significant in 2 to 8 % of the lab's campaigns, and covers the truth", (context) => {
  const results = labCases(context, "no-effect", 400, false).map(({ study, truth }) => ({
    ...calibrate(study, [], { unchecked: true }),
    truth,
  }));
  const significant = shareOf(results.map(({ differences }) => differences![0].p! < 0.05));
  const covered = COEFFICIENT_NAMES.map((name, j) => ({
    name,
    own: shareOf(
      results.flatMap(({ groups, truth }) =>
        groups!.map(({ intervals }) => holds(intervals[name], truth.coefficients[name])),
      ),
    ),
    ratio: shareOf(
      results.flatMap(({ differences }) =>
        differences![0].ratios[j].interval ? holds(differences![0].ratios[j].interval, 1) : [],
      ),
    ),
  }));
  console.info("Significant:", significant, "Covered:", covered);
  expect(significant).toBeGreaterThanOrEqual(0.02);
  expect(significant).toBeLessThanOrEqual(0.08);
  for (const { name, own, ratio } of covered) expect(Math.min(own, ratio), name).toBeGreaterThan(0.9);
});

const FEEDS = [0.04, 0.06, 0.08, 0.1, 0.12];

it.for<[string, Parameters<typeof design>, Scatter]>([
  ["four feeds", [{ feed: FEEDS.slice(1), coolant: ["dry", "wet"] }], { run: 0.02 }],
  [
    "five feeds, and axes that scatter by themselves",
    [{ feed: FEEDS, coolant: ["dry", "wet"] }],
    { run: 0, axis: 0.02 },
  ],
  ["five feeds and noise alone", [{ feed: FEEDS, coolant: ["dry", "wet"] }], { run: 0, noise: 3 }],
  [
    "three levels and a second factor",
    [{ feed: FEEDS.slice(2), coolant: ["a", "b", "c"], coating: ["TiN", "none"] }, 2],
    { run: 0.02, axis: 0.005 },
  ],
])("keeps the test's size with %s", ([label, lists, scatter]) => {
  const runs = design(...lists);
  const units = COEFFICIENT_NAMES.map((name) => ({ ...times(0, 0), [name]: 1 }));
  const chances = Array.from({ length: 400 }, (_, seed) => {
    const study = typedCampaign(runs, {}, ({ factors }) => times(factors!.coating === "TiN" ? 0.9 : 1), {
      ...scatter,
      seed,
    });
    const tested = study.runs.map(({ mean, feed, factors }) => ({
      mean: perAxis((axis) => mean![axis]!),
      meanGradient: perAxis((axis) => units.map((unit) => slotMean(unit, feed!)[axis])),
      apart: JSON.stringify(factors),
      together: String(factors!.coating),
    }));
    return testFactor(tested)!;
  });
  const significant = shareOf(chances.map((p) => p < 0.05));
  console.info(`Significant with ${label}:`, significant);
  expect(significant).toBeGreaterThanOrEqual(0.02);
  expect(significant).toBeLessThanOrEqual(0.08);
});

it.for([
  ["campaign", 30, false],
  ["campaign", 3, true],
  ["ball-edge", 4, true],
] as const)("predicts the check runs of %s within 2.5 % in %d cases", async ([scene, count, recordings], context) => {
  const misses = [];
  for (const { path, study, truth } of labCases(context, scene, count, recordings)) {
    const { runs, differences, verdict } = recordings ? await calibrateFile(path) : calibrate(study);
    for (const [i, { role, predictedMean }] of runs.entries()) {
      const miss = Math.hypot(...predictedMean.map((force, axis) => force! - truth.means[i][axis]));
      if (role === "check") misses.push(miss / Math.hypot(...truth.means[i]));
    }
    if (scene === "campaign") expect(differences![0].p).toBeLessThan(0.01);
    expect(verdict.level).not.toBe("unusable");
  }
  console.info(`The worst check run of ${scene}:`, Math.max(...misses));
  expect(Math.max(...misses)).toBeLessThan(0.025);
});

it("finds each pass's Kte within 5 %, and no fault in the wear", async (context) => {
  for (const { path, truth } of labCases(context, "tool-life", 4, true)) {
    const { groups, verdict } = await calibrateFile(path);
    const misses = groups!.map(
      ({ coefficients }, i) => coefficients.Kte! / truth.coefficients.Kte / (1 + truth.rise * truth.VB[i]) - 1,
    );
    console.info("The worst Kte:", Math.max(...misses.map(Math.abs)));
    expect(Math.max(...misses.map(Math.abs))).toBeLessThan(0.05);
    expect(verdict.level).toBe("good");
  }
});
