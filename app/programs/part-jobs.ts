import { writeFileSync } from "node:fs";
import { basename, join, parse } from "node:path";
import { InputError } from "../../calibration/input-error.js";
import { AXIS_NAMES, perAxis } from "../../calibration/model/axes.js";
import { isSameTool } from "../../calibration/model/tool-and-cut.js";
import { pointAlong, totalsOf } from "../../calibration/part/path.js";
import { simulatePart } from "../../native-bridge/simulator/simulated-part.js";
import { SIMULATED } from "../../native-bridge/simulator/truth.js";
import { freeName } from "../../native-bridge/store/free-name.js";
import { diagonalScaling } from "../../native-bridge/store/scaling.js";
import { builtPath } from "../../native-bridge/threads/built-path.js";
import { modesOfTip } from "../contract/dynamics.js";
import {
  LARGEST_PROGRAM_IN_WINDOW,
  type PartRequest,
  type PartResult,
  type PartSetUp,
  type PlanProgram,
  type PlanRequest,
  type PlanRuns,
  type ProgramOutline,
} from "../contract/part.js";
import type { Run } from "../contract/project.js";
import { sourceNamed } from "../dynamics/lobe-jobs.js";
import { readGcode, readProgramText } from "../formats/gcode/index.js";
import { partOf } from "../formats/gcode/part.js";
import { readStudyFile } from "../formats/study/study-file.js";
import { LIMITS } from "../formats/table/limits.js";
import { pathToCsv } from "../presentation/part-tables.js";
import { thinned } from "../presentation/path-columns.js";
import { partReportHtml } from "../report/part.js";
import { PLAN_KIND, SIMULATED_PLAN, type TestPlan, testPlanSchema } from "../rig/test-plan.js";
import type { Job } from "../runtime/job.js";
import { savedTips } from "../runtime/saved-dynamics.js";
import { completeStudy, findStoredRuns } from "../studies/complete-study.js";
import { cutPart } from "./cut-part.js";
import { writePlan } from "./plan-program.js";
import { splitByPlan } from "./plan-runs.js";

/** What a page draws and searches without a pause. */
const MOST_SHOWN = 150_000;

export function read({ path }: { path: string }): ProgramOutline {
  const [name, gcode] = [basename(path), readProgramText(path)];
  if (gcode.length > LARGEST_PROGRAM_IN_WINDOW)
    throw new InputError(
      `${name} is over ${LARGEST_PROGRAM_IN_WINDOW >> 20} MiB. Use \`millforce program\`, or post fewer operations.`,
    );
  let compensates = false;
  const radiusOf = (): number => {
    compensates = true;
    return 0;
  };
  const { moves } = readGcode(gcode, { name, radiusOf });
  const feeds = moves.filter(({ kind }) => kind === "feed");
  const points = feeds.flatMap((move) =>
    (move.arc ? [0, 0.25, 0.5, 0.75, 1] : [0, 1]).map((share) => pointAlong(move, share)),
  );
  const [from, to] = [Math.min, Math.max].map((pick) =>
    perAxis((axis) => points.reduce((end, point) => pick(end, point[axis]), points[0][axis])),
  );
  return { name, gcode, tools: [...new Set(feeds.map(({ tool }) => tool))], reach: { from, to }, compensates };
}

function whole({ study, source }: PartRequest, job: Job): PartResult {
  const complete = completeStudy(study, findStoredRuns(study, job));
  const cutters = [complete.tool, ...Object.values(complete.tools ?? {})];
  const tips = savedTips(job.reader())
    .toSorted((one, other) => other.savedAt.localeCompare(one.savedAt))
    .flatMap((tip) =>
      tip.tool && cutters.some((each) => tip.tool && isSameTool(each, tip.tool))
        ? [{ tool: tip.tool, modes: modesOfTip(tip) }]
        : [],
    );
  return cutPart(complete, 0, { source: source && sourceNamed(source, job), tips }, job);
}

export function cut(request: PartRequest, job: Job): PartResult {
  const result = whole(request, job);
  return { ...result, path: thinned(result.path, MOST_SHOWN) };
}

export function report({ path, ...request }: PartRequest & { path: string }, job: Job): void {
  writeFileSync(path, partReportHtml(whole(request, job)));
}

export function table({ path, ...request }: PartRequest & { path: string }, job: Job): void {
  writeFileSync(path, pathToCsv(whole(request, job).path));
}

export function example(): PartSetUp {
  const study = readStudyFile(join(builtPath("app/io.js"), "../../../examples/pocket/study.json"));
  const [{ program: name = "", gcode = "", stock }] = study.runs;
  return { name, gcode, stock, tool: study.tool } as PartSetUp;
}

/** Has the simulated rig cut the part, and stores all of it as one run, or nothing. */
export function simulate({ study, override }: Pick<PartRequest, "study"> & { override: number }, job: Job): Run {
  const [entry] = study.runs;
  const part = partOf(study, entry);
  if (totalsOf(part.moves).totalSeconds * SIMULATED.rate > override * LIMITS.studySamples)
    throw new InputError("This program runs for too long to be recorded on the simulated rig.");
  const writer = job.writer();
  const id = writer.stageRun({
    name: freeName(
      new Set(writer.runs().map(({ name }) => name)),
      `Recording of ${parse(entry.program ?? "a part").name}`,
    ),
    source: "recorded",
    origin: "the simulated rig",
    simulated: true,
    rate: SIMULATED.rate,
    channels: AXIS_NAMES.map((role) => ({ name: `F${role}`, unit: "N", role })),
    scaling: diagonalScaling(perAxis(() => SIMULATED.newtonsPerVolt)),
    notes: `Cut by ${entry.program}, at a feed override of ${Math.round(100 * override)} %.`,
  });
  try {
    const progress = (done: number): void => job.progress(done, "The simulated rig is cutting");
    simulatePart(part, (volts) => writer.append(id, volts), { override, progress });
    return writer.publishRuns([id])[0];
  } catch (error) {
    writer.discardRuns([id]);
    throw error;
  }
}

function planNamed(name: string, job: Job): TestPlan {
  const plan = testPlanSchema.safeParse(job.reader().document(PLAN_KIND, name)).data;
  if (plan ?? name === SIMULATED_PLAN.name) return plan ?? SIMULATED_PLAN;
  throw new InputError(`The project has no test plan named "${name}". Make one on Record.`);
}

export function planProgram({ plan, block }: PlanRequest, job: Job): PlanProgram {
  return writePlan(planNamed(plan, job), block);
}

/** With `gcode`, the plan must still give that very program. */
export function planRuns(
  { plan: name, block, id, gcode }: PlanRequest & { id: number; gcode?: string },
  job: Job,
): PlanRuns {
  const plan = planNamed(name, job);
  if (gcode !== undefined && gcode !== writePlan(plan, block).gcode)
    throw new InputError(
      `"${name}" has been changed since this program was written. Change it back, to make its runs.`,
    );
  return splitByPlan(plan, block, job.reader().run(id), job);
}
