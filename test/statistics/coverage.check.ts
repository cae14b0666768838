import { expect, it } from "vitest";
import { calibrate, COEFFICIENT_NAMES, type FitSettings, type Study } from "../../calibration/index.js";
import { simulatedStudy, TRUTH, type Rig } from "../calibration/fit/simulated-study.js";

const STUDIES = 200;

function expectHonestIntervals(methods: FitSettings["method"][], changes: Partial<Study>, rig: Rig) {
  const held = new Map<string, number>();
  let warned = 0;
  for (let seed = 1; seed <= STUDIES; seed++) {
    const { study, analyses } = simulatedStudy(changes, { ...rig, seed, seconds: 0.3 });
    for (const method of methods) {
      const { intervals, warnings } = calibrate({ ...study, fit: { method } }, analyses);
      if (warnings.length > 0) warned++;
      for (const name of COEFFICIENT_NAMES) {
        const [low, high] = intervals[name]!;
        const key = `${name} by ${method}`;
        held.set(key, (held.get(key) ?? 0) + Number(low <= TRUTH[name] && TRUTH[name] <= high));
      }
    }
  }
  for (const [key, count] of held) {
    expect(count / STUDIES, key).toBeGreaterThanOrEqual(0.9);
    expect(count / STUDIES, key).toBeLessThanOrEqual(0.99);
  }
  expect(warned / STUDIES / methods.length).toBeLessThanOrEqual(0.01);
}

it("holds the truth in 90 to 99 % of each method's intervals when runs scatter, and seldom warns", () => {
  expectHonestIntervals(["mean", "waveform"], {}, { noise: 15, scatter: 0.01 });
});

it("holds the truth in 90 to 99 % of the intervals from one noisy cut", () => {
  expectHonestIntervals(["waveform"], { runs: [{ feed: 0.1 }] }, { noise: 15 });
});
