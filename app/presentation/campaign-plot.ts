// One chart of anything against anything: a coefficient or an outcome against a condition, coloured by another.
import { coefficientAt } from "../../calibration/fit/campaign/functions.js";
import { compareLevels, nameOfGroup } from "../../calibration/fit/campaign/levels.js";
import type { Calibration, Interval } from "../../calibration/fit/result.js";
import { groupBy } from "../../calibration/group-by.js";
import { InputError } from "../../calibration/input-error.js";
import { type Level, PASS, WEAR } from "../../calibration/model/factors.js";
import { COEFFICIENT_NAMES, type CoefficientName } from "../../calibration/model/force-law.js";
import { EDGE, SPEED, variablesOf } from "../../calibration/model/law-terms.js";
import { meanOf } from "../../calibration/signal/statistics.js";
import { keysOf } from "./calibration-plots.js";
import { unitOfCoefficient } from "./calibration-tables.js";
import { formatNumber } from "./numbers.js";
import { OTHER_COLORS, type PlotSpec, type Series } from "./plot.js";
import {
  type Condition,
  countLevels,
  RUN_NUMBER,
  type Outcome,
  OUTCOMES,
  sharedLevel,
  varyingAmong,
} from "./run-quantities.js";
import { groupsOf, type Tidied } from "./tidy-table.js";

export type Charted = Tidied & Pick<Calibration, "levels">;

/** By name. */
export interface ChartChoice {
  y: string;
  x: string;
  colour?: string;
}

/** More could not be told apart. */
const MOST_COLOURS = 10;
const ALONG_EDGE: Condition = { name: EDGE, label: "Place along the edge κ", unit: "°", of: () => undefined };

/** What each part of a chart of these runs may be. */
export function chartOptions(
  result: Charted,
): Record<"x" | "colour", Condition[]> & { y: Pick<Outcome, "name" | "label" | "unit">[] } {
  const { runs, model } = result;
  const varying = varyingAmong(runs);
  const coefficients = COEFFICIENT_NAMES.map((name) => ({ name, label: name, unit: unitOfCoefficient(name) }));
  return {
    y: [...coefficients, ...OUTCOMES.filter(({ measured }) => runs.some((run) => measured(run) !== null))],
    x: [...varying, ...(variablesOf(model.terms).some(({ name }) => name === EDGE) ? [ALONG_EDGE] : []), RUN_NUMBER],
    colour: varying.filter((each) => countLevels(each, runs) <= MOST_COLOURS),
  };
}

/** The charts that the fit asks for: one for each variable, or else for each thing that it groups by. The likeliest is first. */
export function usualCharts(result: Charted): ChartChoice[] {
  const { x, colour } = chartOptions(result);
  const has =
    (options: Condition[]) =>
    (name: string): boolean =>
      options.some((each) => each.name === name);
  const grouping = Object.keys(result.groups?.[0].factors ?? {}).map((name) =>
    name === "run" ? RUN_NUMBER.name : name,
  );
  const isNumeric = (name: string): boolean => x.some((each) => each.name === name && each.unit !== undefined);
  const variables = variablesOf(result.model.terms).map(({ name }) => name);
  const ofGroups = [...(grouping.includes(PASS) ? [WEAR] : []), ...grouping.filter(isNumeric), ...grouping].filter(
    has(x),
  );
  const unasked = x.map(({ name }) => name).filter((name) => name !== "feed");
  const along =
    variables.length > 0 ? variables.filter(has(x)) : ofGroups.length > 0 ? ofGroups.slice(0, 1) : unasked.slice(0, 1);
  return along.map((name) => ({
    y: [WEAR, PASS].includes(name) ? "Kte" : "Ktc",
    x: name,
    colour: [
      ...grouping,
      ...(result.groups ? [] : colour.flatMap((each) => (each.unit === undefined ? each.name : []))),
    ].find((other) => other !== name && other !== PASS && has(colour)(other)),
  }));
}

interface Point {
  x: Level;
  y: number;
  interval?: Interval | null;
  colour: string;
  /** The run that a click opens. */
  run?: number;
  hollow?: boolean;
}

/** Each curve is a list of points. */
type Marks = { points: Point[]; curves: Point[][] };
type ColourOf = (places: number[]) => string;

function ofCoefficient(result: Charted, name: CoefficientName, x: Condition, colourOf: ColourOf): Marks {
  const { runs } = result;
  const variable = x.name === "rpm" ? SPEED : x.name;
  const varies = ({ model }: Pick<Charted, "model"> | { model?: undefined }): boolean =>
    variablesOf(model?.terms).some((each) => each.name === variable);
  const cells = varies(result) && result.levels ? result.levels : (result.groups ?? []);
  const points = cells.flatMap(({ runs: places, coefficients, intervals }): Point[] => {
    const [at, y] = [sharedLevel(x, runs, places), coefficients[name]];
    const hollow = x.name === WEAR && places.some((i) => runs[i].interpolated);
    return at === undefined || y === null
      ? []
      : [{ x: at, y, interval: intervals[name], colour: colourOf(places), run: places[0], hollow }];
  });
  const own = groupsOf(result).filter((group) => group.model && varies({ model: group.model }));
  const fits = own.length > 0 ? own : varies(result) ? [{ ...result, factors: {}, runs: [...runs.keys()] }] : [];
  const curves = fits.map((fit) => {
    const fitted = fit.runs.filter((i) => runs[i].role === "fit");
    const cut = fitted.map((i) => Number(x.of(runs[i], i))).filter(Number.isFinite);
    const edge = variablesOf(fit.model?.terms).find((each) => each.name === EDGE)?.range;
    const [low, high] = x === ALONG_EDGE && edge ? edge : [Math.min(...cut), Math.max(...cut)];
    const perRpm = x.name === "rpm" ? runs[fitted[0]].cuttingSpeed / runs[fitted[0]].cut.rpm : 1;
    return Array.from({ length: 41 }, (_, i): Point => {
      const at = low + ((high - low) * i) / 40;
      const { value, interval } = coefficientAt(fit, name, { [variable]: at * perRpm });
      return {
        x: at,
        y: value ?? NaN,
        interval,
        colour: colourOf(fit.runs) || (fits.length > 1 ? nameOfGroup(fit.factors) : ""),
      };
    });
  });
  return { points, curves };
}

/** The curve runs through the model's average for the runs at each place. */
function ofOutcome({ runs }: Charted, outcome: Outcome, x: Condition, colourOf: ColourOf): Marks {
  const points = runs.flatMap((run, i): (Point & { run: number })[] => {
    const [at, y] = [x.of(run, i), outcome.measured(run)];
    const hollow = x.name === WEAR && run.interpolated !== undefined;
    return at === undefined || y === null || run.role === "excluded"
      ? []
      : [{ x: at, y, colour: colourOf([i]), run: i, hollow }];
  });
  const fitted = points.filter(({ run }) => runs[run].role === "fit");
  const curves = [...groupBy(fitted, ({ colour }) => colour).values()].map((own) =>
    [...groupBy(own, (point) => String(point.x).toLowerCase()).values()]
      .map((alike): Point => {
        const average = (pick: (run: Charted["runs"][number]) => number | null | undefined): number =>
          meanOf(alike.map(({ run }) => pick(runs[run]) ?? NaN));
        const interval: Interval = [
          average((run) => outcome.interval?.(run)?.[0]),
          average((run) => outcome.interval?.(run)?.[1]),
        ];
        return { x: alike[0].x, y: average(outcome.predicted), interval, colour: alike[0].colour };
      })
      .sort((a, b) => compareLevels(a.x, b.x)),
  );
  return { points, curves };
}

function chosen<Option extends { name: string }>(options: Option[], name: string, part: string): Option {
  const found = options.find((each) => each.name === name);
  if (found) return found;
  const names = options.map((each) => each.name).join(", ") || "nothing";
  throw new InputError(`"${name}" cannot be the chart's ${part}. With these runs, it may be ${names}.`);
}

/** It has no series where a coefficient was fitted neither for each value of x, nor as a function of it. */
export function campaignPlot(result: Charted, choice: ChartChoice): PlotSpec {
  const options = chartOptions(result);
  const [y, x] = [chosen(options.y, choice.y, "y"), chosen(options.x, choice.x, "x")];
  const by = choice.colour === undefined ? undefined : chosen(options.colour, choice.colour, "colour");
  const spellings = new Map<string, Level>();
  const labelOf = (level: Level): string =>
    typeof level === "string" ? level : [by?.label, formatNumber(level), by?.unit].filter(Boolean).join(" ");
  const colourOf: ColourOf = (places) => {
    const level =
      by && (places.length > 1 ? sharedLevel(by, result.runs, places) : by.of(result.runs[places[0]], places[0]));
    if (level === undefined) return "";
    const key = labelOf(level).toLowerCase();
    spellings.set(key, spellings.get(key) ?? level);
    return labelOf(spellings.get(key) ?? level);
  };
  const outcome = OUTCOMES.find(({ name }) => name === y.name);
  const marks = outcome
    ? ofOutcome(result, outcome, x, colourOf)
    : ofCoefficient(result, y.name as CoefficientName, x, colourOf);

  const all = [...marks.points, ...marks.curves.flat()];
  const levelOfColour = (colour: string): Level => spellings.get(colour.toLowerCase()) ?? colour;
  const colours = [...new Set(all.map(({ colour }) => colour))].sort((a, b) =>
    compareLevels(levelOfColour(a), levelOfColour(b)),
  );
  const texts = new Map(all.map((point) => [String(point.x).toLowerCase(), String(point.x)]));
  const categories = x.unit === undefined ? [...texts.values()].sort(compareLevels) : undefined;
  const placeOf = ({ x: at, colour }: Point): number =>
    categories
      ? categories.findIndex((each) => each.toLowerCase() === String(at).toLowerCase()) +
        (0.5 * (colours.indexOf(colour) - (colours.length - 1) / 2)) / colours.length
      : typeof at === "number"
        ? at
        : NaN;
  const seriesOf = (kind: Series["kind"], what: string, points: Point[]): Series[] => {
    if (points.length === 0) return [];
    const c = colours.indexOf(points[0].colour);
    const [low, high] = [0, 1].map((end) => points.map(({ interval }) => interval?.[end] ?? NaN));
    const hasInterval = low.some(Number.isFinite);
    if (kind === "band" && !hasInterval) return [];
    return [
      {
        label: [points[0].colour || (colours.length > 1 ? "Others" : y.label), what].filter(Boolean).join(", "),
        kind,
        color: OTHER_COLORS[c % OTHER_COLORS.length],
        x: points.map(placeOf),
        y: kind === "band" ? high : points.map((point) => point.y),
        ...(kind === "band" && { low }),
        ...(kind.endsWith("points") && {
          marker: c,
          runs: points.map(({ run }) => run),
          ...(hasInterval && { low, high }),
        }),
      },
    ];
  };
  const drawn = colours.flatMap((colour) => {
    const points = marks.points.filter((point) => point.colour === colour);
    const curves = categories ? [] : marks.curves.filter((curve) => curve[0]?.colour === colour);
    return [
      ...seriesOf(
        "points",
        "",
        points.filter(({ hollow }) => !hollow),
      ),
      ...seriesOf(
        "hollow-points",
        `${WEAR} interpolated`,
        points.filter(({ hollow }) => hollow),
      ),
      ...curves.flatMap((curve) => [...seriesOf("line", "model", curve), ...seriesOf("band", "95 % band", curve)]),
    ].map((each, i) => ({ ...each, unlisted: i > 0 }));
  });
  const keys = { "hollow-points": `${WEAR} interpolated`, line: "Model", band: "95 % band" };
  const along =
    /^[A-Z][a-z]/.test(x.label) && x.label !== x.name ? x.label[0].toLowerCase() + x.label.slice(1) : x.label;
  return {
    title: `${y.label} against ${along}${result.simulated ? ", simulated" : ""}`,
    x: {
      label: x.label,
      unit: x.unit ?? "",
      ...(categories && { categories, min: -0.5, max: categories.length - 0.5 }),
    },
    y: { label: y.label, unit: y.unit },
    series: [
      ...drawn,
      ...keysOf(
        drawn.filter(({ unlisted }) => unlisted),
        keys,
      ),
    ],
  };
}
