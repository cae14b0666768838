import { type Band, meanIntervals, revolutionBands } from "../fit/bands.js";
import { combine, determines } from "../fit/least-squares.js";
import { lawOf, unitLaws, meanGradientOf } from "../fit/observation.js";
import type { Calibration, Interval } from "../fit/result.js";
import { perAxis, type PerAxis } from "../model/axes.js";
import type { ForceLaw } from "../model/force-law.js";
import { predictRevolution } from "../model/forces.js";
import type { Cut, Tool } from "../model/tool-and-cut.js";

type Calibrated = Pick<Calibration, "model" | "conventions">;

/** The fitted linear law. Where coefficients are null, it holds only on the axes that `predictWithBands` calls known. */
export function calibratedLaw(calibration: Calibrated): ForceLaw {
  return lawOf(calibration.model.solution, calibration);
}

export interface PredictionBands {
  /** Whether the calibration says anything about each axis of this cut. */
  known: PerAxis<boolean>;
  /** 95 %, N. Null where the axis is not known or the runs were too few. */
  mean: PerAxis<Interval | null>;
  /** 95 %, N, for θ = 0°, 1°, … 359°. */
  revolution: PerAxis<Band | null>;
}

/** How far to trust `predictCut(tool, cut, calibratedLaw(calibration))`. */
export function predictWithBands(calibration: Calibrated, tool: Tool, cut: Cut): PredictionBands {
  const { model, conventions } = calibration;
  const meanGradient = meanGradientOf({ tool, conventions }, cut);
  const known = perAxis((axis) => determines(model.blindSpots, meanGradient[axis]));
  const units = unitLaws(calibration).map((law) => predictRevolution(tool, cut, law).forces);
  const predicted = perAxis((axis) =>
    known[axis]
      ? [
          ...combine(
            units.map((unit) => unit[axis]),
            model.solution,
          ),
        ]
      : undefined,
  );
  return { known, mean: meanIntervals(model, meanGradient), revolution: revolutionBands(model, predicted, units) };
}
