// A study on stored runs holds references. Whatever else it says of their tool, material, axes, cuts or factors is an override.
import { formatAxes, parseAxes } from "./model/axes.js";
import type { Conditions } from "./model/conditions.js";
import { changedFactors, factorNames, type Level, levelOf, withoutFactors } from "./model/factors.js";
import { changedCut, cutAsStudied, notedCut, withNotedCut } from "./model/noted-cut.js";
import { type Cut, cutSchema, isSameTool, keysLike, overlaid, type Tool } from "./model/tool-and-cut.js";
import { mergedCut, type ProjectStudy, type ProjectStudyRun } from "./study.js";

/** What a stored run says for itself. */
export interface OwnFacts {
  id: number;
  conditions: Conditions;
  axes?: string;
}

export type FactorFact = `factors.${string}`;
export type Fact = "tool" | "material" | "axes" | keyof Cut | FactorFact;

const CUT_KEYS = cutSchema.keyof().options;
const FACTS: Fact[] = ["tool", "material", "axes", ...CUT_KEYS];

const isOfCut = (fact: Fact): fact is keyof Cut => (CUT_KEYS as Fact[]).includes(fact);

export const isFactor = (fact: Fact): fact is FactorFact => fact.startsWith("factors.");
export const factorOf = (fact: FactorFact): string => fact.slice("factors.".length);

/** Whether each run may have its own. */
const isOfEach = (fact: Fact): boolean => isOfCut(fact) || isFactor(fact);

/** The entries that take part and have a stored run. */
function storedIn(study: ProjectStudy, runs: readonly OwnFacts[]): { entry: ProjectStudyRun; run: OwnFacts }[] {
  const byId = new Map<number | undefined, OwnFacts>(runs.map((run) => [run.id, run]));
  return study.runs.flatMap((entry) => {
    const run = byId.get(entry.id);
    return run && entry.role !== "excluded" ? [{ entry, run }] : [];
  });
}

function without<Holder extends object>(holder: Holder, keys: readonly string[]): Holder {
  return Object.fromEntries(Object.entries(holder).filter(([key]) => !keys.includes(key))) as Holder;
}

/** The study with no word on this fact of these entries. What it said of the other entries' cuts, they now say. */
function silentOn(study: ProjectStudy, fact: Fact, entries: ProjectStudyRun[]): ProjectStudy {
  if (isFactor(fact)) {
    const silent = ({ factors, ...entry }: ProjectStudyRun): ProjectStudyRun => {
      const left = withoutFactors(factors, [factorOf(fact)]);
      return left ? { ...entry, factors: left } : entry;
    };
    return { ...study, runs: study.runs.map((entry) => (entries.includes(entry) ? silent(entry) : entry)) };
  }
  if (!isOfCut(fact)) return without(study, [fact]);
  const keys = keysLike(fact);
  const shared = without(
    study.cut ?? {},
    CUT_KEYS.filter((key) => !keys.includes(key)),
  );
  const cut = without(study.cut ?? {}, keys);
  const runs = study.runs.map((entry) => {
    if (entries.includes(entry)) return without(entry, keys);
    // An unticked run is not left with an override that nobody sees.
    return entry.id !== undefined && entry.role === "excluded" ? entry : overlaid(shared, entry);
  });
  return { ...study, cut: Object.keys(cut).length > 0 ? cut : undefined, runs };
}

export interface Override {
  fact: Fact;
  /** For each stored run that it bears on: what the study says, and what the run does. */
  runs: { entry: ProjectStudyRun; run: OwnFacts; value: Tool | string | number; own?: Tool | string | number }[];
}

/** All that the study says in place of its ticked stored runs, even where they agree for now. */
export function overridesOf(study: ProjectStudy, runs: readonly OwnFacts[]): Override[] {
  const stored = storedIn(study, runs);
  const factors = factorNames(study.runs).map((name): Fact => `factors.${name}`);
  return [...FACTS, ...factors].flatMap((fact) => {
    const affected = stored.flatMap(({ entry, run }) => {
      const cut = mergedCut(study, entry);
      const [value, own] = isOfCut(fact)
        ? [cut[fact], cutAsStudied(run.conditions, study.tool, fact === "rpm" ? undefined : cut.rpm)[fact]]
        : isFactor(fact)
          ? [entry, run.conditions].map((holder) => levelOf(holder, factorOf(fact)))
          : [study[fact], fact === "axes" ? run.axes : run.conditions[fact]];
      return value === undefined ? [] : [{ entry, run, value, own }];
    });
    return affected.length > 0 ? [{ fact, runs: affected }] : [];
  });
}

/** Whether the run would give the same by itself. */
export function agrees(fact: Fact, { value, own }: Override["runs"][number]): boolean {
  if (fact === "axes")
    return formatAxes(parseAxes(value as string)) === formatAxes(parseAxes(own as string | undefined));
  if (typeof value !== "object" || typeof own !== "object") return value === own;
  const rest = ({ runout, edgeRadius, fluteLength }: Tool): string => JSON.stringify([runout, edgeRadius, fluteLength]);
  return isSameTool(value, own) && rest(value) === rest(own);
}

export type Choice = (fact: Fact, each: Override["runs"][number]) => boolean;

/** Typed means have nobody but the study to tell their tool, material and axes. */
const isNeeded = (study: ProjectStudy, fact: Fact): boolean =>
  !isOfEach(fact) && study.runs.some(({ id, role }) => id === undefined && role !== "excluded");

/** The study without the chosen overrides. A tool, material or axes goes only if it is chosen for every run. */
export function withoutOverrides(study: ProjectStudy, runs: readonly OwnFacts[], isChosen: Choice): ProjectStudy {
  const overrides = overridesOf(study, runs);
  return overrides.reduce((left, { fact, runs: affected }) => {
    const chosen = affected.filter((each) => isChosen(fact, each));
    if (chosen.length < (isOfEach(fact) ? 1 : affected.length)) return left;
    return silentOn(
      left,
      fact,
      chosen.map(({ entry }) => left.runs[study.runs.indexOf(entry)]),
    );
  }, study);
}

/** The same study, less what merely repeats its runs. A later correction of those then reaches the fit. */
export function withoutCopies(study: ProjectStudy, runs: readonly OwnFacts[]): ProjectStudy {
  return withoutOverrides(study, runs, (fact, each) => agrees(fact, each) && !isNeeded(study, fact));
}

/** Hands the chosen overrides to the runs: the runs that change, as they become, and the study that is left. */
export function handedOver(
  study: ProjectStudy,
  runs: readonly OwnFacts[],
  isChosen: Choice,
): { study: ProjectStudy; changes: OwnFacts[] } {
  const changed = new Map<number, OwnFacts>();
  for (const { fact, runs: affected } of overridesOf(study, runs)) {
    for (const each of affected.filter((one) => isChosen(fact, one) && !agrees(fact, one))) {
      const { id, conditions, axes } = changed.get(each.run.id) ?? each.run;
      const change = { [fact]: each.value };
      const noted = isOfCut(fact) ? changedCut(notedCut(conditions), change) : notedCut(conditions);
      const next = fact === "tool" || fact === "material" ? { ...conditions, ...change } : { ...conditions };
      if (isFactor(fact)) next.factors = changedFactors(next.factors, { [factorOf(fact)]: each.value as Level });
      changed.set(
        id,
        fact === "axes" ? { id, conditions, ...change } : { id, axes, conditions: withNotedCut(next, noted) },
      );
    }
  }
  const after = runs.map((run) => changed.get(run.id) ?? run);
  // A run holds a width that is the cutter's diameter as no width at all.
  const isHeld: Choice = (fact, each) =>
    agrees(fact, each) || (fact === "width" && each.value === each.run.conditions.entered?.width);
  const left = withoutOverrides(study, after, (fact, each) => isHeld(fact, each) && !isNeeded(study, fact));
  return { study: left, changes: [...changed.values()] };
}

/** Whether the run has no word of its own on this. No width is a slot, but only once its depth has been given. */
export const isLacking: Choice = (fact, { own, run }) =>
  own === undefined &&
  (!isOfCut(fact) || ["rpm", "feed", "depth"].includes(fact) || run.conditions.cut?.depth === undefined);
