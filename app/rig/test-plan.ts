import { z } from "zod";
import { type Conditions, cutFaults, toolSchema } from "../../calibration/model/conditions.js";
import { changedFactors, levelOf, PASS, withoutFactors } from "../../calibration/model/factors.js";
import { changedCut, notedCut, withNotedCut } from "../../calibration/model/noted-cut.js";
import { type Cut, cutSchema, type Tool, isSameTool } from "../../calibration/model/tool-and-cut.js";
import { significant } from "../../calibration/numbers.js";
import { issueAt } from "../../calibration/parse-input.js";
import type { Words } from "../../calibration/phrase.js";
import { freeName } from "../../native-bridge/store/free-name.js";
import type { Run } from "../../native-bridge/store/run.js";
import {
  countOfCuts,
  designSchema,
  leastTrendOrders,
  lifeSchema,
  MOST_CUTS,
  type PlannedCut,
  plannedCuts,
} from "./planned-cuts.js";
import { SIMULATED } from "./rig.js";

/**
 * One tool and one kind of cut, at a list of feeds. A feed may be listed more than once. A `design` cuts them all at
 * several speeds, depths and factors, and a `life` cuts the first again and again.
 */
export const testPlanSchema = z
  .strictObject({
    name: z.string().trim().min(1, "give the plan a name").max(60),
    tool: toolSchema,
    cut: cutSchema.omit({ feed: true }),
    material: z.string().max(200).optional(),
    feeds: z.array(cutSchema.shape.feed).min(1, "needs at least one feed").max(100),
    design: designSchema.optional(),
    life: lifeSchema.optional(),
  })
  .superRefine((plan, context) => {
    if (context.issues.length > 0) return;
    const { tool, cut, feeds, design, life } = plan;
    const report = (path: (string | number)[], message: Words): void => context.addIssue(issueAt(path, message));
    [cut.depth, ...(design?.otherDepths ?? [])].forEach((depth, i) => {
      for (const [field, message] of cutFaults(tool, { ...cut, depth, feed: Math.max(...feeds) }))
        report(field === "feed" ? ["feeds"] : i > 0 ? ["design", "otherDepths", i - 1] : ["cut", field], message);
    });
    if (life && (design || feeds.length > 1)) report(["life"], "repeats one cut, so it has one feed and no design");
    if (countOfCuts(plan) > MOST_CUTS)
      report(["design"], `makes ${countOfCuts(plan)} cuts, and a plan holds ${MOST_CUTS}`);
    design?.factors.forEach(({ name, levels }, i, all) => {
      if (all.findIndex((other) => other.name === name) < i) report(["design", "factors", i, "name"], "is there twice");
      if (new Set(levels).size < levels.length) report(["design", "factors", i, "levels"], "a value is there twice");
    });
  });
export type TestPlan = z.output<typeof testPlanSchema>;

/** Of the project's documents. */
export const PLAN_KIND = "test-plan";

export const SIMULATED_PLAN: TestPlan = {
  name: "Simulated slots",
  tool: SIMULATED.tool,
  cut: SIMULATED.cut,
  feeds: SIMULATED.feeds,
};

export const endsOnFirstFeed = (feeds: number[]): boolean => feeds.length > 1 && feeds[0] === feeds.at(-1);

/**
 * The feeds in an order that has little trend, so that a wearing edge cannot pass for an effect of the feed. A repeat
 * of the first at the end stays one.
 */
export function shuffledFeeds(feeds: number[], random = Math.random): number[] {
  const repeats = endsOnFirstFeed(feeds);
  const own = repeats ? feeds.slice(0, -1) : feeds;
  const orders = leastTrendOrders(own, [(feed) => feed], random, (order) => (repeats ? [...order, order[0]] : order));
  return orders.find((order) => String(order) !== String(feeds)) ?? feeds;
}

export type PlannedRun = Pick<Run, "name" | "tags" | "conditions" | "simulated">;

type StepLabels = Pick<Run, "name" | "conditions" | "tags">;

const tableFeedOf = ({ tool }: TestPlan, { feed, rpm }: Cut): number => significant(feed * tool.flutes * rpm, 12);

function nameOfStep({ name, design, life }: TestPlan, { cut, factors = {} }: PlannedCut): string {
  if (life) return `${name} pass ${factors[PASS]}`;
  const parts = [
    ...Object.values(factors).map((level) => String(level).slice(0, 12)),
    design?.otherSpeeds.length ? `n${significant(cut.rpm, 6)}` : [],
    design?.otherDepths.length ? `ap${significant(cut.depth, 4)}` : [],
  ];
  return [name, ...parts.flat(), `f${significant(cut.feed, 4)}`].join(" ");
}

/**
 * What a run is given that does this step. The name may still be taken. The machine was told the table feed, so that
 * is what stays if the flutes or the speed are corrected.
 */
export function labelsOfStep(plan: TestPlan, step: number): StepLabels {
  const planned = plannedCuts(plan)[step];
  const {
    cut: { feed: _, ...cut },
    ...factored
  } = planned;
  const noted = { ...cut, tableFeed: tableFeedOf(plan, planned.cut) };
  const conditions = withNotedCut({ tool: plan.tool, material: plan.material, ...factored }, noted);
  return { name: nameOfStep(plan, planned), conditions, tags: [plan.name] };
}

/** For a cut of the plan that may be any of them: only what they all share. */
export function labelsOfAnyStep(plan: TestPlan): StepLabels {
  const labels = labelsOutside(plan.name, labelsOfStep(plan, 0), "after a gap");
  if (!plan.design) return labels;
  const { tool, material, cut } = labels.conditions;
  const { otherSpeeds, otherDepths } = plan.design;
  const unknown = {
    ...(otherSpeeds.length > 0 && { rpm: undefined }),
    ...(otherDepths.length > 0 && { depth: undefined }),
  };
  return { ...labels, conditions: { tool, material, cut: { ...cut, ...unknown } } };
}

/** What is left to a run that gives up its step: no tag of the plan, and no feed or pass that a fit could take for its own. */
export function labelsOutside(planName: string, { conditions, tags }: StepLabels, why: string): StepLabels {
  const factors = withoutFactors(conditions.factors, [PASS]);
  return {
    name: `${planName} (${why})`,
    conditions: withNotedCut({ ...conditions, factors }, changedCut(notedCut(conditions), { feed: undefined })),
    tags: tags.filter((tag) => tag !== planName),
  };
}

/** Whether a run was recorded for the plan, and then given `labelsOutside`. */
export function gaveUpStep(plan: TestPlan, { conditions: { tool, cut }, tags }: StepLabels): boolean {
  return (
    !tags.includes(plan.name) && cut !== undefined && !cut.feed && tool !== undefined && isSameTool(tool, plan.tool)
  );
}

/**
 * The new labels that put a run in the row `to`, or out of the plan. A run that stands there takes the mover's row,
 * or leaves the plan. A name that the user gave stays.
 */
export function movedRuns(
  plan: TestPlan,
  runs: Run[],
  mover: Run,
  to: number | undefined,
): (StepLabels & { id: number })[] {
  const steps = planSteps(plan, runs, mover.simulated);
  const from = steps.findIndex(({ run }) => run?.id === mover.id);
  const displaced = to === undefined ? undefined : steps[to].run;
  const moves = [{ run: mover, step: to ?? -1 }, ...(displaced && to !== from ? [{ run: displaced, step: from }] : [])];
  const isGiven = (name: string): boolean =>
    /^Run \d+$/.test(name) ||
    steps.some((step) => nameOfStep(plan, step) === name.replace(/ \(\d+\)$/, "")) ||
    (name.startsWith(plan.name) && /^ (f[\d.]+|\([a-z ]+\))( \(\d+\))?$/.test(name.slice(plan.name.length)));
  const taken = new Set(runs.map(({ name }) => name));
  for (const { run } of moves) if (isGiven(run.name)) taken.delete(run.name);
  return moves.map(({ run, step }) => {
    const labels = step < 0 ? labelsOutside(plan.name, run, "set aside") : labelsOfStep(plan, step);
    const name = isGiven(run.name) ? freeName(taken, labels.name) : run.name;
    taken.add(name);
    const tags = step < 0 ? labels.tags : [...new Set([...run.tags, plan.name])];
    // What was measured of the run stays with it.
    const factors = changedFactors(step < 0 ? undefined : run.conditions.factors, labels.conditions.factors);
    return { id: run.id, name, conditions: { ...labels.conditions, factors }, tags };
  });
}

export interface PlanStep<R> extends PlannedCut {
  /** mm/min: what the machine is told. */
  tableFeed: number;
  run?: R;
}

const CUT_KEYS = cutSchema.keyof().options;

function isCutAs({ tool, cut }: Conditions, plannedTool: Tool, planned: Cut): boolean {
  // A feed that follows from a table feed is stored to six digits, and a slot with no width.
  const widthOf = (each?: Partial<Cut>): number => each?.width ?? plannedTool.diameter;
  const agrees = (key: keyof Cut): boolean => {
    if (key === "feed") return Math.abs((cut?.feed ?? 0) / planned.feed - 1) < 1e-5;
    return key === "width" ? widthOf(cut) === widthOf(planned) : cut?.[key] === planned[key];
  };
  return CUT_KEYS.every(agrees) && tool !== undefined && isSameTool(tool, plannedTool);
}

/**
 * A step is done by a run that has the plan's name among its tags and the step's tool, cut and factors. So no progress is stored
 * that a crash or a deleted run could leave wrong. A rehearsal on the simulated rig counts for that rig only.
 */
export function planSteps<R extends PlannedRun>(plan: TestPlan, runs: R[], simulated: boolean): PlanStep<R>[] {
  const unused = runs.filter((run) => run.simulated === simulated && run.tags.includes(plan.name));
  return plannedCuts(plan).map((planned) => {
    // Which tool made the passes is the user's to rename.
    const levels = Object.entries(planned.factors ?? {}).filter(([name]) => !plan.life || name === PASS);
    const index = unused.findIndex(
      ({ conditions }) =>
        levels.every(([name, level]) => levelOf(conditions, name) === level) &&
        isCutAs(conditions, plan.tool, planned.cut),
    );
    return {
      ...planned,
      tableFeed: tableFeedOf(plan, planned.cut),
      run: index < 0 ? undefined : unused.splice(index, 1)[0],
    };
  });
}
