import fc from "fast-check";
import { expect, it } from "vitest";
import { DEFAULT_TRIGGER, type TriggerSettings } from "../../../app/contract/live.js";
import { ForceTrigger } from "../../../app/recording/force-trigger.js";

const RATE = 1000;
type Stretch = [seconds: number, force: number | ((time: number) => number)];

/** A force with ±2 N of noise. */
function forceOf(...stretches: Stretch[]) {
  const values = stretches.flatMap(([seconds, force]) =>
    Array.from({ length: seconds * RATE }, (_, i) => (typeof force === "number" ? force : force(i / RATE))),
  );
  return Float64Array.from(values, (value, i) => value + 2 * Math.sin(i * i));
}

/** The seconds at which runs begin and end, in turn. */
function runsIn(force: Float64Array, options: Partial<TriggerSettings> & { rpm?: number; block?: number } = {}) {
  const { rpm, block = 64, ...settings } = options;
  const trigger = new ForceTrigger({ ...DEFAULT_TRIGGER, ...settings }, RATE);
  trigger.rpm = rpm;
  const times: number[] = [];
  for (let at = 0; at < force.length; at += block) {
    times.push(...trigger.scan([force.subarray(at, at + block)], at).map(({ sample }) => sample / RATE));
  }
  return times;
}

it("keeps the time before and after each cut, and arms itself again, however the samples arrive", () => {
  const force = forceOf([3, 0], [2, 300], [4, 0], [1, -80], [2, 0]);
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 20_000 }), (block) => {
      expect(runsIn(force, { block, before: 0.5, after: 1.5 })).toEqual([2.5, 6.5, 8.5, 11.5]);
    }),
    { numRuns: 20 },
  );
});

it("does not chop a cut whose one tooth touches for 2 % of a slow revolution", () => {
  const teeth = (time: number) => (Math.round(time * RATE) % 500 < 10 ? 25 : 0);
  expect(runsIn(forceOf([2, 0], [5, teeth], [3, 0]), { rpm: 120, after: 0 })).toEqual([1, 7.51]);
});

it("does not take the steady force of a four-flute slot for air", () => {
  expect(runsIn(forceOf([2, 0], [30, 400], [2, 0]))).toEqual([1, 33]);
});

it("ignores a knock, unless told that no cut is too short", () => {
  const force = forceOf([2, 0], [0.02, 500], [2, 0], [0.02, 500], [2, 0]);
  expect(runsIn(force)).toEqual([]);
  expect(runsIn(force, { shortest: 0 })).toHaveLength(4);
});

it("counts from the reading in air, which may be far from zero and drift", () => {
  const force = forceOf([100, (time) => 500 + time], [1, 700], [2, 600]);
  expect(runsIn(force)).toEqual([99, 102]);
});

it("ends a run after which the zero has shifted past the level, and finds the next cut", () => {
  expect(runsIn(forceOf([2, 0], [2, 900], [4, 45], [1, 900], [2, 45]))).toEqual([1, 5, 7, 10]);
});

it("waits for air when it is armed during a cut", () => {
  const ripple = (time: number) => 200 + 150 * Math.sin(600 * time);
  expect(runsIn(forceOf([2, ripple], [3, 0], [1, ripple], [2, 0]))).toEqual([4, 7]);
});

it("puts nothing of one cut into the run of the next", () => {
  expect(runsIn(forceOf([6, 0], [1, 300], [1.5, 0], [1, 300], [2, 0]), { before: 5 })).toEqual([1, 8, 7.5, 10.5]);
});

it("starts afresh after a gap that could hide the air between two cuts, and reaches no further back", () => {
  const trigger = new ForceTrigger(DEFAULT_TRIGGER, RATE);
  trigger.scan([forceOf([2, 0], [1, 300])], 0);
  expect([trigger.losesTrack(900, 3900), trigger.phase]).toEqual([false, "cutting"]);
  expect(trigger.losesTrack(5000, 8000)).toBe(true);
  expect(trigger.scan([forceOf([1, 400], [2, 0])], 8000).map(({ sample }) => sample)).toEqual([8000, 10_000]);
});

it("does not take a gap for air", () => {
  const trigger = new ForceTrigger(DEFAULT_TRIGGER, RATE);
  const before = trigger.scan([forceOf([2, 0], [1, 300])], 0);
  const after = trigger.scan([forceOf([0.5, 0], [0.5, 300], [2, 0])], 8000);
  expect([...before, ...after].map(({ sample }) => sample)).toEqual([1000, 10_000]);
});
