import { InputError } from "../../../calibration/input-error.js";
import { changedCut, notedCut, withNotedCut } from "../../../calibration/model/noted-cut.js";
import type { Span } from "../../../calibration/signal/measured-forces.js";
import { RunningStatistics } from "../../../calibration/signal/running-statistics.js";
import type { Run, RunHealth } from "../../../native-bridge/store/run.js";
import type { ReviewInput, SplitPart } from "../../contract/review.js";
import { isForce } from "../../presentation/review-channels.js";
import type { Job } from "../../runtime/job.js";
import { piecesOf, samplesIn } from "./stretch-reader.js";

/** Short, since a recording may be waiting to write. */
const PER_WRITE = 1 << 16;

export function split({ id, parts }: ReviewInput<"split">, job: Job): Run[] {
  return copyParts(job.writer().run(id), parts, job);
}

/** Copies parts of a run into new runs, all or none. The parent stays. A part has its labels unless it brings its own. */
export function copyParts(
  parent: Run,
  parts: (SplitPart & Partial<Pick<Run, "conditions" | "tags">>)[],
  job: Job,
): Run[] {
  const writer = job.writer();
  if (parent.status === "recording") throw new InputError(`Run "${parent.name}" is still recording. Stop it first.`);
  const staged: number[] = [];
  try {
    for (const [index, part] of parts.entries()) {
      const span = samplesIn(parent, part.window);
      const zeroed = part.air.length > 0 ? ", and zeroed on its air" : "";
      const copy = writer.stageRun({
        ...parent,
        name: part.name,
        source: "split",
        origin: parent.name,
        parent: parent.id,
        zeroed: part.air.length > 0 || parent.zeroed === true,
        scaling: { ...parent.scaling, zero: rawZero(parent, part, job) },
        tags: part.tags ?? parent.tags,
        conditions:
          part.conditions ??
          (part.feed !== undefined && part.feed === parent.conditions.cut?.feed
            ? parent.conditions
            : withNotedCut(parent.conditions, changedCut(notedCut(parent.conditions), { feed: part.feed }))),
        notes: `Taken from "${parent.name}", ${part.window.map((time) => time.toFixed(3)).join(" to ")} s${zeroed}.`,
      });
      staged.push(copy);
      const health = healthWithin(parent, span);
      const overall: Job = {
        ...job,
        progress: (fraction) => job.progress((index + fraction) / parts.length, "Copying"),
      };
      for (const piece of piecesOf(span, overall, PER_WRITE)) {
        const { channels, warnings } = writer.readRaw(parent, ...piece);
        health.warnings.push(...warnings);
        writer.append(copy, channels, health);
      }
    }
    return writer.publishRuns(staged);
  } catch (error) {
    writer.discardRuns(staged);
    throw error;
  }
}

function healthWithin({ marks, warnings }: Run, [from, to]: Span): RunHealth {
  const inside = marks
    .filter((mark) => mark.to > from && mark.from < to)
    .map((mark) => ({ ...mark, from: Math.max(from, mark.from) - from, to: Math.min(to, mark.to) - from }));
  const lost = inside.reduce((sum, mark) => sum + (mark.kind === "gap" ? mark.to - mark.from : 0), 0);
  // What the link or the reader doubted in the parent, such as its rate or units, holds for each part.
  return { lost, rejected: 0, marks: inside, warnings: [...warnings] };
}

/**
 * One step of a stepped feed holds no air of its own. So its scaling takes the parent's zero as it stood at the
 * middle of the part, which makes its mean right and leaves its readings as they were.
 */
function rawZero(parent: Run, { air, window }: SplitPart, job: Job): number[] {
  const { matrix, zero } = parent.scaling;
  if (air.length === 0) return zero;
  const levels = air.map((stretch) => {
    const inputs = zero.map(() => new RunningStatistics());
    for (const piece of piecesOf(samplesIn(parent, stretch), job)) {
      job
        .reader()
        .readRaw(parent, ...piece)
        .channels.forEach((readings, input) => inputs[input].add(readings));
    }
    return inputs.map((input) => input.result(parent.rate).mean);
  });
  const [now, early, late = early] = [window, ...air].map(([from, to]) => (from + to) / 2);
  const along = late === early ? 0 : (now - early) / (late - early);
  return zero.map((stored, input) => {
    const level = levels[0][input] + along * (levels[levels.length - 1][input] - levels[0][input]);
    const makesForce = parent.channels.some((channel, i) => isForce(channel) && matrix[i][input] !== 0);
    return makesForce && Number.isFinite(level) ? level : stored;
  });
}
