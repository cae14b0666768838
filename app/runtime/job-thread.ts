import { getPriority, setPriority } from "node:os";
import { pathToFileURL } from "node:url";
import { answerCalls } from "../../native-bridge/threads/answer-calls.js";
import { builtPath } from "../../native-bridge/threads/built-path.js";
import { type Job, withJob } from "./job.js";

export interface JobOrder {
  script: string;
  input: unknown;
  projectPath: string;
  /** Shared memory, because a busy thread reads no messages. */
  cancelled: Int32Array;
}

// Where cores are few, the port's thread must come first. Only on Linux is the priority a thread's, not the process's.
if (process.platform === "linux") setPriority(Math.max(10, getPriority()));

answerCalls(async (name, [order], notify) => {
  const { script, input, projectPath, cancelled } = order as JobOrder;
  const jobs = (await import(pathToFileURL(builtPath(script)).href)) as Record<
    string,
    (input: unknown, job: Job) => unknown
  >;
  const isCancelled = (): boolean => Atomics.load(cancelled, 0) !== 0;
  return withJob({ projectPath, onProgress: notify, isCancelled, previews: true }, (job) => jobs[name](input, job));
});
