// What tells a study's runs apart: their factors, and those conditions that may stand for one.
import { groupBy } from "../../group-by.js";
import { InputError } from "../../input-error.js";
import {
  factorNames,
  type Factors,
  interpolated,
  type Level,
  levelOf,
  unitOfFactor,
  WEAR,
} from "../../model/factors.js";
import { EDGE, isOfElement, SPEED } from "../../model/law-terms.js";
import type { Cut } from "../../model/tool-and-cut.js";
import { rounded } from "../../phrase.js";
import { nameOfRun, type Study } from "../../study.js";
import { listed, mergeRepeats } from "../../verdict.js";
import { type Warning, warning } from "../../warnings.js";

/** Gives each run a group of its own. */
export const RUN = "run";
/** The runs' places in the study. */
export const ORDER = "order";

export interface Described {
  name: string;
  cut: Partial<Cut>;
  factors?: Factors;
}

/** These names outrank a factor's. */
const CONDITIONS = new Map<string, { unit: string; of(run: Described): Level | undefined }>([
  [RUN, { unit: "", of: ({ name }) => name }],
  [SPEED, { unit: "rpm", of: ({ cut }) => cut.rpm }],
  ["feed", { unit: "mm/tooth", of: ({ cut }) => cut.feed }],
  ["depth", { unit: "mm", of: ({ cut }) => cut.depth }],
  ["width", { unit: "mm", of: ({ cut }) => cut.width ?? "full" }],
  ["direction", { unit: "", of: ({ cut }) => (cut.width !== undefined && cut.direction) || "neither" }],
]);
export const CONDITION_NAMES = [...CONDITIONS.keys()];

export function valueOf(run: Described, name: string): Level | undefined {
  const level = CONDITIONS.get(name)?.of(run) ?? levelOf(run, name);
  return typeof level === "string" ? level.trim() || undefined : level;
}

const unitOfLevel = (name: string): string => CONDITIONS.get(name)?.unit ?? unitOfFactor(name);

/** Levels that differ only in capitals are one. */
export function keyOf(run: Described, names: readonly string[]): string {
  return JSON.stringify(names.map((name) => valueOf(run, name) ?? null)).toLowerCase();
}

/** Runs may share a name, so `run` goes by their places. */
export function placesByLevel(runs: Described[], places: number[], names: readonly string[]): number[][] {
  return [...groupBy(places, (place) => (names.includes(RUN) ? place : keyOf(runs[place], names))).values()];
}

export function levelsOf(run: Described, names: readonly string[]): Factors {
  return Object.fromEntries(names.map((name) => [name, valueOf(run, name) ?? ""]));
}

/** Numbers rise and come first; texts follow the alphabet, with their digits as numbers. */
export function compareLevels(one: Level, other: Level): number {
  if (typeof one === "number") return typeof other === "number" ? one - other : -1;
  return typeof other === "number" ? 1 : one.localeCompare(other, "en", { numeric: true, sensitivity: "accent" });
}

/** As in "mql", "3200 rpm" or "VB 0.12 mm". */
export function nameOfLevel(name: string, level: Level): string {
  if (typeof level === "string") return name === "width" ? `${level} width` : level;
  return [name !== SPEED && name, rounded(level, 6), unitOfLevel(name)].filter(Boolean).join(" ");
}

export function nameOfGroup(factors: Factors): string {
  return Object.entries(factors)
    .map(([name, level]) => nameOfLevel(name, level))
    .join(", ");
}

/** The study with every run named, and its flank wear filled in. `filled` are the runs whose wear was not measured. */
export function withWearFilled(study: Study): { study: Study; filled: boolean[] } {
  const wear = interpolated(study.runs, WEAR);
  const runs = study.runs.map((run, i) => ({
    ...run,
    name: nameOfRun(study, i),
    ...(wear[i]?.interpolated && { factors: { ...run.factors, [WEAR]: wear[i].value } }),
  }));
  return { study: { ...study, runs }, filled: wear.map((each) => each?.interpolated ?? false) };
}

function checkNames({ fit, runs }: Study): void {
  const known = factorNames(runs);
  const has =
    known.length > 0 ? `The runs have ${known.map((name) => `"${name}"`).join(", ")}.` : "The runs have none.";
  const stray = fit?.groupBy?.find((name) => !CONDITIONS.has(name) && !known.includes(name));
  if (stray !== undefined)
    throw new InputError(
      `No run has the factor "${stray}" to group by. ${has} You may also group by ${CONDITION_NAMES.join(", ")}.`,
    );
  const unknown = fit?.varyWith?.find((name) => !isOfElement(name) && !known.includes(name));
  if (unknown !== undefined)
    throw new InputError(
      `No run has the factor "${unknown}" to vary with. ${has} The coefficients may also vary with ${SPEED} or ${EDGE}.`,
    );
}

/** What is amiss with the factors that the fit asks for. `study` is as it was given, with nothing filled in. */
export function checkFactors(study: Study, runs: Described[]): Warning[] {
  checkNames(study);
  const { groupBy: grouping = [], varyWith = [] } = study.fit ?? {};
  const used = [...runs.keys()].filter((i) => study.runs[i].role !== "excluded");
  const holders = (name: string, type?: string): number =>
    used.filter((i) =>
      type ? typeof levelOf(study.runs[i], name) === type : levelOf(study.runs[i], name) !== undefined,
    ).length;
  const asked = [...new Set([...grouping, ...varyWith])].filter((name) => !CONDITIONS.has(name) && name !== EDGE);
  const textual = varyWith.find((name) => asked.includes(name) && holders(name, "number") === 0);
  if (textual !== undefined)
    throw new InputError(
      `The factor "${textual}" holds no numbers, so the coefficients cannot vary with it. Group by it.`,
    );
  const rare = new Set(
    factorNames(study.runs).filter((name) => !asked.includes(name) && 2 * holders(name) < used.length),
  );

  return asked.flatMap((name) => {
    const isNumeric = varyWith.includes(name) || holders(name, "number") > holders(name, "string");
    const doubtsOf = (i: number): Warning[] => {
      const [given, level] = [valueOf({ ...runs[i], factors: study.runs[i].factors }, name), valueOf(runs[i], name)];
      if (typeof given === "string" && isNumeric) {
        const isLeftOut = given === level && varyWith.includes(name);
        const fate = isLeftOut
          ? "it was left out"
          : given === level
            ? "it has a group of its own"
            : "that was interpolated";
        return [
          warning(
            "factor-text",
            `Its ${name} is "${given}" and no number, so ${fate}.`,
            isLeftOut ? {} : { severity: "note" },
          ),
        ];
      }
      if (level !== undefined) return [];
      const instead = factorNames([study.runs[i]]).filter((other) => rare.has(other) && other !== WEAR);
      if (name === WEAR && instead.length === 0)
        return [
          warning(
            "unmeasured-wear",
            `It lies before the first ${WEAR} that was measured, or after the last, so it has none.`,
          ),
        ];
      const hint =
        instead.length > 0 ? ` It has ${listed(instead.map((other) => `"${other}"`))}, which few others have.` : "";
      return [warning("no-level", `It has no "${name}", so it was left out.${hint}`)];
    };
    return mergeRepeats(used.map((index) => ({ index, name: runs[index].name, warnings: doubtsOf(index) })));
  });
}
