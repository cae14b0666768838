// Whatever else a run was cut under, by name: coolant, coating, hardness, flank wear.
import { z } from "zod";
import { groupBy } from "../group-by.js";
import { significant } from "../numbers.js";

export const factorsSchema = z
  .record(z.string().trim().min(1).max(60), z.union([z.string().max(200), z.number()]))
  .describe('Any names, each with a text or a number, as in {"coolant": "dry", "VB": 0.12}');
/** A factor that was not measured for a run is absent. */
export type Factors = z.infer<typeof factorsSchema>;
export type Level = Factors[string];

/** The width of the flank wear land, mm. It is measured only now and then. */
export const WEAR = "VB";
/** Counts the passes of a tool-life series from 1. */
export const PASS = "pass";
/** Tells tools of one geometry apart. A fresh tool or a turned insert gets another value, and starts from zero. */
export const TOOL = "tool";
/** How far a tool has been fed through the material by the end of a run, m. It is added up, unless a run gives it. */
export const CUT_LENGTH = "cut length";
/** The same in minutes. */
export const CUTTING_TIME = "cutting time";
export const TOTALS = [CUT_LENGTH, CUTTING_TIME];

const UNITS = new Map([
  [WEAR, "mm"],
  [CUT_LENGTH, "m"],
  [CUTTING_TIME, "min"],
]);

/** Empty for a user's own factor, whose unit is a part of its name. */
export const unitOfFactor = (name: string): string => UNITS.get(name) ?? "";

interface Factored {
  factors?: Factors;
}

/** Safe for any name, "constructor" too. */
export function levelOf({ factors = {} }: Factored, name: string): Level | undefined {
  return Object.hasOwn(factors, name) ? factors[name] : undefined;
}

export function numberOf(run: Factored, name: string): number | undefined {
  const level = levelOf(run, name);
  return typeof level === "number" ? level : undefined;
}

/** In the order in which they first appear. */
export function factorNames(runs: readonly Factored[]): string[] {
  return [...new Set(runs.flatMap(({ factors = {} }) => Object.keys(factors)))];
}

/** What to set, by name. Undefined takes a factor away. */
export type FactorChange = Record<string, Level | undefined>;

/** Undefined where none is left. */
export function changedFactors(factors: Factors | undefined, change: FactorChange = {}): Factors | undefined {
  const kept = Object.entries({ ...factors, ...change }).filter(([, level]) => level !== undefined);
  return kept.length > 0 ? (Object.fromEntries(kept) as Factors) : undefined;
}

export function withoutFactors(factors: Factors | undefined, names: readonly string[]): Factors | undefined {
  return changedFactors(factors, Object.fromEntries(names.map((name) => [name, undefined])));
}

const grouped = (places: number[], keyOf: (place: number) => unknown): number[][] => [
  ...groupBy(places, keyOf).values(),
];

/**
 * The places of the runs that one tool cut, for each tool, in the order of cutting. All runs are taken to have one
 * geometry, and the factor `tool` tells the tools apart. No tool makes a pass twice, so where numbers of passes recur,
 * the runs' text factors do too, and after that a number's second run belongs to a second tool.
 */
export function seriesOf(runs: readonly Factored[]): number[][] {
  const passOf = (place: number): number | undefined => numberOf(runs[place], PASS);
  const recurs = (places: number[]): boolean =>
    grouped(places, passOf).some((same) => same.length > 1 && passOf(same[0]) !== undefined);
  const byText = (places: number[]): number[][] => {
    const own = places.map((place) => runs[place]);
    // A remark on one run tells no tools apart.
    const names = factorNames(own).filter((name) => own.every((run) => typeof levelOf(run, name) === "string"));
    return grouped(places, (place) => JSON.stringify(names.map((name) => levelOf(runs[place], name))));
  };
  const byTurn = (places: number[]): number[][] => {
    const seen = new Map<number, number>();
    let turn = 0;
    return grouped(places, (place) => {
      const pass = passOf(place);
      if (pass !== undefined) seen.set(pass, (turn = (seen.get(pass) ?? 0) + 1));
      return Math.max(1, turn);
    });
  };
  return grouped([...runs.keys()], (place) => levelOf(runs[place], TOOL))
    .flatMap((places) => (recurs(places) ? byText(places).flatMap(byTurn) : [places]))
    .map((places) => {
      // Numbered runs fall into order among themselves.
      const numbered = places.filter((place) => passOf(place) !== undefined);
      numbered.sort((one, other) => Number(passOf(one)) - Number(passOf(other)));
      return places.map((place) => (passOf(place) === undefined ? place : Number(numbered.shift())));
    });
}

export interface FilledLevel {
  value: number;
  /** It was not measured for this run, and lies on the line between the measurements on either side. */
  interpolated: boolean;
}

/**
 * A numeric factor for each run, filled in between the measured runs of one tool: along the cut length where all its
 * runs have one, else along the passes, else by their order. Before the first measurement and after the last it is
 * null: an edge wears fastest just there, so neither a level nor a line would be true. Text counts as not measured.
 */
export function interpolated(runs: readonly Factored[], name: string): (FilledLevel | null)[] {
  const filled = runs.map((): FilledLevel | null => null);
  for (const places of seriesOf(runs)) {
    const column = (factor: string): (number | undefined)[] => places.map((place) => numberOf(runs[place], factor));
    const rises = (values: (number | undefined)[]): values is number[] =>
      values.every((value, i) => value !== undefined && (i === 0 || value >= Number(values[i - 1])));
    const along = [CUT_LENGTH, PASS].map(column).find(rises) ?? [...places.keys()];
    let last: { at: number; value: number } | undefined;
    column(name).forEach((value, at) => {
      if (value === undefined) return;
      for (let i = (last?.at ?? at) + 1; last && i < at; i++) {
        const share = (along[i] - along[last.at]) / (along[at] - along[last.at]) || 0;
        filled[places[i]] = { value: significant(last.value + share * (value - last.value), 12), interpolated: true };
      }
      filled[places[at]] = { value, interpolated: false };
      last = { at, value };
    });
  }
  return filled;
}
