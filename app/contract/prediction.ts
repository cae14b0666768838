// One planned cut's forces, the same on the Predict screen and on the command line.
import { checkCut, type Cut, type Tool } from "../../calibration/conditions.js";
import { outOfRange } from "../../calibration/fit/range.js";
import { InputError } from "../../calibration/input-error.js";
import { COEFFICIENT_NAMES, type ForceLaw, kienzleLaw } from "../../calibration/model/force-law.js";
import type { KienzleCoefficients } from "../../calibration/model/force-law.js";
import { predictCut, type PredictedCut } from "../../calibration/model/forces.js";
import { obliqueLaw, obliqueWarnings } from "../../calibration/oblique/edge.js";
import type { CuttingMaterial } from "../../calibration/oblique/material.js";
import type { Warning } from "../../calibration/warning.js";
import { describeTool } from "./presentation/conditions-text.js";
import { isSameTool } from "./same-tool.js";
import { type CoefficientSet, lawOfSet } from "./studies.js";

export type ForceSource =
  { law: ForceLaw } | { material: CuttingMaterial } | { set: CoefficientSet; kienzle?: boolean };

export interface Prediction extends PredictedCut {
  /** Why the cut lies outside a saved set's calibrated range; empty inside it, and for other sources. */
  outOfRange: string[];
  /** Whether it comes from a set that was calibrated on simulated runs. */
  simulated: boolean;
  meanIntervals?: ([number, number] | null)[];
  bands?: ({ low: number[]; high: number[] } | null)[];
  warnings: Warning[];
}

function kienzleOfSet({ name, kienzle, conventions }: CoefficientSet): ForceLaw {
  if (!kienzle) {
    throw new InputError(`"${name}" was calibrated at one feed, so it has no Kienzle law. Use its linear law.`);
  }
  const known = Object.entries(kienzle.coefficients).map(([key, value]) => [key, value ?? 0]);
  return kienzleLaw(Object.fromEntries(known) as KienzleCoefficients, conventions);
}

function setWarnings(set: CoefficientSet, tool: Tool, reasons: string[]): Warning[] {
  const unknown = COEFFICIENT_NAMES.filter((name) => set.coefficients[name] === null);
  const warnings: (Warning | false)[] = [
    set.simulated && {
      code: "simulated",
      message: `"${set.name}" was calibrated on simulated runs, so these forces belong to no real material.`,
    },
    reasons.length > 0 && {
      code: "out-of-range",
      message: reasons.join(" "),
      cure: "The forces are extrapolated: confirm them with a check run.",
    },
    !isSameTool(set.tool, tool) && {
      code: "other-tool",
      message: `"${set.name}" was calibrated with another tool: ${describeTool(set.tool)}.`,
      cure: "Coefficients carry over only to an edge of the same helix, rake and sharpness.",
    },
    unknown.length > 0 && {
      code: "unknown-coefficients",
      message: `"${set.name}" does not know ${unknown.join(", ")}. The forces leave out what those would add.`,
      cure: "Calibrate with all three axes and several feeds.",
    },
  ];
  return warnings.filter((warning) => warning !== false);
}

export function lawOfSource(source: ForceSource, tool: Tool): ForceLaw {
  if ("law" in source) return source.law;
  if ("material" in source) return obliqueLaw(source.material, tool);
  return source.kienzle ? kienzleOfSet(source.set) : lawOfSet(source.set);
}

export function predictPlannedCut(source: ForceSource, tool: Tool, planned: Cut): Prediction {
  const cut = checkCut(tool, planned);
  const plain = { ...predictCut(tool, cut, lawOfSource(source, tool)), simulated: false, outOfRange: [], warnings: [] };
  if ("law" in source) return plain;
  if ("material" in source) return { ...plain, warnings: obliqueWarnings(source.material, tool, cut) };
  const { set } = source;
  const reasons = outOfRange(set.range, tool, cut);
  return { ...plain, simulated: set.simulated, outOfRange: reasons, warnings: setWarnings(set, tool, reasons) };
}
