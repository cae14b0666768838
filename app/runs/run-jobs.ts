import type { Envelope } from "../../native-bridge/store/pyramid.js";
import type { Job } from "../runtime/job.js";

export function view({ id, from, to, width }: Record<"id" | "from" | "to" | "width", number>, job: Job): Envelope {
  return job.reader().view(job.reader().run(id), from, to, width);
}

/** A job, so that erasing gigabytes does not hold up the thread that a recording writes through. */
export function eraseDeleted(_: undefined, job: Job): void {
  job.writer().eraseDeletedRuns();
}
