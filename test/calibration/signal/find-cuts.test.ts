import { expect, test } from "vitest";
import { findCuts } from "../../../calibration/signal/index.js";
import { syntheticCut } from "./synthetic-cut.js";

/** Each level held for a second, with 0.05 s between them. */
const steps = (...levels: number[]) =>
  levels.flatMap((level, i) => [
    [i + (i ? 0.05 : 0), level],
    [i + 1, level],
  ]);
const during = (second: number) => [expect.closeTo(second + 0.06, 0.7), expect.closeTo(second + 0.96, 0.7)];

test.each([3000, undefined])("separate passes are found, each zeroed on its own air, given the speed %s", (rpm) => {
  const cut = syntheticCut({
    feeds: steps(0, 0.3, 0, 1, 0, 0.6, 0),
    edgeForce: 0,
    offset: [30, 10, -20],
    drift: [2, 2, 2],
  });
  const cuts = findCuts(cut.signal, rpm);
  expect(cuts.map(({ window }) => window)).toEqual([1, 3, 5].map(during));
  expect(cuts.map(({ air }) => air.length)).toEqual([2, 2, 2]);
  expect(cuts.map(({ mean }) => mean[1]! / cut.mean[1])).toEqual([0.3, 1, 0.6].map((feed) => expect.closeTo(feed, 2)));
});

test.each([3000, undefined])("stepped feeds are found within one pass, given the speed %s", (rpm) => {
  const cuts = findCuts(syntheticCut({ feeds: steps(0, 0.2, 0.4, 0.6, 0.8, 1, 0) }).signal, rpm);
  expect(cuts.map(({ window }) => window)).toEqual([1, 2, 3, 4, 5].map(during));
  expect(new Set(cuts.map(({ extent }) => String(extent))).size).toBe(1);
});

test("the lightest of several steps is not taken for air", () => {
  const cuts = findCuts(syntheticCut({ feeds: steps(0.1, 0.5, 1), edgeForce: 5 }).signal, 3000);
  expect(cuts.map(({ window }) => window)).toEqual([0, 1, 2].map(during));
  expect(cuts[0].air).toEqual([]);
});

test("a slow spindle is coped with when its speed is not known", () => {
  const cuts = findCuts(
    syntheticCut({
      rpm: 420,
      flutes: 1,
      rate: 2000,
      feeds: [
        [0, 0],
        [2, 0],
        [2.5, 1],
        [8, 1],
        [8.5, 0],
        [10, 0],
      ],
    }).signal,
  );
  expect(cuts).toMatchObject([{ window: [expect.closeTo(2.6, 0), expect.closeTo(7.9, 0)] }]);
});

test("a knock in the air is no cut", () => {
  const { signal } = syntheticCut();
  signal.forces[0].fill(500, 2000, 2030);
  expect(findCuts(signal, 3000)).toHaveLength(1);
});

test("air alone holds none", () => {
  expect(findCuts(syntheticCut({ feeds: steps(0, 0), offset: [5, 5, 5] }).signal)).toEqual([]);
});

test("steps are not taken for one slow entry, which would cost the air before them", () => {
  const [{ air }] = findCuts(syntheticCut({ feeds: steps(0, 0.3, 0.6, 1, 0) }).signal, 3000);
  expect(air[0][1] - air[0][0]).toBeGreaterThan(0.8);
});
