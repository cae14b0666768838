import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { InputError } from "../../../calibration/input-error.js";
import { analyseRun, type RunAnalysis } from "../../../calibration/signal/index.js";
import { allCut, syntheticCut } from "./synthetic-cut.js";

const NOMINAL = { rpm: 3000, flutes: 2 };

/** As a share of the true mean force's size. */
const meanError = ({ mean }: Pick<RunAnalysis, "mean">, truth: number[]) =>
  Math.hypot(...truth.map((value, axis) => mean[axis]! - value)) / Math.hypot(...truth);

/** The RMS difference from the true revolution in x, as a share of its range. */
function cycleError(run: RunAnalysis, cut: ReturnType<typeof syntheticCut>) {
  const start = cut.turnsAt(run.revolutionTimes[run.revolutions >> 1]);
  const truth = Array.from(run.cycle[0]!, (_, k) => cut.forceAt(0, start + k / 360));
  return (
    Math.hypot(...truth.map((force, k) => force - run.cycle[0]![k])) /
    Math.sqrt(360) /
    (Math.max(...truth) - Math.min(...truth))
  );
}

describe("windows and zero", () => {
  test("the steady cut and the air on both sides are found, and offset and drift come out", () => {
    const cut = syntheticCut({ offset: [40, -25, 60], drift: [3, -4, 6] });
    const run = analyseRun(cut.signal, NOMINAL);
    expect(run.window[0]).toBeCloseTo(0.92, 1);
    expect(run.window[1]).toBeCloseTo(2.38, 1);
    expect(run.air).toEqual([
      [0, expect.closeTo(0.57, 1)],
      [expect.closeTo(2.73, 1), 3.3],
    ]);
    expect(meanError(run, cut.mean)).toBeLessThan(0.002);
    expect(run.warnings).toEqual([]);
  });

  test("a file that is all cut is used whole and as recorded", () => {
    const cut = syntheticCut({ feeds: allCut(1) });
    const run = analyseRun(cut.signal, NOMINAL);
    expect(run).toMatchObject({ window: [0, 1], air: [], zero: [], revolutions: 50, warnings: [] });
    expect(meanError(run, cut.mean)).toBeLessThan(0.002);
  });

  test.each([
    [
      "before",
      [
        [0, 0],
        [1, 0],
        [1.2, 1],
        [3, 1],
      ],
    ],
    [
      "after",
      [
        [0, 1],
        [1.8, 1],
        [2, 0],
        [3, 0],
      ],
    ],
  ])("air only %s the cut gives the offset, and the drift that it shows", (_, feeds) => {
    const cut = syntheticCut({ feeds, offset: [40, -25, 60], drift: [3, -4, 6] });
    const run = analyseRun(cut.signal, NOMINAL);
    expect(run.air).toHaveLength(1);
    expect(meanError(run, cut.mean)).toBeLessThan(0.005);
  });

  test("an entry and exit longer than the steady cut stay out of both the window and the air", () => {
    const cut = syntheticCut({
      feeds: [
        [0, 0],
        [0.3, 0],
        [2.3, 1],
        [3.3, 1],
        [5.3, 0],
        [5.6, 0],
      ],
    });
    const run = analyseRun(cut.signal, NOMINAL);
    expect(run.window).toEqual([expect.closeTo(2.3, 1), expect.closeTo(3.3, 1)]);
    expect(meanError(run, cut.mean)).toBeLessThan(0.005);
  });

  test("four flutes in a slot are told from air, though the force hardly ripples", () => {
    const cut = syntheticCut({ flutes: 4, edgeForce: 0, noise: 8, offset: [30, 30, 30] });
    const run = analyseRun(cut.signal, { rpm: 3000, flutes: 4 });
    expect(run.air).toHaveLength(2);
    expect(meanError(run, cut.mean)).toBeLessThan(0.002);
    expect(run.warnings).toEqual([]);
  });

  test("a constant force with no air gives its mean, and says that the speed was taken on trust", () => {
    const cut = syntheticCut({ flutes: 4, edgeForce: 0, feeds: allCut(1) });
    const run = analyseRun(
      { rate: 10_000, forces: [cut.signal.forces[0], cut.signal.forces[1], null] },
      { rpm: 3020, flutes: 4 },
    );
    expect(run).toMatchObject({ rpm: 3020, speedSource: "nominal", warnings: [{ code: "no-ripple" }] });
    expect(run.mean).toEqual([expect.closeTo(cut.mean[0], 0), expect.closeTo(cut.mean[1], 0), null]);
  });

  test("a finishing cut that rests at zero for most of each revolution is not taken for air or for clipping", () => {
    const cut = syntheticCut({ flutes: 1, engagement: [150, 180], noise: 0, rpm: 1490 });
    const run = analyseRun(cut.signal, { rpm: 1500, flutes: 1 });
    expect(run.window[1] - run.window[0]).toBeGreaterThan(1.3);
    expect(meanError(run, cut.mean)).toBeLessThan(0.005);
    expect(run.warnings).toEqual([]);
  });

  test("a faint cut in heavy noise is zeroed, though a large offset puts it nearer to zero than the air", () => {
    const cut = syntheticCut({ engagement: [155, 180], lag: 60, edgeForce: 0, noise: 8, offset: [-150, 90, 200] });
    expect(meanError(analyseRun(cut.signal, NOMINAL), cut.mean)).toBeLessThan(0.05);
  });

  test("a given window is used as it is, and still zeroed on the air", () => {
    const cut = syntheticCut({ offset: [40, -25, 60] });
    const run = analyseRun(cut.signal, { ...NOMINAL, window: [1.2, 1.7] });
    expect(run).toMatchObject({ window: [1.2, 1.7], revolutions: 25 });
    expect(meanError(run, cut.mean)).toBeLessThan(0.003);
  });

  test("any ordinary cut gives its mean within 1 % and its speed within 0.05 %, with no false alarm", () => {
    const recipes = fc.record({
      rpm: fc.integer({ min: 1200, max: 7000 }),
      flutes: fc.integer({ min: 1, max: 5 }),
      engagement: fc.constantFrom([0, 180], [0, 90], [0, 60], [120, 180]),
      lag: fc.constantFrom(10, 25, 40),
      noise: fc.constantFrom(0.5, 2),
      offset: fc.constantFrom([0, 0, 0], [-150, 90, 200]),
      drift: fc.constantFrom([0, 0, 0], [2, -3, 5]),
      seed: fc.integer({ min: 1, max: 1000 }),
    });
    fc.assert(
      fc.property(recipes, fc.constantFrom(0.98, 1, 1.02), (recipe, error) => {
        const cut = syntheticCut(recipe);
        const run = analyseRun(cut.signal, { rpm: recipe.rpm * error, flutes: recipe.flutes });
        expect(meanError(run, cut.mean)).toBeLessThan(0.01);
        expect(Math.abs(run.rpm / recipe.rpm - 1)).toBeLessThan(0.0005);
        expect(run.warnings).toEqual([]);
      }),
      { numRuns: 40 },
    );
  });
});

describe("spindle speed", () => {
  test.each([0.95, 1.05])(
    "is right to 5 in 10,000 when the nominal one is %f of it and the spindle line is strongest",
    (share) => {
      const cut = syntheticCut({ rpm: 2987.3, flutes: 4, chips: [1.6, 1, 0.4, 1] });
      const run = analyseRun(cut.signal, { rpm: 2987.3 * share, flutes: 4 });
      expect(Math.abs(run.rpm / 2987.3 - 1)).toBeLessThan(0.0005);
      expect(cycleError(run, cut)).toBeLessThan(0.02);
    },
  );

  test.each(["forces", "tachometer"])(
    "is followed from the %s while it wanders, so the cycle stays sharp",
    (source) => {
      const cut = syntheticCut({ wander: 0.02, chips: [1.2, 0.8] });
      const run = analyseRun({ ...cut.signal, tach: source === "tachometer" ? cut.tach : undefined }, NOMINAL);
      expect(run.speedSource).toBe(source);
      expect(run.rpm / cut.rpmBetween(run.revolutionTimes[0], run.revolutionTimes.at(-1)!)).toBeCloseTo(1, 3);
      expect(cycleError(run, cut)).toBeLessThan(0.015);
    },
  );

  test("survives missed and stray tachometer pulses", () => {
    const { signal, tach } = syntheticCut({ rpm: 2980 });
    tach.fill(0, 12_000, 12_700).fill(5, 15_030, 15_033);
    const run = analyseRun({ ...signal, tach }, NOMINAL);
    expect(run).toMatchObject({ speedSource: "tachometer", rpm: expect.closeTo(2980, 0), warnings: [] });
  });
});

describe("averaging", () => {
  test("the groups share out the revolutions and average to the whole", () => {
    const run = analyseRun(syntheticCut().signal, NOMINAL);
    expect(run.groups).toHaveLength(32);
    const weighted = (value: (group: RunAnalysis["groups"][0]) => number) =>
      run.groups.reduce((sum, group) => sum + (value(group) * group.revolutions) / run.revolutions, 0);
    expect(weighted(() => 1)).toBeCloseTo(1, 12);
    expect(weighted((group) => group.cycle[1]![100])).toBeCloseTo(run.cycle[1]![100], 9);
  });

  test("a harmonic with twelve samples to its period keeps its amplitude within 0.5 %", () => {
    const x = Float64Array.from(
      { length: 10_000 },
      (_, i) => 200 + 100 * Math.sin(0.1296 * i) + 50 * Math.sin(4 * 0.1296 * i),
    );
    const cycle = analyseRun({ rate: 10_000, forces: [x, null, null] }, { rpm: 6200, flutes: 2 }).cycle[0]!;
    const part = (wave: (angle: number) => number) =>
      cycle.reduce((sum, force, k) => sum + force * wave((8 * k * Math.PI) / 180), 0) / 180;
    expect(Math.hypot(part(Math.sin), part(Math.cos))).toBeGreaterThan(49.75);
  });

  test("revolutions with a gap are left out, and the angle holds across it", () => {
    const cut = syntheticCut({ chips: [1.2, 0.8], rpm: 2990 });
    for (const axis of cut.signal.forces) axis.fill(NaN, 12_000, 13_530).fill(NaN, 1000, 1100);
    const run = analyseRun(cut.signal, NOMINAL);
    expect(run.revolutionTimes.length - 1 - run.revolutions).toBeGreaterThanOrEqual(8);
    expect(run.warnings).toMatchObject([{ code: "gaps", message: expect.stringContaining("1530 samples") }]);
    expect(meanError(run, cut.mean)).toBeLessThan(0.002);
    expect(cycleError(run, cut)).toBeLessThan(0.015);
  });

  test("single lost samples in every revolution are bridged, and it says so", () => {
    const cut = syntheticCut();
    for (let i = 50; i < 33_000; i += 97) cut.signal.forces[1][i] = NaN;
    const run = analyseRun(cut.signal, NOMINAL);
    expect(run.warnings).toMatchObject([{ code: "gaps", message: expect.stringContaining("bridged") }]);
    expect(meanError(run, cut.mean)).toBeLessThan(0.002);
  });

  test("the samples are left as they were", () => {
    const { signal } = syntheticCut({ offset: [5, 5, 5] });
    signal.forces[0][15_000] = NaN;
    const before = signal.forces[0].slice();
    analyseRun(signal, NOMINAL);
    expect(Buffer.from(signal.forces[0].buffer).equals(Buffer.from(before.buffer))).toBe(true);
  });
});

describe("input that cannot be used", () => {
  const air = [
    [0, 0],
    [3, 0],
  ];
  const refusal = (pattern: RegExp) =>
    expect.objectContaining({ name: "InputError", message: expect.stringMatching(pattern) });

  test.each([
    ["noise", { feeds: air }],
    ["zeros", { feeds: air, noise: 0 }],
    ["an offset", { feeds: air, offset: [12, -8, 20] }],
    ["drift", { feeds: air, drift: [3, -4, 6] }],
    ["drift with hardly any noise", { feeds: air, drift: [3, -4, 6], noise: 0.05 }],
  ])("a run of nothing but %s has no cut in it", (_, recipe) => {
    for (const flutes of [2, 4]) {
      expect(() => analyseRun(syntheticCut(recipe).signal, { rpm: 3000, flutes })).toThrow(refusal(/No cut was found/));
    }
  });

  test("mains hum in air is no cut, even at the spindle's frequency", () => {
    const { signal } = syntheticCut({ feeds: air, offset: [3, -2, 4], noise: 0.5 });
    for (const axis of signal.forces)
      axis.forEach((_, i) => (axis[i] += 0.8 * Math.sin((2 * Math.PI * 50 * i) / 10_000)));
    expect(() => analyseRun(signal, NOMINAL)).toThrow(refusal(/No cut was found/));
  });

  test.each([
    [{ window: [0.1, 0.4] }, /no cut in the window.*Move it to the cut, from 0\.9/],
    [{ window: [8, 9] }, /holds no samples.*0\.00 to 3\.30 s/],
    [{ window: [1.5, 1.51] }, /less than one revolution/],
    [{ rpm: 0 }, /above 0 rpm/],
    [{ flutes: 1.5 }, /flutes, not 1\.5/],
    [{ rpm: 200_000 }, /too fast for a sample rate/],
  ] as const)("%j is refused with its cause", (options, pattern) => {
    expect(() => analyseRun(syntheticCut().signal, { ...NOMINAL, ...options } as typeof NOMINAL)).toThrow(
      refusal(pattern),
    );
  });

  test("any samples at all give finite means or an InputError", () => {
    const value = fc.oneof(fc.integer({ min: -1000, max: 1000 }), fc.constantFrom(0, NaN));
    fc.assert(
      fc.property(
        fc.array(value, { maxLength: 60 }),
        fc.integer({ min: 1, max: 80 }),
        fc.boolean(),
        (levels, hold, withTach) => {
          const x = Float64Array.from(levels.flatMap((level) => Array(hold).fill(level)));
          try {
            const run = analyseRun({ rate: 2000, forces: [x, null, x], tach: withTach ? x : undefined }, NOMINAL);
            expect([run.rpm, run.mean[0], ...run.cycle[2]!].every(Number.isFinite)).toBe(true);
          } catch (error) {
            if (!(error instanceof InputError)) throw error;
          }
        },
      ),
      { numRuns: 400 },
    );
  });
});
