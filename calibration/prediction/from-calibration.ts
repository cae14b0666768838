import { type Band, meanIntervals, revolutionBands, withDoubtBeyond } from "../fit/bands.js";
import { compareLevels, valueOf } from "../fit/campaign/levels.js";
import { combine, determines } from "../fit/least-squares.js";
import { lawOf, unitLaws, meanGradientOf } from "../fit/observation.js";
import type { Calibration, Group, Interval } from "../fit/result.js";
import { perAxis, type PerAxis } from "../model/axes.js";
import { type Factors, type Level, levelOf } from "../model/factors.js";
import type { ForceLaw } from "../model/force-law.js";
import { predictRevolution } from "../model/forces.js";
import type { Cut, ModelledCut, Tool } from "../model/tool-and-cut.js";

type Calibrated = Pick<Calibration, "model" | "conventions" | "groups">;

/** The group that these factors name. A condition such as `speed` may come from the cut instead. */
export function groupFor(
  { groups = [] }: Pick<Calibration, "groups">,
  factors: Factors = {},
  cut: Partial<Cut> = {},
): Group | undefined {
  const isAsked = ([name, level]: [string, Level]): boolean => {
    const asked = levelOf({ factors }, name) ?? valueOf({ name: "", cut }, name);
    return asked !== undefined && compareLevels(typeof asked === "string" ? asked.trim() : asked, level) === 0;
  };
  return groups.find((group) => group.model && Object.entries(group.factors).every(isAsked));
}

/** That group's fit. Without one, it is the fit of all runs together, which then still has its `groups`. */
export function fitFor<Fit extends Calibrated>(calibration: Fit, factors?: Factors, cut?: Partial<Cut>): Fit {
  const group = groupFor(calibration, factors, cut);
  return group ? { ...calibration, ...group, groups: undefined } : calibration;
}

/**
 * The fitted linear law, of the group and at the values that `factors` give. Where coefficients are null, it holds only
 * on the axes that `predictWithBands` calls known.
 */
export function calibratedLaw(calibration: Calibrated, factors?: Factors): ForceLaw {
  const { model, conventions } = fitFor(calibration, factors);
  return lawOf(model.solution, { conventions, terms: model.terms }, factors);
}

/** Whether the calibration says anything about each axis of this cut. */
export function knownAxes(calibration: Calibrated, tool: Tool, cut: Cut, factors?: Factors): PerAxis<boolean> {
  const { model } = fitFor(calibration, factors, cut);
  const gradient = meanGradientOf({ tool, conventions: calibration.conventions, terms: model.terms }, cut, factors);
  return perAxis((axis) => determines(model.blindSpots, gradient[axis]));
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
export function predictWithBands(
  calibration: Calibrated,
  tool: Tool,
  given: ModelledCut,
  factors?: Factors,
): PredictionBands {
  const model = withDoubtBeyond(fitFor(calibration, factors, given).model);
  // The forces are linear in the coefficients only while the bending is held.
  const under = { coefficients: model.solution, conventions: calibration.conventions };
  const cut = given.bending ? { ...given, bending: { under, ...given.bending } } : given;
  const setup = { tool, conventions: calibration.conventions, terms: model.terms };
  const meanGradient = meanGradientOf(setup, cut, factors);
  const known = perAxis((axis) => determines(model.blindSpots, meanGradient[axis]));
  const units = unitLaws(setup, factors).map((law) => predictRevolution(tool, cut, law).forces);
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
