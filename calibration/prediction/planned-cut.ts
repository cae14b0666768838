// One planned cut's forces, the same on the Predict screen and on the command line.
import { checkCut } from "../model/conditions.js";
import { type Cut, type ModelledCut, type Tool, isSameTool } from "../model/tool-and-cut.js";
import { calibratedLaw, fitFor, type PredictionBands, predictWithBands } from "./from-calibration.js";
import { rangeReasons } from "../fit/range.js";
import { InputError } from "../input-error.js";
import { COEFFICIENT_NAMES, type ForceLaw } from "../model/force-law.js";
import { predictCut, type PredictedCut } from "../model/forces.js";
import { significant } from "../numbers.js";
import { obliqueLaw, obliqueWarnings } from "../oblique/edge.js";
import type { CuttingMaterial } from "../oblique/material.js";
import { type Warning, warning, WARNINGS } from "../warnings.js";
import type { Calibration, LawFit } from "../fit/result.js";
import { termsOfLaw } from "../model/laws/declaration.js";
import { LAWS, type LawKey } from "../model/laws/index.js";
import { type Factors, numberOf, unitOfFactor } from "../model/factors.js";
import { isOfElement, variablesOf } from "../model/law-terms.js";
import { listed } from "../verdict.js";
import { fromTo, joined, type Phrase, quantity, say, textOf, type Words } from "../phrase.js";

/** What a prediction needs of a saved calibration. */
type CoefficientSet = Omit<Calibration, "runs" | "lines"> & { name: string; simulated: boolean };
/** Puts a tool into words, for a warning. */
export type ToolText = (tool: Tool) => Words;

export type ForceSource = { law: ForceLaw } | { material: CuttingMaterial } | SetSource;

/** `factors` choose among a set's groups, and give what its coefficients vary with. */
type SetSource = { set: CoefficientSet; lawKey?: LawKey; factors?: Factors };

/** The same source, with a set narrowed to the group of this cut. */
export function narrowed<Source extends ForceSource>(source: Source, cut?: Partial<Cut>): Source {
  return "set" in source ? { ...source, set: fitFor(source.set, source.factors, cut) } : source;
}

/** Fz is null where a set was calibrated without it. */
type Axes<Value> = [x: Value, y: Value, z: Value | null];

export interface Prediction extends Omit<PredictedCut, "mean" | "peak" | "revolution"> {
  mean: Axes<number>;
  peak: Axes<number>;
  revolution: { forces: Axes<Float64Array>; torque: Float64Array };
  /** Why the cut lies outside a saved set's calibrated range; empty inside it, and for other sources. */
  outOfRange: string[];
  /** Whether it comes from a set that was calibrated on simulated runs. */
  simulated: boolean;
  /** 95 %, from a saved set's linear law. */
  meanIntervals?: PredictionBands["mean"];
  bands?: PredictionBands["revolution"];
  warnings: Warning[];
}

function lawOfSet(set: CoefficientSet, key: LawKey): ForceLaw {
  const [declared, fit]: [(typeof LAWS)[LawKey], LawFit | null] = [LAWS[key], set[key]];
  if (!fit) {
    const ofCampaign = set.groups ? "has groups, of which none is chosen" : set.model.terms && "has functions";
    const why = fit === null ? (ofCampaign ?? "was calibrated at one feed") : "was saved by an earlier version";
    throw new InputError(`"${set.name}" ${why}, so it has no ${declared.name} law. Use its linear law.`);
  }
  // The axial ones may be unknown, and Fz is then withheld.
  if (termsOfLaw(declared).some(({ names }) => names.slice(0, 2).some((name) => fit.coefficients[name] === null))) {
    throw new InputError(
      `The runs of "${set.name}" could not tell its whole ${declared.name} law. Use its linear law.`,
    );
  }
  const known = Object.entries(fit.coefficients).map(([name, value]) => [name, value ?? 0]);
  return declared.law(Object.fromEntries(known), set.conventions);
}

const unknownOf = (set: CoefficientSet): string[] =>
  COEFFICIENT_NAMES.filter((name) => set.coefficients[name] === null);

/** Whether a calibration's warning puts its coefficients themselves in doubt. */
const isGrave = ({ code, causedBy }: Warning): boolean =>
  !causedBy &&
  (WARNINGS[code]?.kind === "fault" || ["negative-coefficient", "poor-fit", "poor-prediction"].includes(code));

/** What a set's groups and functions need to be told, and were not. `source` is narrowed. */
function factorWarnings({ set, factors = {} }: SetSource): Warning[] {
  const names = set.groups && listed(Object.keys(set.groups[0].factors));
  const message = `"${set.name}" has a group for each ${names}. None fits this cut, so the fit of all its runs together was used.`;
  const ofVariables = variablesOf(set.model.terms).flatMap(({ name, centre, range }) => {
    const value = numberOf({ factors }, name);
    const [own, low, high] = [value ?? centre, ...range].map((each) => quantity(each, unitOfFactor(name)));
    if (isOfElement(name) || (value !== undefined && value >= range[0] && value <= range[1])) return [];
    return value === undefined
      ? warning("factor-assumed", say`The coefficients of "${set.name}" vary with ${name}, which was taken as ${own}.`)
      : warning("out-of-range", say`The ${name}, ${own}, is outside the calibrated ${fromTo(low, high)}.`);
  });
  return [...(names ? [warning("no-group", message)] : []), ...ofVariables];
}

export function setWarnings(source: SetSource, tool: Tool, reasons: Phrase[], describeTool: ToolText): Warning[] {
  const { set } = source;
  const unknown = unknownOf(set);
  const doubts = [...new Set(set.warnings.filter(isGrave).map(({ code }) => code))];
  const warnings: (Warning | false)[] = [
    set.simulated &&
      warning(
        "simulated",
        `"${set.name}" was calibrated on simulated runs, so these forces belong to no real material.`,
      ),
    doubts.length > 0 &&
      warning(
        "doubtful-set",
        `"${set.name}" was saved with warnings that put its coefficients in doubt: ${doubts.join(", ")}.`,
      ),
    reasons.length > 0 && warning("out-of-range", joined(reasons, " ")),
    ...factorWarnings(source),
    !isSameTool(set.tool, tool) &&
      warning("other-tool", say`"${set.name}" was calibrated with another tool: ${describeTool(set.tool)}.`),
    unknown.length > 0 &&
      warning(
        "unknown-coefficients",
        `"${set.name}" does not know ${unknown.join(", ")}, so it gives only the forces that its runs can tell.`,
      ),
  ];
  return warnings.filter((warning) => warning !== false);
}

export function lawOfSource(source: ForceSource, tool: Tool): ForceLaw {
  if ("law" in source) return source.law;
  if ("material" in source) return obliqueLaw(source.material, tool);
  const { set, lawKey, factors } = narrowed(source);
  return lawKey ? lawOfSet(set, lawKey) : calibratedLaw(set, factors);
}

/** N/mm² on the tool's side, for a chip that is `chip` mm thick. */
export function tangentialCoefficient(law: ForceLaw, tool: Tool, chip: number): number {
  const cutting = law.cutting({ radius: tool.diameter / 2, kappa: 90, helix: tool.helix ?? 0, speed: 100 });
  return (typeof cutting === "function" ? cutting(chip) : cutting)[0];
}

export function predictPlannedCut(
  given: ForceSource,
  tool: Tool,
  planned: ModelledCut,
  describeTool: ToolText,
): Prediction {
  const cut = checkCut(tool, planned);
  const source = narrowed(given, cut);
  const law = lawOfSource(source, tool);
  const plain = { ...predictCut(tool, cut, law), simulated: false, outOfRange: [], warnings: [] };
  const tangential = tangentialCoefficient(law, tool, cut.feed);
  if (tangential < 0)
    throw new InputError(
      `Ktc is ${significant(tangential, 4)} N/mm², but cutting takes power, so it must be above 0. Check its sign, or the axes that it was calibrated with.`,
    );
  if (plain.power < 0)
    throw new InputError(
      "These coefficients give a negative power, as if the cut drove the spindle. Check the sign of Kte, or raise the feed.",
    );
  if ("law" in source) return plain;
  if ("material" in source) return { ...plain, warnings: obliqueWarnings(source.material, tool, cut) };
  const { set, lawKey } = source;
  const { known, mean: meanIntervals, revolution: bands } = predictWithBands(set, tool, cut, source.factors);
  if (!known[0] || !known[1] || set.coefficients.Ktc === null) {
    throw new InputError(
      `"${set.name}" does not know ${unknownOf(set).join(", ")}, which this cut's forces depend on. ${WARNINGS["unknown-coefficients"].cure}`,
    );
  }
  const whereKnown = <Value>([x, y, z]: Axes<Value>): Axes<Value> => [x, y, known[2] ? z : null];
  const reasons = rangeReasons(set.range, tool, cut);
  return {
    ...plain,
    mean: whereKnown(plain.mean),
    peak: whereKnown(plain.peak),
    revolution: { ...plain.revolution, forces: whereKnown(plain.revolution.forces) },
    ...(!lawKey && { meanIntervals, bands }),
    simulated: set.simulated,
    outOfRange: reasons.map((reason) => textOf(reason)),
    warnings: setWarnings(source, tool, reasons, describeTool),
  };
}
