// "Does the coolant matter?": the ratio of each coefficient, one test, and what else changed along with the factor.
import { groupBy } from "../../group-by.js";
import { factorNames, type Level, PASS, TOTALS, WEAR } from "../../model/factors.js";
import { COEFFICIENT_NAMES, type CoefficientName } from "../../model/force-law.js";
import { sum } from "../../numbers.js";
import { rounded } from "../../phrase.js";
import { meanOf, varianceOf } from "../../signal/statistics.js";
import { listed } from "../../verdict.js";
import { leastBy } from "../least-squares.js";
import { meanGradientOf } from "../observation.js";
import type { CalibratedRun, Calibration, Cell, Difference, Interval, Ratio } from "../result.js";
import { testFactor } from "./factor-test.js";
import { compareLevels, CONDITION_NAMES, nameOfLevel, keyOf, ORDER, RUN, valueOf } from "./levels.js";

type Estimated = Pick<Cell, "coefficients" | "intervals">;

/** The average of these fits' coefficient, with half its interval, which is NaN if one of them has none. */
function averaged(fits: Estimated[], name: CoefficientName): { value: number; half: number } {
  const halves = fits.map(({ intervals: { [name]: ends } }) => (ends ? (ends[1] - ends[0]) / 2 : NaN));
  return {
    value: meanOf(fits.map(({ coefficients }) => coefficients[name] ?? NaN)),
    half: Math.sqrt(sum(halves.map((half) => half * half))) / fits.length,
  };
}

/** Fieller's interval, for fits that share no run. There is none where the divisor could be zero. */
export function ratioOf(
  over: Estimated[],
  under: Estimated[],
  name: CoefficientName,
): Pick<Ratio, "ratio" | "interval"> {
  const [a, b] = [averaged(over, name), averaged(under, name)];
  const room = b.value ** 2 - b.half ** 2;
  const reach = Math.sqrt((a.value * b.half) ** 2 + room * a.half ** 2);
  const interval: Interval = [(a.value * b.value - reach) / room, (a.value * b.value + reach) / room];
  return {
    ratio: Number.isFinite(a.value / b.value) ? a.value / b.value : null,
    interval: room > 0 && Number.isFinite(reach) ? interval : null,
  };
}

/** The share of the variance of these values that lies between the runs' classes, beyond what chance would put there. */
function explained(columns: number[][], classes: string[]): number {
  const members = [...groupBy([...classes.keys()], (i) => classes[i]).values()];
  const within = (values: number[]): number =>
    sum(members.map((own) => own.length * varianceOf(own.map((i) => values[i]))));
  const whole = sum(columns.map((values) => values.length * varianceOf(values)));
  const spare = classes.length - members.length;
  return whole > 0 && spare > 0 ? 1 - sum(columns.map(within)) / spare / (whole / (classes.length - 1)) : 0;
}

/** These follow the order of the cuts by their nature. */
const OF_ORDER = [RUN, PASS, WEAR, ...TOTALS];

/** Whatever accounts for over half of a factor's changes, or the other way round. */
function confounders(factor: string, runs: CalibratedRun[]): string[] {
  const own = runs.map((run) => keyOf(run, [factor]));
  const marks = [...new Set(own)].map((key) => own.map((each) => Number(each === key)));
  const others = [...new Set([...CONDITION_NAMES, ...factorNames(runs)])].filter(
    (name) => name !== factor && !OF_ORDER.includes(name),
  );
  const tied = others.filter((name) => {
    const values = runs.map((run) => valueOf(run, name));
    const classes = runs.map((run) => keyOf(run, [name]));
    const isNumeric = values.every((value) => typeof value === "number");
    return explained(marks, classes) > 0.5 || (isNumeric && new Set(values).size > 1 && explained([values], own) > 0.5);
  });
  return [...tied, ...(!OF_ORDER.includes(factor) && explained([[...runs.keys()]], own) > 0.5 ? [ORDER] : [])];
}

function describeChance(p: number): string {
  return p < 0.001 ? "p < 0.001" : `p = ${rounded(p, 2)}`;
}

/** The test's answer, and the ratio that is surest to differ from 1. `between` names the two that a ratio compares. */
export function describeDifference(
  subject: string,
  p: number | null,
  ratios: Ratio[],
  between: (ratio: Ratio) => [string, string],
): string {
  const sureness = ({ ratio, interval }: Ratio): number =>
    ratio !== null && interval ? Math.abs(ratio - 1) / (interval[1] - interval[0]) : 0;
  const matters = p !== null && p < 0.05;
  const known = ratios.filter(
    ({ ratio, coefficient }) => ratio !== null && (matters || p === null || coefficient === "Ktc"),
  );
  const tangential = known.filter((each) => each.coefficient.startsWith("Kt") && (!matters || sureness(each) > 0.5));
  const shown = leastBy(tangential.length > 0 ? tangential : known, (each) => -sureness(each)) as Ratio | undefined;
  const answer =
    p === null
      ? `${shown ? "That" : subject} cannot be tested: too few independent runs are to spare.`
      : `${subject} ${matters ? "matters" : "shows no effect beyond the scatter between runs"} (${describeChance(p)}).`;
  if (!shown) return answer;
  const [level, first] = between(shown);
  const isNarrow = shown.interval !== null && shown.interval[1] - shown.interval[0] < 0.02;
  const times = (value: number | null): string => (value ?? NaN).toFixed(isNarrow ? 3 : 2);
  const interval = shown.interval ? ` (95 %: ${shown.interval.map(times).join(" to ")})` : "";
  const finding = `With ${level}, ${shown.coefficient} is ${times(shown.ratio)} times that with ${first}${interval}.`;
  return p === null ? `${finding} ${answer}` : `${answer} ${finding}`;
}

export function describeConfounding({ factor, confoundedWith }: Pick<Difference, "factor" | "confoundedWith">): string {
  const others = listed(confoundedWith.map((name) => (name === ORDER ? "the order of the runs" : `the ${name}`)));
  return others && `The ${factor} changed along with ${others}, so a difference may be due to either.`;
}

/** `groups` are those that were fitted. A ratio averages over the other factors' levels that both of its own have. */
export function differencesAmong(whole: Calibration, groups: Cell[], names: string[]): Difference[] {
  const setup = { tool: whole.tool, conventions: whole.conventions, terms: whole.model.terms };
  const runs = groups
    .flatMap((group) => group.runs)
    .sort((a, b) => a - b)
    .map((i) => whole.runs[i])
    // A part has no one mean force, and its stretches are no independent runs.
    .filter(({ role, part }) => role === "fit" && !part);
  const gradients = runs.map(({ cut, factors }) => meanGradientOf(setup, cut, factors));
  return names.flatMap((factor): Difference[] => {
    const others = names.filter((name) => name !== factor);
    const keyIn = ({ runs: [first] }: Cell, some: string[]): string => keyOf(whole.runs[first], some);
    const levels = [...groupBy(groups, (group) => keyIn(group, [factor])).values()].sort((a, b) =>
      compareLevels(a[0].factors[factor], b[0].factors[factor]),
    );
    if (levels.length < 2 || factor === RUN) return [];
    const levelIn = ([group]: Cell[]): Level => group.factors[factor];
    const beside = (some: Cell[], partners: Cell[]): Cell[] =>
      some.filter((group) => partners.some((other) => keyIn(other, others) === keyIn(group, others)));
    const ratios = levels.slice(1).flatMap((own) =>
      COEFFICIENT_NAMES.map((coefficient) => ({
        level: levelIn(own),
        coefficient,
        ...ratioOf(beside(own, levels[0]), beside(levels[0], own), coefficient),
      })),
    );
    const p = testFactor(
      runs.map((run, i) => ({
        mean: run.mean,
        meanGradient: gradients[i],
        apart: keyOf(run, names),
        together: keyOf(run, others),
      })),
    );
    const found = {
      factor,
      p,
      first: levelIn(levels[0]),
      ratios,
      confoundedWith: levels.length < runs.length ? confounders(factor, runs) : [],
    };
    const between = ({ level }: Ratio): [string, string] => [
      nameOfLevel(factor, level),
      nameOfLevel(factor, found.first),
    ];
    const summary = [describeDifference(`The ${factor}`, p, ratios, between), describeConfounding(found)];
    return [{ ...found, summary: summary.filter(Boolean).join(" ") }];
  });
}
