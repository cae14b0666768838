import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, it } from "vitest";
import { calibrateFile as calibrate, type FileCalibration } from "../../../app/io.js";
import { referenceData } from "../../support/reference-data.js";
import { expectWithin, scratchFile, SLOT_COEFFICIENTS } from "./studies.js";

const valuesOf = ({ coefficients }: FileCalibration) => Object.values(coefficients) as number[];
const meanNrmse = ({ runs }: FileCalibration, axis: number) =>
  runs.reduce((sum, run) => sum + run.nrmse[axis]!, 0) / runs.length;

it("gives the author's six coefficients of the five real slots, and the intervals of a line per axis", async (context) => {
  const result = await calibrate(referenceData(context, "slot-5-feeds", "study.json"));
  expect(Object.keys(result.coefficients)).toEqual(["Ktc", "Krc", "Kac", "Kte", "Kre", "Kae"]);
  expectWithin(valuesOf(result), SLOT_COEFFICIENTS, 0.005);
  const halfWidths = Object.values(result.intervals).map((interval) => (interval![1] - interval![0]) / 2);
  expectWithin(halfWidths, [102.1, 181.8, 140.1, 6.65, 11.84, 7.4], 0.01);
  expect(result).toMatchObject({
    runout: null,
    simulated: false,
    warnings: [
      { code: "runout" },
      { code: "unexplained" },
      { code: "no-air" },
      { code: "ringing" },
      { code: "sample-count", runs: [0, 1, 2, 3, 4] },
    ],
  });
  expectWithin(
    result.runs.map(({ rpm }) => rpm),
    Array(5).fill(6000),
    0.001,
  );
});

it("gives the independent fits of both steels' mean forces, and doubts the axes of St37", async (context) => {
  const ck45 = await calibrate(referenceData(context, "steel-means", "ck45.json"));
  expectWithin(valuesOf(ck45), [2102.8, 648.4, 616.7, 24.14, 24.54, -6.17], 0.001);
  expect(ck45.runs[0].nrmse).toEqual([null, null, null]);
  const st37 = await calibrate(referenceData(context, "steel-means", "st37.json"));
  expectWithin(valuesOf(st37), [5632.9, -4348.6, -11355.7, 77.55, -50.54, -113.35], 0.001);
  expect([ck45, st37].map(({ warnings }) => warnings.some(({ code }) => code === "axes"))).toEqual([false, true]);
});

it("predicts four depths of a bull-nose from the waveform of the fifth", async (context) => {
  const { runs } = await calibrate(referenceData(context, "bull-nose-depths", "study.json"), { method: "waveform" });
  const checks = runs.filter(({ role }) => role === "check");
  expect(checks).toHaveLength(4);
  for (const { nrmse, mean, predictedMean, outOfRange } of checks) {
    expect(Math.max(nrmse[0]!, nrmse[1]!)).toBeLessThanOrEqual(0.07);
    const miss = Math.hypot(...mean.map((force, axis) => force! - predictedMean[axis]!));
    expect(miss / Math.hypot(...(mean as number[]))).toBeLessThanOrEqual(0.105);
    expect(outOfRange.join()).toMatch(/depth/);
  }
});

it("finds the real slots' runout", async (context) => {
  const result = await calibrate(referenceData(context, "slot-5-feeds", "study.json"), {
    method: "waveform",
    runout: true,
  });
  expect(result.runout).toBeGreaterThan(0.015);
  expect(result.runout).toBeLessThan(0.03);
  expect(meanNrmse(result, 0)).toBeLessThanOrEqual(0.125);
  expect(meanNrmse(result, 1)).toBeLessThanOrEqual(0.145);
});

it("meets the real slots within 0.08 once ringing is fitted, also a run that is left out", async (context) => {
  const study = referenceData(context, "slot-5-feeds", "study.json");
  const result = await calibrate(study, { method: "waveform", runout: true, ringing: "fitted", check: [3] });
  expect(result.runs[2].role).toBe("check");
  for (const axis of [0, 1]) {
    expect(meanNrmse(result, axis)).toBeLessThan(0.08);
    expect(result.runs[2].nrmse[axis]).toBeLessThan(0.08);
  }
});

it("proposes the right x and y when the real slots' axes are left out", async (context) => {
  const path = referenceData(context, "slot-5-feeds", "study.json");
  const { axes: _axes, ...study } = JSON.parse(readFileSync(path, "utf8"));
  for (const run of study.runs) run.file = join(dirname(path), run.file);
  const { warnings } = await calibrate(scratchFile("study.json", study));
  expect(warnings.find(({ code }) => code === "axes")?.axes).toMatch(/^y,x,/);
});
