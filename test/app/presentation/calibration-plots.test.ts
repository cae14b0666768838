import { expect, it } from "vitest";
import { residualPlot } from "../../../app/presentation/calibration-plots.js";
import type { CalibratedRun } from "../../../calibration/fit/result.js";

/** A model that lies `miss` N above the measurement, which was aligned with it by turning `steps` degrees. */
function compared(steps: number, miss: number) {
  const angles = Array.from({ length: 360 }, (_, i) => i);
  const measured = angles.map((angle) => (angle + steps) % 360);
  const predicted = measured.map((force) => force + miss);
  return { name: "Run", revolution: { angles, axes: [{ measured, predicted }, null, null] } } as CalibratedRun;
}

it("lays the oblique model over the same measurement, however each was aligned", () => {
  const [calibrated, oblique] = residualPlot(compared(10, 1), { oblique: compared(195, 7) }).series;
  expect(new Set(Array.from(calibrated.y))).toEqual(new Set([1]));
  expect(new Set(Array.from(oblique.y))).toEqual(new Set([7]));
});
