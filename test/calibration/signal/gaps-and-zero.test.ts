import { expect, it } from "vitest";
import { analyseRun } from "../../../calibration/signal/index.js";
import { syntheticCut } from "./synthetic-cut.js";

const CUTTER = { rpm: 3000, flutes: 2 };

/** The cut lasts from 0.6 to 2.7 s of 3.3 s. */
function withGap(from: number, to: number) {
  const made = syntheticCut({ rate: 5000, offset: [30, -20, 10] });
  for (const axis of made.signal.forces) axis.fill(NaN, from * 5000, to * 5000);
  return made;
}

it.each([
  [0, 0.4],
  [0, 1],
  [0, 1.6],
  [0.1, 1.2],
  [0.4, 1.2],
  [1.9, 3.3],
  [2.2, 3.25],
  [2.2, 2.9],
  [2.9, 3.3],
])("a gap from %d to %d s gives no false zero, and is not blamed on drift", (from, to) => {
  const { signal, mean } = withGap(from, to);
  const run = analyseRun(signal, CUTTER);
  expect(run.mean).toEqual(mean.map((force) => expect.closeTo(force, -0.3)));
  expect(run.warnings.filter(({ code }) => code === "drift" || code === "zero-step")).toEqual([]);
});

it("refuses air that was marked by hand in a gap", () => {
  expect(() => analyseRun(withGap(0, 1).signal, { ...CUTTER, air: [[0.1, 0.5]] })).toThrow(/samples were lost/);
});
