import type { Envelope } from "../../native-bridge/store/pyramid.js";
import type { Run, ScaleChange } from "../contract/project.js";
import type { Job } from "../runtime/job.js";

export function view({ id, from, to, width }: Record<"id" | "from" | "to" | "width", number>, job: Job): Envelope {
  return job.reader().view(job.reader().run(id), from, to, width);
}

/** A job, so that erasing gigabytes does not hold up the thread that a recording writes through. */
export function eraseDeleted(_: undefined, job: Job): void {
  job.writer().eraseDeletedRuns();
}

/** Samples to a transaction: few enough not to keep a recording waiting. */
const PER_WRITE = 1 << 18;

/** It cannot be cancelled: the correction is made at once, and only the cache for zooming takes time. */
export function correctScales({ changes }: { changes: ScaleChange[] }, job: Job): Run[] {
  const runs = job.writer().correctScales(changes);
  for (const { id, samples } of runs) {
    for (let from = 0; from < samples; from += PER_WRITE) job.writer().restorePyramid(id, from, from + PER_WRITE);
  }
  return runs;
}

export function repeated({ ids }: { ids: number[] }, job: Job): number[] {
  const project = job.reader();
  return ids.filter((id) => project.twinsOf(project.run(id)).some((twin) => twin.id < id));
}
