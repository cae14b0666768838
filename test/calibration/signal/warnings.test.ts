import { expect, test } from "vitest";
import { analyseRun, type ForceSignal, type RunAnalysisOptions } from "../../../calibration/signal/index.js";
import { allCut, syntheticCut, type CutRecipe } from "./synthetic-cut.js";

function warningsOf(signal: ForceSignal, options: Partial<RunAnalysisOptions> = {}) {
  const { warnings } = analyseRun(signal, { rpm: 3000, flutes: 2, ...options });
  for (const { cure } of warnings) expect(cure).toBeTruthy();
  return warnings.map(({ code, message }) => `${code}: ${message}`);
}

function altered(change: (force: number, time: number, axis: number) => number, recipe?: CutRecipe): ForceSignal {
  const { rate, forces } = syntheticCut(recipe).signal;
  return {
    rate,
    forces: forces.map((samples, axis) => samples.map((f, i) => change(f, i / rate, axis))) as typeof forces,
  };
}

const only = (pattern: RegExp) => [expect.stringMatching(pattern)];
const tone = (hertz: number, time: number) => Math.sin(2 * Math.PI * hertz * time);

test.each([2400, 2800, 3900, 6000])("a stated speed of %i rpm is contradicted with the true one", (rpm) => {
  expect(warningsOf(syntheticCut({ chips: [1.4, 0.6] }).signal, { rpm })).toEqual(only(/^speed: .* 3000 rpm/));
});

test.each([
  [3, 2],
  [2, 3],
  [2, 4],
  [4, 2],
  [4, 3],
  [2, 1],
])("%i flutes stated as %i are counted", (flutes, stated) => {
  const { signal } = syntheticCut({ flutes, engagement: [0, 80] });
  expect(warningsOf(signal, { flutes: stated })).toEqual(
    only(new RegExp(`^flutes: The force repeats ${flutes} times`)),
  );
});

test.each([
  [
    [2, 0],
    [0, 180],
  ],
  [
    [1, 0, 2],
    [0, 180],
  ],
  [
    [1, 1, 0, 2],
    [0, 180],
  ],
  [
    [1, 1, 0, 2],
    [120, 180],
  ],
])("a missing tooth is caught with chips %j engaged over %j", (chips, engagement) => {
  const flutes = chips.length;
  expect(warningsOf(syntheticCut({ flutes, chips, engagement }).signal, { flutes })).toEqual(only(/^missing-tooth/));
});

test("heavy runout is not a missing tooth", () => {
  expect(warningsOf(syntheticCut({ chips: [1.6, 0.4] }).signal)).toEqual([]);
});

test("a cutter of unequal pitch is not held to equal teeth", () => {
  expect(warningsOf(syntheticCut({ engagement: [0, 80] }).signal, { flutes: 4, unequalPitch: true })).toEqual([]);
});

test("clipping names the axis and the limit, even when only the tips are lost", () => {
  expect(warningsOf(altered((force, _, axis) => (axis === 1 ? Math.min(force, 420) : force)))).toEqual(
    only(/^clipping: .*Fy at 420 N/),
  );
});

test("an axis that sits on its limit throughout the cut is clipping", () => {
  const signal = altered((force, _, axis) => (axis === 1 ? Math.min(force, 250) : force), { flutes: 4 });
  expect(warningsOf(signal, { flutes: 4 })).toEqual(only(/^clipping: .*Fy at 250 N/));
});

test.each([0, 2])("a coarse ADC with %i N of noise is not clipping", (noise) => {
  expect(warningsOf(altered((force) => 5 * Math.round(force / 5), { noise, rpm: 2993 }))).toEqual([]);
});

test("an overload counts within the cut and not outside it", () => {
  const { signal } = syntheticCut();
  expect(warningsOf({ ...signal, overloads: [[1.5, 1.6]] })).toEqual(only(/^clipping: .*1\.50 s/));
  expect(warningsOf({ ...signal, overloads: [[0.7, 0.75]] })).toEqual([]);
});

test.each([90, 500])("chatter of %i N is named with its frequency, and does not mislead the speed", (size) => {
  const signal = altered((force, time, axis) => force + (axis < 2 ? size * tone(1234, time) : 0), { feeds: allCut(1) });
  expect(warningsOf(signal)).toEqual(only(/^chatter: .*123\d Hz/));
  expect(analyseRun(signal, { rpm: 3000, flutes: 2 }).rpm).toBeCloseTo(3000, 0);
});

test.each([2, 4])("where chatter sets in, the stable cut of %i flutes before it is not taken for air", (flutes) => {
  const signal = altered((force, time) => force + (time > 1 ? 600 * tone(1234, time) : 0), {
    flutes,
    feeds: allCut(3),
  });
  const run = analyseRun(signal, { rpm: 3000, flutes });
  expect(run.air).toEqual([]);
  expect(run.warnings.map(({ code }) => code)).toContain("chatter");
});

test("heavy noise is not chatter, and nor is ringing that repeats with the teeth", () => {
  expect(warningsOf(syntheticCut({ noise: 60 }).signal)).toEqual([]);
  expect(warningsOf(altered((force, time) => force + 120 * tone(900, time), { feeds: allCut(1) }))).toEqual([]);
});

test("a tone that is there in air too is interference", () => {
  expect(warningsOf(altered((force, time) => force + 60 * tone(733, time)))).toEqual(only(/^interference: .*73\d Hz/));
});

test.each([2, 5])("%i revolutions are too few", (count) => {
  expect(warningsOf(syntheticCut({ feeds: allCut(count / 50 + 0.005) }).signal)).toEqual(
    only(new RegExp(`^few-revolutions: Only ${count} `)),
  );
});

test("a window over the entry is not steady", () => {
  expect(warningsOf(syntheticCut().signal, { window: [0.6, 1.6] })).toEqual(only(/^unsteady/));
});

test("of several cuts the longest is used, and it says so", () => {
  const feeds = [
    [0, 0],
    [0.5, 0],
    [0.55, 0.5],
    [1.3, 0.5],
    [1.35, 1],
    [2.6, 1],
    [2.65, 0],
    [3, 0],
  ];
  expect(warningsOf(syntheticCut({ feeds }).signal)).toEqual(only(/^several-cuts: .*2 steady cuts.*from 1\.[34]/));
});

test("a dead tachometer is reported, and the forces take its place", () => {
  const { signal, tach } = syntheticCut();
  expect(warningsOf({ ...signal, tach: tach.fill(0) })).toEqual(only(/^tachometer/));
});

test("air that has drifted as far as a faint cut pushes is still found, and the drift is named", () => {
  const cut = syntheticCut({ engagement: [155, 180], flutes: 3, lag: 60, noise: 8, drift: [1.5, -2.5, 4.5] });
  const { air, mean, warnings } = analyseRun(cut.signal, { rpm: 3000, flutes: 3 });
  expect(air).toHaveLength(2);
  expect(Math.hypot(...mean.map((force, axis) => force! - cut.mean[axis]))).toBeLessThan(1);
  expect(warnings.map(({ code }) => code)).toContain("drift");
});

test("pulses that last a sample or two are named as undersampled", () => {
  const pulses = { rpm: 6000, engagement: [155, 180], lag: 0, feeds: allCut(2) };
  const codesAt = (rate: number) => warningsOf(syntheticCut({ ...pulses, rate }).signal, { rpm: 6000 }).join();
  expect(codesAt(2000)).toContain("undersampled: At 2000 Hz");
  expect(codesAt(40_000)).toBe("");
});
