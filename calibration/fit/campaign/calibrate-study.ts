// A campaign is one study whose runs carry factors. Each group of its runs is the same problem as the whole.
import { InputError, remedyOf, wordsOfError } from "../../input-error.js";
import { factorNames, type Factors, PASS, WEAR } from "../../model/factors.js";
import { COEFFICIENT_NAMES } from "../../model/force-law.js";
import { EDGE, isOfElement, variablesOf } from "../../model/law-terms.js";
import { say } from "../../phrase.js";
import { type FitSettings, mergedCut, type Study } from "../../study.js";
import { judge, listed } from "../../verdict.js";
import { type Warning, warning, WARNINGS } from "../../warnings.js";
import { calibrateTogether, type CalibrationOptions, methodOf, type Purpose } from "../calibrate.js";
import { type Analysis, isPart } from "../parts.js";
import type { Calibration, Cell, Group } from "../result.js";
import { checkTypedLaw, pointingToValidate } from "../typed-law.js";
import { describeConfounding, differencesAmong } from "./differences.js";
import { warningsOfGroups } from "./group-warnings.js";
import {
  checkFactors,
  compareLevels,
  type Described,
  nameOfGroup,
  levelsOf,
  placesByLevel,
  valueOf,
  withWearFilled,
} from "./levels.js";
import { inFixedAxes } from "../mounting.js";

const UNKNOWN = Object.fromEntries(COEFFICIENT_NAMES.map((name) => [name, null])) as Record<
  (typeof COEFFICIENT_NAMES)[number],
  null
>;

/** The same warning, with its runs counted as `places` counts them. */
function renumbered(raised: Warning, places: number[]): Warning {
  const { run, runs, proposal } = raised;
  const cuts = proposal?.cuts?.map((cut) => ({ ...cut, run: places[cut.run] }));
  return {
    ...raised,
    ...(run !== undefined && { run: places[run] }),
    ...(runs && { runs: runs.map((each) => places[each]) }),
    ...(cuts && { proposal: { ...proposal, cuts } }),
  };
}

class Campaign {
  readonly runs: Described[];
  readonly grouping: string[];
  private readonly variables: string[];
  /** The variables that are factors, and so may be missing. */
  private readonly numeric: string[];

  constructor(
    private readonly study: Study,
    private readonly analyses: readonly (Analysis | null)[],
  ) {
    this.runs = study.runs.map((run) => ({ name: run.name ?? "", cut: mergedCut(study, run), factors: run.factors }));
    this.grouping = [...new Set(study.fit?.groupBy)];
    this.variables = [...new Set(study.fit?.varyWith)];
    this.numeric = this.variables.filter((name) => !isOfElement(name));
  }

  private isFitted = (place: number): boolean => (this.study.runs[place].role ?? "fit") === "fit";

  /** The runs that share these, in the order of their levels. Check runs alone make no cell. */
  cellsBy(names: string[]): Pick<Cell, "factors" | "runs">[] {
    const { runs } = this;
    const placed = [...runs.keys()].filter((i) => names.every((name) => valueOf(runs[i], name) !== undefined));
    const inOrder = (one: Factors, other: Factors): number =>
      names.map((name) => (name === "run" ? 0 : compareLevels(one[name], other[name]))).find(Boolean) ?? 0;
    return placesByLevel(runs, placed, names)
      .filter((places) => places.some(this.isFitted))
      .map((places) => ({ factors: levelsOf(runs[places[0]], names), runs: places }))
      .sort((one, other) => inOrder(one.factors, other.factors));
  }

  /** Where no method is asked for and no group has two feeds, only the waveform can tell the coefficients. */
  method(cells: Pick<Cell, "runs">[]): Calibration["method"] {
    const { fit = {} } = this.study;
    const hasOneFeed = ({ runs }: Pick<Cell, "runs">): boolean =>
      new Set(runs.filter(this.isFitted).map((i) => this.runs[i].cut.feed)).size < 2;
    return !fit.method && this.analyses.some(Boolean) && !this.analyses.some(isPart) && cells.every(hasOneFeed)
      ? "waveform"
      : methodOf(fit);
  }

  /** A run that lacks a factor of its group, or a variable in which the others differ, is left out. */
  fit(places: number[], settings: FitSettings, options: CalibrationOptions, purpose?: Purpose): Calibration {
    const numberAt = (place: number, name: string): number | undefined => {
      const value = valueOf(this.runs[place], name);
      return typeof value === "number" ? value : undefined;
    };
    const fit = { ...this.study.fit, ...settings };
    const differs = (name: string): boolean =>
      new Set(places.filter(this.isFitted).flatMap((place) => numberAt(place, name) ?? [])).size > 1;
    const varyWith = [...new Set(fit.varyWith)].filter((name) => isOfElement(name) || differs(name));
    const takesPart = (place: number): boolean =>
      this.grouping.every((name) => valueOf(this.runs[place], name) !== undefined) &&
      varyWith.every((name) => !this.numeric.includes(name) || numberAt(place, name) !== undefined);
    const runs = places.map((place) => ({
      ...this.study.runs[place],
      ...(!takesPart(place) && { role: "excluded" as const }),
    }));
    const analyses = places.map((place) => this.analyses[place] ?? null);
    const result = calibrateTogether({ ...this.study, fit: { ...fit, varyWith }, runs }, analyses, options, purpose);
    return {
      ...result,
      lines: result.lines.map((lines) => ({ ...lines, runs: lines.runs.map((i) => places[i]) })),
      warnings: result.warnings.map((each) => renumbered(each, places)),
    };
  }

  /** The points to set the functions against. One that cannot be fitted is left out. */
  levels(whole: Calibration, groups: Group[], onProgress?: () => void): Cell[] {
    const names = variablesOf(whole.model.terms).flatMap(({ name }) => (name === EDGE ? [] : name));
    const cells = names.length > 0 ? this.cellsBy([...new Set([...this.grouping, ...names])]) : [];
    const known = new Map(groups.flatMap((group) => (group.model?.terms ? [] : [[String(group.runs), group]])));
    const settings = { method: whole.method, runout: false, ringing: whole.ringing ?? undefined, varyWith: [] };
    return cells.flatMap((cell) => {
      const fit =
        known.get(String(cell.runs)) ??
        attempt(() => this.fit(cell.runs, settings, { unchecked: true, onProgress }, { lean: true }));
      return fit instanceof InputError ? [] : { ...cell, coefficients: fit.coefficients, intervals: fit.intervals };
    });
  }
}

function attempt(fit: () => Calibration): Calibration | InputError {
  try {
    return fit();
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}

function groupOf(cell: Pick<Cell, "factors" | "runs">, fit: Calibration | InputError, names: string[]): Group {
  if (!(fit instanceof InputError)) {
    const { runs: _runs, lines: _lines, ...summary } = fit;
    return { ...cell, ...summary };
  }
  const where = cell.runs.length > 1 ? { runs: cell.runs } : { run: cell.runs[0] };
  const message = say`It holds only ${listed(cell.runs.map((i) => names[i]))}. ${wordsOfError(fit)}`;
  const failed = warning("unfitted-group", message, { ...where, severity: "fault" });
  return { ...cell, coefficients: UNKNOWN, intervals: UNKNOWN, ...judge([failed], "mean") };
}

/** Each run as its own group predicts it. `whole` then serves only for the runs that have none. */
function inGroups(
  campaign: Campaign,
  fitWhole: (method: Calibration["method"]) => Calibration,
  options: CalibrationOptions,
): Calibration {
  const cells = campaign.cellsBy(campaign.grouping);
  const method = campaign.method(cells);
  const whole = fitWhole(method);
  const centres = variablesOf(whole.model.terms);
  const fits = cells.map(({ runs }, g) => {
    const onProgress = (): void => options.onProgress?.(g / cells.length);
    onProgress();
    return attempt(() => campaign.fit(runs, { method }, { ...options, onProgress }, { centres }));
  });
  const [first] = fits;
  if (first instanceof InputError && fits.every((fit) => fit instanceof InputError)) {
    const message = say`No group can be fitted. In ${nameOfGroup(cells[0].factors)}: ${wordsOfError(first)}`;
    throw new InputError(message, { remedy: remedyOf(first) });
  }
  const names = campaign.runs.map(({ name }) => name);
  const groups = cells.map((cell, g) => groupOf(cell, fits[g], names));
  const runs = [...whole.runs];
  const lines = fits.flatMap((fit, g) => {
    if (fit instanceof InputError) return [];
    cells[g].runs.forEach((place, i) => (runs[place] = fit.runs[i]));
    return fit.lines.map((each) => ({ ...each, factors: { ...cells[g].factors, ...each.factors } }));
  });
  const differences = differencesAmong(
    { ...whole, runs },
    groups.filter(({ model }) => model),
    campaign.grouping,
  );
  const confounded = differences.flatMap((each) =>
    each.confoundedWith.length > 0 ? warning("confounded", describeConfounding(each)) : [],
  );
  const warnings = [...warningsOfGroups(groups, runs), ...confounded];
  return { ...whole, runs, lines, groups, differences, warnings };
}

/** Where the runs say that they are a tool-life series, wear is what was looked for. */
function asFinding(raised: Warning): Warning {
  if (raised.code !== "wear") return raised;
  return { ...raised, code: "tool-life", cure: WARNINGS["tool-life"].cure };
}

/**
 * Fits a study's coefficients, lays them over every run, and says what is doubtful. `analyses` are in the study's
 * order, from `analyseStudyRun`, with null for a run that has typed means. They do not depend on the axes, the roles or
 * the fit settings, so keep them and a refit is quick.
 */
export function calibrate(
  given: Study,
  analyses: readonly (Analysis | null)[] = [],
  options: CalibrationOptions = {},
): Calibration {
  const { study, filled } = withWearFilled(given);
  const cuts = inFixedAxes(
    study,
    analyses.map((each) => (isPart(each) ? null : each)),
  );
  const campaign = new Campaign(
    study,
    study.runs.map((_, i) => (isPart(analyses[i]) ? analyses[i] : (cuts[i] ?? null))),
  );
  const doubts = checkFactors(given, campaign.runs);
  const all = [...study.runs.keys()];
  const fit = pointingToValidate(study, () =>
    campaign.grouping.length > 0
      ? inGroups(
          campaign,
          (method) => campaign.fit(all, { method }, { ...options, unchecked: true }, { lean: true }),
          options,
        )
      : campaign.fit(all, {}, options),
  );
  const varying = variablesOf(fit.model.terms).map(({ name }) => name);
  const constant = (study.fit?.varyWith ?? []).filter((name) => !varying.includes(name));
  const levels = campaign.levels(fit, fit.groups ?? [], () => options.onProgress?.(1));
  const result = {
    ...fit,
    ...(levels.length > 0 && { levels }),
    runs: fit.runs.map((run, i) => (filled[i] ? { ...run, interpolated: [WEAR] } : run)),
  };
  if (options.unchecked) return { ...result, warnings: [] };
  const isSeries = factorNames(study.runs).some((name) => name === PASS || name === WEAR);
  const warnings = [
    ...(isSeries ? fit.warnings.map(asFinding) : fit.warnings),
    ...doubts,
    ...checkTypedLaw(study),
    ...constant.map((name) => warning("no-function", `The ${name} is the same throughout, so nothing varies with it.`)),
  ];
  return { ...result, ...judge(warnings, fit.method) };
}
