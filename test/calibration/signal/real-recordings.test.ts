import { expect, test } from "vitest";
import { analyseRun, findCuts } from "../../../calibration/signal/index.js";
import { referenceData } from "../../support/reference-data.js";
import { readRealSignal } from "./real-signals.js";

test("the means of five real slots give their author's coefficients by the textbook formulas", (context) => {
  const feeds = [0.025, 0.05, 0.075, 0.1, 0.125];
  const runs = feeds.map((feed) => {
    const file = referenceData(context, "slot-5-feeds", `6-n6000f${Math.round(feed * 12_000)}ap3ae25.csv`);
    return analyseRun(readRealSignal(file), { rpm: 6000, flutes: 2 });
  });
  for (const run of runs) expect(run).toMatchObject({ rpm: expect.closeTo(6000, 0), air: [], warnings: [] });

  const line = (axis: number) => {
    const slope = runs.reduce((sum, { mean }, i) => sum + mean[axis]! * (feeds[i] - 0.075), 0) / 0.00625;
    return [slope, runs.reduce((sum, { mean }) => sum + mean[axis]! / 5, 0) - slope * 0.075];
  };
  const [[tc, te], [rc, re], [ac, ae]] = [0, 1, 2].map(line);
  const found = [4 * tc, -4 * rc, Math.PI * ac, Math.PI * te, -Math.PI * re, 2 * ae].map((value) => value / (2 * 3));
  const published = [958.86, 250.86, 146.36, 15.76, 19.43, 18.21];
  found.forEach((value, i) => expect(value / published[i]).toBeCloseTo(1, 2));
});

test.for([1, 2, 3, 4, 5])(
  "the real bull-nose slot %i mm deep is used whole, at one speed whatever the nominal",
  (depth, context) => {
    const signal = readRealSignal(referenceData(context, "bull-nose-depths", `depth-${depth}mm.csv`));
    const run = analyseRun(signal, { rpm: 800, flutes: 2 });
    expect(run).toMatchObject({ revolutions: 13, warnings: [] });
    expect(run.rpm).toBeGreaterThan(799.5);
    expect(run.rpm).toBeLessThan(805);
    for (const rpm of [760, 840]) expect(analyseRun(signal, { rpm, flutes: 2 }).rpm).toBeCloseTo(run.rpm, 1);
    expect(analyseRun(signal, { rpm: 800, flutes: 3 }).warnings).toMatchObject([{ code: "flutes" }]);
  },
);

test("a real turning cut and the air around it are found unaided, and its drift is measured", (context) => {
  const signal = readRealSignal(referenceData(context, "formats", "lvm", "turning-air-cut-air.lvm"));
  for (const [tach, rpm] of [[signal.tach], [], [undefined, 300], [undefined, 6000]] as const) {
    const [cut, ...others] = findCuts({ ...signal, tach }, rpm);
    expect(others).toEqual([]);
    expect(cut.extent).toEqual([expect.closeTo(1.1, 0.5), expect.closeTo(5.2, 0.5)]);
    expect(cut.window[1] - cut.window[0]).toBeGreaterThan(3.5);
    expect(cut.zero.map(({ level }) => level)).toEqual(
      [
        [6, -6, -15],
        [14, 15, 6],
      ].map((level) => level.map((newtons) => expect.closeTo(newtons, -1))),
    );
  }
});

test("the real tachometer, which misses pulses, and the forces agree on the speed within 0.05 %", (context) => {
  const signal = readRealSignal(referenceData(context, "formats", "lvm", "turning-air-cut-air.lvm"));
  const [withTach, without] = [signal.tach, undefined].map((tach) =>
    analyseRun({ ...signal, tach }, { rpm: 1063, flutes: 1 }),
  );
  expect(withTach).toMatchObject({ speedSource: "tachometer", warnings: [] });
  expect(without.speedSource).toBe("forces");
  expect(withTach.rpm / 1063).toBeCloseTo(1, 1.8);
  expect(without.rpm / withTach.rpm).toBeCloseTo(1, 3);
});

test("no part of the rough real turning cut is taken for air", (context) => {
  const { rate, forces } = readRealSignal(referenceData(context, "formats", "lvm", "turning-air-cut-air.lvm"));
  for (let from = 13_000; from < 45_000; from += 2500) {
    for (const to of [from + 6000, 51_000]) {
      const part = forces.map((axis) => axis!.subarray(from, to)) as typeof forces;
      expect(findCuts({ rate, forces: part }, 1060).flatMap(({ air }) => air)).toEqual([]);
    }
  }
});
