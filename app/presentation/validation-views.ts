// Several models beside one another, for the screen, the report and the command line alike.
import type { ModelRun, ValidatedModel, Validation } from "../../calibration/validation/result.js";
import { type Warning, warningAbout } from "../../calibration/warnings.js";
import type { StudyValidation } from "../contract/validation.js";
import type { TableSpec } from "./calibration-tables.js";
import { formatFixed } from "./numbers.js";
import { AXIS_LABELS, type PlotColor, type PlotSpec, type Series } from "./plot.js";

/** The measurement is in ink, and the strips tell the axes apart. */
const MODEL_COLORS: PlotColor[] = ["indigo", "amber", "purple", "danger", "z", "x", "y"];
const lookOf = (model: number): Pick<Series, "color" | "marker"> => ({
  color: MODEL_COLORS[model % MODEL_COLORS.length],
  marker: model,
});

const isCompared = ({ error }: ModelRun): boolean => error !== null;
const labelOf = ({ name }: ValidatedModel, { fitted }: ModelRun): string => (fitted ? `${name} (fitted here)` : name);

/** Every model over one run's measured revolution, or less it, with a strip for each axis. Null for typed means. */
export function modelsPlot(
  { models, runs }: Validation,
  run: number,
  { residual = false, simulated = false } = {},
): PlotSpec | null {
  const drawn = models.flatMap((model, m) => {
    const { revolution } = model.runs[run];
    return revolution ? { ...revolution, label: labelOf(model, model.runs[run]), look: lookOf(m) } : [];
  });
  const axes = [0, 1, 2].filter((axis) => drawn.some((each) => each.axes[axis]));
  if (axes.length === 0) return null;
  const series = axes.flatMap((axis, lane) => {
    const own = drawn.flatMap(({ angles: x, axes: all, ...rest }) => (all[axis] ? { x, ...all[axis], ...rest } : []));
    const named = (label: string): Pick<Series, "label" | "lane" | "unlisted"> => ({
      label: `${AXIS_LABELS[axis]}, ${label}`,
      lane,
      unlisted: true,
    });
    const predicted = own.map(({ x, measured, predicted: y, label, look }): Series => ({
      ...{ ...named(label), ...look, kind: "dashed", x },
      y: residual ? y.map((force, i) => force - measured[i]) : y,
    }));
    return residual
      ? predicted
      : [{ ...named("measured"), kind: "line", color: "ink", x: own[0].x, y: own[0].measured } as const, ...predicted];
  });
  const keys = drawn.map(({ label, look }): Series => ({ label, ...look, kind: "dashed", x: [], y: [] }));
  const y = { label: residual ? "Model less measurement" : "Force", unit: "N" };
  return {
    title: `${residual ? `${y.label}: ` : ""}${runs[run].name}${simulated ? " (simulated)" : ""}`,
    x: { label: "Cutter angle θ", unit: "°", min: 0, max: 360, step: 45 },
    y,
    lanes: axes.map((axis) => ({ label: AXIS_LABELS[axis], unit: "N" })),
    series: [
      ...(residual ? [] : [{ label: "Measured", kind: "line", color: "ink", x: [], y: [] } as const]),
      ...keys,
      ...series,
    ],
  };
}

/** Every model's mean forces against the measured ones, of all runs and axes. */
export function modelMeansPlot({ models }: Validation, simulated = false): PlotSpec {
  const series = models.flatMap(({ name, runs }, m) =>
    [false, true].flatMap((fitted): Series[] => {
      const pairs = runs.flatMap(({ mean, predictedMean, ...run }) =>
        run.fitted === fitted
          ? mean.flatMap((force, axis) =>
              force === null || predictedMean[axis] === null ? [] : [[force, predictedMean[axis]]],
            )
          : [],
      );
      const [x, y] = [0, 1].map((side) => pairs.map((pair) => pair[side]));
      return pairs.length > 0
        ? [
            {
              label: fitted ? `${name} (fitted here)` : name,
              kind: fitted ? "points" : "hollow-points",
              ...lookOf(m),
              x,
              y,
            },
          ]
        : [];
    }),
  );
  const forces = series.flatMap(({ x }) => Array.from(x));
  const ends = [Math.min(0, ...forces), Math.max(0, ...forces)];
  return {
    title: `Predicted against measured mean force${simulated ? " (simulated)" : ""}`,
    x: { label: "Measured", unit: "N" },
    y: { label: "Predicted", unit: "N" },
    series: [...series, { label: "Equal", kind: "line", color: "muted", x: ends, y: ends }],
  };
}

export interface ModelRow {
  model: number;
  /** Undefined for all its runs together. */
  run?: number;
}

/** Each model's errors: first over all its runs, the best first, and then run by run. */
export function modelTable({ models, runs, ranking }: Validation): TableSpec<ModelRow> {
  const order = [...new Set([...(ranking?.order ?? []), ...models.keys()])];
  const figuresOf = ({ model, run }: ModelRow): ValidatedModel["overall"] | ModelRun =>
    run === undefined ? models[model].overall : models[model].runs[run];
  const fitted = ({ model, run }: ModelRow): string => {
    const { overall } = models[model];
    if (run !== undefined) return models[model].runs[run].fitted ? "yes" : "no";
    return overall.testRuns < overall.runs ? `${overall.runs - overall.testRuns} of ${overall.runs}` : "no";
  };
  const all = models.flatMap((model) => model.runs);
  type Column = TableSpec<ModelRow>["columns"][number];
  const perAxis = (key: "nrmse" | "peakError", header: string, unit: string): Column[] =>
    AXIS_LABELS.flatMap((label, axis) =>
      all.some((run) => run[key][axis] !== null)
        ? {
            header: `${label} ${header}`,
            unit,
            decimals: unit ? 1 : 3,
            value: (row: ModelRow) => figuresOf(row)[key][axis],
          }
        : [],
    );
  const runOf = ({ model, run }: ModelRow): ModelRun | undefined =>
    run === undefined ? undefined : models[model].runs[run];
  const optional = (header: string, unit: string, of: (run: ModelRun) => number | null | undefined): Column[] =>
    all.some((run) => of(run) !== undefined)
      ? [{ header, unit, decimals: 1, value: (row) => [runOf(row) ?? []].flat().map(of).at(0) }]
      : [];
  const columns: Column[] = [
    {
      header: "Run",
      value: ({ model, run }) => (run === undefined ? `Mean of ${models[model].overall.runs}` : runs[run].name),
    },
    { header: "Model", value: ({ model }) => models[model].name },
    { header: "Fitted on it", value: fitted },
    { header: "Error", unit: "%", decimals: 1, value: (row) => figuresOf(row).error },
    { header: "Mean error", unit: "%", decimals: 1, value: (row) => figuresOf(row).meanVectorError },
    ...perAxis("nrmse", "nrmse", ""),
    ...perAxis("peakError", "peak", "%"),
    ...optional("Mean torque", "%", ({ torque }) => torque?.meanError),
    ...optional("Phase", "°", ({ phase }) => phase),
  ];
  const byRun = runs.flatMap((_, run) =>
    order.flatMap((model) => (isCompared(models[model].runs[run]) ? { model, run } : [])),
  );
  const overall =
    new Set(byRun.map(({ run }) => run)).size > 1
      ? order.flatMap((model) => (models[model].overall.runs > 0 ? { model } : []))
      : [];
  return { title: "Errors of the models", columns, rows: [...overall, ...byRun] };
}

/** How each curve was read and turned, for one run. */
export function describeCurves({ models }: Validation, run: number): string[] {
  return models.flatMap(
    ({
      name,
      runs: {
        [run]: { reading, phase },
      },
    }) => {
      const turned = phase === undefined ? "" : ` Its angle of ${formatFixed(phase, 1)}° was laid on θ = 0.`;
      return reading ? `"${name}" is ${reading}.${turned}` : [];
    },
  );
}

export const ERRORS_MEAN =
  "Error is the RMS length of the force's error through a revolution, over that of the force. Mean error is the same for " +
  "the mean force. Peak errors are model less measurement, and their mean is of their sizes. Each model is turned to " +
  "the angle at which it best meets each run, and nothing else of it is fitted.";

/** The models' warnings, each saying whose it is. */
export function modelWarnings({ models, refused = [] }: StudyValidation): (Warning & { model: string })[] {
  return [...refused.map(({ name, warning }) => ({ name, warnings: [warning] })), ...models].flatMap(
    ({ name, warnings }) =>
      warnings.map((each) => ({
        ...(each.message.includes(`"${name}"`) ? each : warningAbout(name, each)),
        model: name,
      })),
  );
}
