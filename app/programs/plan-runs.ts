// One recording of a plan's program, as the plan's runs.
import { InputError } from "../../calibration/input-error.js";
import { changedCut, notedCut, withNotedCut } from "../../calibration/model/noted-cut.js";
import { significant } from "../../calibration/numbers.js";
import { AIR, unitLoadsOf } from "../../calibration/part/overlay/unit-loads.js";
import { stepsOf } from "../../calibration/part/steps.js";
import { rounded } from "../../calibration/phrase.js";
import type { TimeWindow } from "../../calibration/signal/force-signal.js";
import type { Study } from "../../calibration/study.js";
import { listed } from "../../calibration/verdict.js";
import { type Warning, warning } from "../../calibration/warnings.js";
import { freeName } from "../../native-bridge/store/free-name.js";
import type { PlanBlock, PlanRuns } from "../contract/part.js";
import type { Run } from "../contract/project.js";
import { partOf } from "../formats/gcode/part.js";
import { labelsOfStep, type TestPlan } from "../rig/test-plan.js";
import { copyParts } from "../runs/review/split-job.js";
import type { Job } from "../runtime/job.js";
import { measurePart } from "../studies/measure-part.js";
import { writePlan } from "./plan-program.js";

/** Seconds of air that each run keeps at either end. */
const MARGIN = 0.9;
/** A smaller difference in a cut's time may as well come from the block's length. A knob moves by more. */
const AS_PROGRAMMED = 0.035;

/** Copies each cut that the recording holds into a run of the plan. The recording stays. */
export function splitByPlan(plan: TestPlan, block: PlanBlock, recording: Run, job: Job): PlanRuns {
  const before = job.reader().runs();
  if (before.some(({ parent, tags }) => parent === recording.id && tags.includes(plan.name)))
    throw new InputError(
      `"${recording.name}" has been made into this plan's runs already. Delete those to make them again.`,
    );
  const { name, gcode, stock, cuts } = writePlan(plan, block);
  const entry = { name: recording.name, program: name, gcode, stock };
  const study: Study = { tool: plan.tool, axes: recording.axes, runs: [entry] };
  const { overlay } = measurePart(study, 0, entry, recording, job, (done) => job.progress(done, "Finding the cuts"));
  const part = partOf(study, entry);
  const steps = stepsOf(part);
  const { cutter } = unitLoadsOf(part, steps, {});
  const ends = new Map<number, [first: number, last: number]>();
  cutter.forEach((each, step) => {
    const { line } = part.moves[steps.move[step]];
    if (each !== AIR) ends.set(line, [ends.get(line)?.[0] ?? step, step]);
  });
  const seconds = recording.samples / recording.rate;
  const found = cuts.flatMap(({ step, line }) => {
    const [first, last] = ends.get(line) ?? [0, 0];
    const [from, to] = [overlay.time[first], overlay.time[last]];
    const programmed = (60 * (steps.distance[last] - steps.distance[first])) / part.moves[steps.move[first]].feed;
    const window: TimeWindow = [Math.max(0, from - MARGIN), Math.min(seconds, to + MARGIN)];
    return to > from ? [{ step, window, pace: programmed / (to - from) }] : [];
  });
  if (found[0]?.step !== cuts[0].step)
    throw new InputError(
      `"${recording.name}" does not hold the program's first cut whole, so its cuts cannot be told apart.`,
    );

  const taken = new Set(before.map((run) => run.name));
  const isOff = ({ pace }: { pace: number }): boolean => Math.abs(pace - 1) > AS_PROGRAMMED;
  const parts = found.map((cut) => {
    const labels = labelsOfStep(plan, cut.step);
    const { tableFeed = NaN, rpm = NaN } = notedCut(labels.conditions);
    const made = {
      ...(isOff(cut) && { tableFeed: significant(tableFeed * cut.pace, 3) }),
      rpm: rpm * overlay.spindleRatio,
    };
    const conditions = withNotedCut(labels.conditions, changedCut(notedCut(labels.conditions), made));
    const free = freeName(taken, labels.name);
    taken.add(free);
    return { ...labels, name: free, conditions, window: cut.window, air: [] };
  });
  const warnings: Warning[] = overlay.warnings.filter(({ code }) => ["speed", "stock", "part-covered"].includes(code));
  const off = found.filter(isOff).map(({ step, pace }) => `cut ${step + 1} at ${rounded(100 * pace)} %`);
  if (off.length > 0) {
    const cure = "Those runs have the feeds that were measured. If nobody turned the knob, check the block's length.";
    warnings.push(warning("part-misfit", `The machine did not keep the program's feeds: ${listed(off)}.`, { cure }));
  }
  return { runs: copyParts(recording, parts, job), warnings };
}
