// Lays any models over a study's runs. Nothing of a model is fitted but the angle at which it meets each run.
import { withWearFilled } from "../fit/campaign/levels.js";
import { compareMeasurement, type Prediction } from "../fit/comparison.js";
import { inFixedAxes } from "../fit/mounting.js";
import { lawOf, type Observation, observeRuns, type Setup, setupOf } from "../fit/observation.js";
import { withoutParts } from "../fit/parts.js";
import { Problem } from "../fit/problem.js";
import { rangeReasons } from "../fit/range.js";
import type { RunComparison } from "../fit/result.js";
import { typedModel } from "../fit/typed-law.js";
import { fitWaveform } from "../fit/waveform-method.js";
import { LEAST_SQUARES } from "../fit/weighing.js";
import { InputError, wordsOfError } from "../input-error.js";
import { applyAxes, parseAxes, perAxis, type PerAxis } from "../model/axes.js";
import { cutWithin } from "../model/tool-and-cut.js";
import { obliqueLaw, obliqueWarnings } from "../oblique/edge.js";
import { quantity, say, type Words } from "../phrase.js";
import { knownAxes } from "../prediction/from-calibration.js";
import { lawOfSource, narrowed, setWarnings } from "../prediction/planned-cut.js";
import type { RunAnalysis } from "../signal/run-analysis.js";
import type { Study } from "../study.js";
import { mergeRepeats } from "../verdict.js";
import { type Warning, warning, warningAbout } from "../warnings.js";
import { foldCurve, type FoldedCurve } from "./curve.js";
import { checkCurveAxes, checkCurveSize } from "./curve-checks.js";
import { type Model, type PlacedCurve } from "./models.js";
import { errorOf, jointScatter, overallOf, rank, scatterOf, summaryOf } from "./ranking.js";
import type { ModelRun, ValidatedModel, Validation } from "./result.js";

/** The runs, and what every model meets them with. */
interface Bench extends Pick<Prediction, "tool" | "ringing"> {
  setup: Setup;
  runs: Observation[];
  /** Before each comparison. */
  onStep(): void;
}

/** A model's word on each run, or none. */
interface Laid {
  runs: ((RunComparison & Pick<ModelRun, "reading">) | undefined)[];
  warnings: Warning[];
  isRanked?: boolean;
}

const ALL: PerAxis<boolean> = [true, true, true];

function about<Result>(subject: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw error instanceof InputError ? new InputError(say`${subject}: ${wordsOfError(error)}`) : error;
  }
}

function compare(
  { tool, ringing, onStep }: Bench,
  run: Observation,
  own: Pick<Prediction, "law"> & Partial<Prediction>,
): RunComparison {
  onStep();
  return compareMeasurement(run, { tool, ringing, cut: run.cut, known: ALL, ...own });
}

function layCurve(bench: Bench, curve: PlacedCurve): Laid {
  const stray = curve.runs?.find((index) => !bench.runs[index]);
  if (stray !== undefined)
    throw new InputError(`There is no run ${stray + 1}: the study has ${bench.runs.length}, counted from 1.`);
  const chosen = bench.runs.filter(({ index, role }) => role !== "excluded" && (curve.runs?.includes(index) ?? true));
  const isOfOneCut = new Set(chosen.map(({ cut }) => JSON.stringify(cutWithin(cut)))).size < 2;
  const mapping = parseAxes(curve.axes);
  const folds = new Map<string, FoldedCurve | InputError>();
  const laid = chosen.flatMap((run) => {
    const key = JSON.stringify({ ...cutWithin(run.cut), feed: 0 });
    try {
      const folded = folds.get(key) ?? foldCurve(curve, bench.setup.tool, run.cut);
      folds.set(key, folded);
      if (folded instanceof InputError) return [];
      const law = applyAxes(mapping, folded.forces);
      const ringing = curve.response === false ? null : bench.ringing;
      const comparison = compare(bench, run, { law, ringing, known: perAxis((axis) => law[axis] !== null) });
      return { run, folded, comparison };
    } catch (error) {
      // Among several speeds, a curve against time is of one.
      if (!(error instanceof InputError) || curve.runs) throw error;
      folds.set(key, error);
      return [];
    }
  });
  const [nearest] = laid.toSorted((one, other) => Number(errorOf(one.comparison)) - Number(errorOf(other.comparison)));
  if (!nearest)
    throw (
      [...folds.values()].find((each) => each instanceof InputError) ?? new InputError("Its runs are all excluded.")
    );
  const { run, folded, comparison } = nearest;
  const isRanked = isOfOneCut || curve.runs !== undefined;
  const unplaced = `Nothing says which cut it is of, so it was laid over each, and is not ranked. It is nearest to "${run.name}", which is run ${run.index + 1}.`;
  const warnings = [
    ...(folded.assumed ? [warning("curve-unit", folded.assumed)] : []),
    ...(folded.doubt ? [warning("curve-period", folded.doubt)] : []),
    ...checkCurveSize(run, comparison),
    ...checkCurveAxes(run, folded.forces, mapping),
    ...(isRanked ? [] : [warning("curve-run", unplaced)]),
  ];
  const runs = bench.runs.map((each) => {
    const found = laid.find((one) => one.run === each);
    return found && { ...found.comparison, reading: found.folded.reading };
  });
  return { runs, warnings, isRanked };
}

function layCurves(bench: Bench, curves: PlacedCurve[]): Laid {
  const parts = curves.map((curve, i) => {
    if (curves.length === 1) return layCurve(bench, curve);
    const name = curve.name ?? `Curve ${i + 1}`;
    const laid = about(name, () => layCurve(bench, curve));
    return { ...laid, warnings: laid.warnings.map((each) => warningAbout(name, each)) };
  });
  const runs = bench.runs.map(({ name }, i) => {
    const [own, second] = parts.flatMap((part) => part.runs[i] ?? []);
    if (second) throw new InputError(`Two of its curves are laid over "${name}". Say which run each is of.`);
    return own;
  });
  return {
    runs,
    warnings: parts.flatMap(({ warnings }) => warnings),
    isRanked: parts.every(({ isRanked }) => isRanked),
  };
}

function lay(bench: Bench, model: Model): Laid {
  if ("curves" in model) return layCurves(bench, model.curves);
  const warnings: Warning[] = [];
  const { tool } = bench.setup;
  const runs = bench.runs.map((run): RunComparison | undefined => {
    const { cut, factors = {}, index } = run;
    if (run.role === "excluded") return undefined;
    if ("fit" in model) return model.fit.runs[index];
    if ("law" in model)
      return compare(bench, run, { law: typeof model.law === "function" ? model.law({ cut, factors }) : model.law });
    if ("material" in model) {
      warnings.push(...obliqueWarnings(model.material, tool, cut));
      return compare(bench, run, { law: obliqueLaw(model.material, tool), cut: { ...cut, rpm: run.rpm } });
    }
    const source = narrowed(
      { set: { simulated: false, ...model.set, name: model.name }, lawKey: model.lawKey, factors },
      cut,
    );
    const { set } = source;
    const describe = ({ shape, diameter, flutes, helix = 0, rake = 0 }: typeof tool): Words =>
      say`${shape}, ${quantity(diameter, "mm", 4)}, ${flutes} flutes, helix ${helix}°, rake ${rake}°`;
    warnings.push(...setWarnings(source, tool, rangeReasons(set.range, tool, cut), describe));
    const setUp = model.sameSetUp?.includes(index) && {
      tool: { ...tool, runout: set.tool.runout },
      ringing: set.ringing ?? bench.ringing,
    };
    return compare(bench, run, { law: lawOfSource(source, tool), known: knownAxes(set, tool, cut, factors), ...setUp });
  });
  return { runs, warnings: warnings.filter(({ code }, i) => warnings.findIndex((other) => other.code === code) === i) };
}

function allowancesOf({ tool, ringing }: Bench, model: Model): ValidatedModel["allowsFor"] {
  const own = "set" in model && model.sameSetUp?.length ? model.set : undefined;
  const isCurve = "curves" in model;
  return [
    ...(!isCurve && (own?.tool ?? tool).runout ? (["runout"] as const) : []),
    ...((own?.ringing ?? ringing) && !(isCurve && model.curves.every(({ response }) => response === false))
      ? (["ringing"] as const)
      : []),
  ];
}

/** θ at the start of a run's measured revolution: where the first law puts it, or else the linear law that suits the run. */
function phaseOfRun(bench: Bench, run: Observation, byLaws: (RunComparison | undefined)[]): number {
  const known = byLaws.find((comparison) => comparison?.revolution)?.revolution;
  if (known) return known.phase ?? 0;
  const { setup, ringing } = bench;
  const { coefficients } = fitWaveform(new Problem({ setup, runs: [run], ringing, weighing: LEAST_SQUARES }), {});
  return compare(bench, run, { law: lawOf(coefficients, setup) }).revolution?.phase ?? 0;
}

/** The same revolution, with θ = `phase` at the measurement's start. */
function turnedTo(revolution: NonNullable<RunComparison["revolution"]>, phase: number): RunComparison["revolution"] {
  const { angles, axes, phase: own = 0 } = revolution;
  const [count, step] = [angles.length, 360 / angles.length];
  const steps = Math.floor(phase / step) - Math.floor(own / step);
  const turned = (forces: number[]): number[] => forces.map((_, i) => forces[(i - steps + 4 * count) % count]);
  return {
    phase,
    angles: angles.map((_, i) => phase + (i - Math.floor(phase / step)) * step),
    axes: perAxis(
      (axis) => axes[axis] && { measured: turned(axes[axis].measured), predicted: turned(axes[axis].predicted) },
    ),
  };
}

function silence({ mean }: Observation): RunComparison {
  const none = (): PerAxis<null> => [null, null, null];
  return {
    ...{ mean, predictedMean: none(), meanError: none(), meanVectorError: null },
    ...{ peak: none(), predictedPeak: none(), peakError: none(), nrmse: none(), revolution: null },
  };
}

export interface ValidationOptions {
  /** Called often, with the share of the work that is done. It may throw, to end the work. */
  onProgress?(fraction: number): void;
  /** Hears of a model that cannot be laid over these runs, which is then compared with none. Default: that throws. */
  onRefused?(model: Model, error: InputError): void;
}

/**
 * Lays the study's own typed coefficients and these models over its runs, and says which is best. `analyses` are as for
 * `calibrate`. Every model meets the runs with the study's tool and axes, and through the ringing that it states.
 */
export function validate(
  stated: Study,
  analyses: readonly (RunAnalysis | null)[] = [],
  given: Model[] = [],
  { onProgress, onRefused }: ValidationOptions = {},
): Validation {
  const models: Model[] = [typedModel(stated) ?? [], given].flat();
  if (models.length === 0)
    throw new InputError(
      'There is no model to validate. Give the study "coefficients", or name a saved set, cutting data or a curve.',
    );
  const study = withWearFilled(withoutParts(stated)).study;
  const setup = setupOf(study);
  const runs = observeRuns(study, setup, inFixedAxes(study, analyses));
  const used = runs.filter(({ role }) => role !== "excluded");
  if (used.length === 0 && stated.runs.some(({ program }) => program))
    throw new InputError(
      "Models are ranked on straight cuts. To lay one over a part, use Part, or `millforce program`.",
    );
  if (used.length === 0) throw new InputError("Every run is excluded. Tick at least one.");
  const fit = models.find((model) => "fit" in model)?.fit;
  if (fit && fit.runs.length !== runs.length) throw new InputError("The fit is of another study. Give it as a set.");
  const { ringing: asked } = study.fit ?? {};
  let steps = 0;
  const bench: Bench = {
    ...{ setup, runs, tool: fit?.tool ?? study.tool },
    ringing: fit?.ringing ?? (asked && asked.source !== "fitted" ? asked : null),
    onStep: () => onProgress?.(Math.min(1, steps++ / (used.length * models.length))),
  };
  const laid = models.map((model): Laid => {
    if (!onRefused) return about(model.name, () => lay(bench, model));
    try {
      return lay(bench, model);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      onRefused(model, error);
      return { runs: [], warnings: [] };
    }
  });
  const ofLaws = laid.filter((_, m) => !("curves" in models[m]));
  const phases = runs.map((run, i) =>
    laid.some((each) => each.runs[i]?.revolution)
      ? phaseOfRun(
          bench,
          run,
          ofLaws.map((each) => each.runs[i]),
        )
      : 0,
  );
  // Equal flutes look alike, so a phase is known only to within one of them.
  const period = study.tool.pitch ? 360 : 360 / study.tool.flutes;
  const withinPeriod = (angle: number): number => angle - period * Math.floor((angle + 0.5) / period);

  const validated = models.map((model, m): ValidatedModel => {
    const own = runs.map((run, i): ModelRun => {
      const comparison = laid[m].runs[i];
      const { revolution, mean, predictedMean, meanError, meanVectorError, peak, predictedPeak, peakError, nrmse } =
        comparison ?? silence(run);
      const phase = "curves" in model && revolution ? withinPeriod((revolution.phase ?? 0) - phases[i]) : undefined;
      return {
        name: run.name,
        fitted:
          comparison !== undefined &&
          (model.fittedOn?.includes(i) ?? ("fit" in model && model.fit.runs[i].role === "fit")),
        error: comparison ? errorOf(comparison) : null,
        ...{ mean, predictedMean, meanError, meanVectorError, peak, predictedPeak, peakError, nrmse },
        ...(phase !== undefined && { phase }),
        ...(comparison?.torque && { torque: { ...comparison.torque, revolution: undefined } }),
        ...(comparison?.reading && { reading: comparison.reading }),
        revolution: revolution && turnedTo(revolution, phases[i]),
      };
    });
    return {
      name: model.name,
      runs: own,
      overall: overallOf(own),
      allowsFor: allowancesOf(bench, model),
      isRanked: laid[m].isRanked ?? true,
      warnings: laid[m].warnings,
    };
  });
  const scatters = scatterOf(runs);
  const ranking = rank(validated, scatters);
  const unfitted =
    "The study asks for the ringing to be fitted, and nothing is fitted here, so no model passes through it.";
  return {
    runs: runs.map(({ name, role, cut }, i) => ({ name, role, cut, scatter: jointScatter([scatters[i]]) })),
    models: validated,
    ranking,
    summary: summaryOf({ models: validated, ranking }),
    warnings: [
      ...mergeRepeats(used.map(({ name, index, analysis }) => ({ name, index, warnings: analysis?.warnings ?? [] }))),
      ...(asked?.source === "fitted" && !fit && !models.every((model) => "set" in model && model.sameSetUp?.length)
        ? [warning("ringing-unknown", unfitted)]
        : []),
    ],
  };
}
