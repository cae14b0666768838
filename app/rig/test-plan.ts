import { z } from "zod";
import { type Conditions, cutFaults, toolSchema } from "../../calibration/model/conditions.js";
import { type Cut, cutSchema, type Tool, isSameTool } from "../../calibration/model/tool-and-cut.js";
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
      context.addIssue({ code: "custom", path: field === "feed" ? ["feeds"] : ["cut", field], message });
    }
  });
export type TestPlan = z.output<typeof testPlanSchema>;

export const SIMULATED_PLAN: TestPlan = {
  name: "Simulated slots",
  tool: SIMULATED.tool,
  cut: SIMULATED.cut,
  feeds: SIMULATED.feeds,
};

export type PlannedRun = Pick<Run, "name" | "tags" | "conditions" | "simulated">;

export interface PlanStep<R> {
  cut: Cut;
  /** mm/min: what the machine is told. */
  tableFeed: number;
  run?: R;
}

const CUT_KEYS = cutSchema.keyof().options;

function isCutAs({ tool, cut }: Conditions, plannedTool: Tool, planned: Cut): boolean {
  return CUT_KEYS.every((key) => cut?.[key] === planned[key]) && tool !== undefined && isSameTool(tool, plannedTool);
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
      tableFeed: feed * plan.tool.flutes * cut.rpm,
      run: index < 0 ? undefined : unused.splice(index, 1)[0],
    };
  });
}
