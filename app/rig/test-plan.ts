import { z } from "zod";
import { type Conditions, cutFaults, toolSchema } from "../../calibration/model/conditions.js";
import { changedCut, notedCut, withNotedCut } from "../../calibration/model/noted-cut.js";
import { type Cut, cutSchema, type Tool, isSameTool } from "../../calibration/model/tool-and-cut.js";
import { significant } from "../../calibration/numbers.js";
import { issueAt } from "../../calibration/parse-input.js";
import { freeName } from "../../native-bridge/store/free-name.js";
import type { Run } from "../../native-bridge/store/run.js";
import { SIMULATED } from "./rig.js";

/** One tool and one kind of cut, at a list of feeds. A feed may be listed more than once. */
export const testPlanSchema = z
  .strictObject({
    name: z.string().trim().min(1, "give the plan a name").max(60),
    tool: toolSchema,
    cut: cutSchema.omit({ feed: true }),
    material: z.string().max(200).optional(),
    feeds: z.array(cutSchema.shape.feed).min(1, "needs at least one feed").max(100),
  })
  .superRefine(({ tool, cut, feeds }, context) => {
    if (context.issues.length > 0) return;
    for (const [field, message] of cutFaults(tool, { ...cut, feed: Math.max(...feeds) })) {
      context.addIssue(issueAt(field === "feed" ? ["feeds"] : ["cut", field], message));
    }
  });
export type TestPlan = z.output<typeof testPlanSchema>;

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
  const trend = (order: number[]): number =>
    Math.abs(order.reduce((sum, feed, i) => sum + feed * (i - (order.length - 1) / 2), 0));
  const draws = Array.from({ length: 20 }, () => {
    const keyed = own.map((feed) => ({ feed, key: random() })).sort((one, other) => one.key - other.key);
    const order = keyed.map(({ feed }) => feed);
    return repeats ? [...order, order[0]] : order;
  });
  return (
    draws.filter((order) => String(order) !== String(feeds)).sort((one, other) => trend(one) - trend(other))[0] ?? feeds
  );
}

export type PlannedRun = Pick<Run, "name" | "tags" | "conditions" | "simulated">;

type StepLabels = Pick<Run, "name" | "conditions" | "tags">;

const tableFeedOf = ({ tool, cut }: TestPlan, feed: number): number => significant(feed * tool.flutes * cut.rpm, 12);

/**
 * What a run is given that does this step. The name may still be taken. The machine was told the table feed, so that
 * is what stays if the flutes or the speed are corrected.
 */
export function labelsOfStep(plan: TestPlan, step: number): StepLabels {
  const feed = plan.feeds[step];
  const cut = { ...plan.cut, tableFeed: tableFeedOf(plan, feed) };
  const conditions = withNotedCut({ tool: plan.tool, material: plan.material }, cut);
  return { name: `${plan.name} f${significant(feed, 4)}`, conditions, tags: [plan.name] };
}

/** What is left to a run that gives up its step: no tag of the plan, and no feed that a fit could take for its own. */
export function labelsOutside(planName: string, { conditions, tags }: StepLabels, why: string): StepLabels {
  return {
    name: `${planName} (${why})`,
    conditions: withNotedCut(conditions, changedCut(notedCut(conditions), { feed: undefined })),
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
    (name.startsWith(plan.name) && /^ (f[\d.]+|\([a-z ]+\))( \(\d+\))?$/.test(name.slice(plan.name.length)));
  const taken = new Set(runs.map(({ name }) => name));
  for (const { run } of moves) if (isGiven(run.name)) taken.delete(run.name);
  return moves.map(({ run, step }) => {
    const labels = step < 0 ? labelsOutside(plan.name, run, "set aside") : labelsOfStep(plan, step);
    const name = isGiven(run.name) ? freeName(taken, labels.name) : run.name;
    taken.add(name);
    const tags = step < 0 ? labels.tags : [...new Set([...run.tags, plan.name])];
    return { id: run.id, name, conditions: labels.conditions, tags };
  });
}

export interface PlanStep<R> {
  cut: Cut;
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
 * A step is done by a run that has the plan's name among its tags and the step's tool and cut. So no progress is stored
 * that a crash or a deleted run could leave wrong. A rehearsal on the simulated rig counts for that rig only.
 */
export function planSteps<R extends PlannedRun>(plan: TestPlan, runs: R[], simulated: boolean): PlanStep<R>[] {
  const unused = runs.filter((run) => run.simulated === simulated && run.tags.includes(plan.name));
  return plan.feeds.map((feed) => {
    const cut = { ...plan.cut, feed };
    const index = unused.findIndex((run) => isCutAs(run.conditions, plan.tool, cut));
    return {
      cut,
      tableFeed: tableFeedOf(plan, feed),
      run: index < 0 ? undefined : unused.splice(index, 1)[0],
    };
  });
}
