import { Thread } from "../../native-bridge/threads/thread.js";
import type { Progress } from "../contract/call.js";
import type { JobOrder } from "./job-thread.js";
import { cancellation, type Job } from "./job.js";

export interface JobControl {
  signal?: AbortSignal;
  onProgress?(progress: Progress): void;
}

/** A module's exported `(input, job) => result` functions, as calls into a worker. */
export type JobsOf<Module> = {
  [Name in keyof Module]: Module[Name] extends (input: infer Input, job: Job) => infer Result
    ? (input: Input, control?: JobControl) => Promise<Awaited<Result>>
    : never;
};

/** Enough that a view is not kept waiting behind an import and a fit. */
const THREAD_LIMIT = 4;

/**
 * The thread used last is used next, by any project: its code is compiled and its caches are filled. Between jobs it
 * holds no file open, and does not keep the process alive.
 */
const idle: Thread[] = [];

/** A module whose jobs keep much between them has a thread of its own, where they take turns. */
const residents = new Map<string, { thread?: Thread; last?: Promise<unknown> }>();

/** The worker threads that keep imports, fits and views off the port's thread. */
export class Jobs {
  readonly #projectPath: string;
  readonly #running = new Map<Int32Array, Promise<unknown>>();
  #closed = false;

  constructor(projectPath: string) {
    this.#projectPath = projectPath;
  }

  /** `script` is the module's path within dist/. */
  of<Module>(script: string, { resident = false } = {}): JobsOf<Module> {
    const home = resident ? (residents.get(script) ?? {}) : undefined;
    if (home) residents.set(script, home);
    return new Proxy({} as JobsOf<Module>, {
      get:
        (_, name: string) =>
        (input: unknown, control: JobControl = {}) => {
          const run = (): Promise<unknown> => this.#run(script, name, input, control, home);
          return home ? (home.last = home.last?.then(run, run) ?? run()) : run();
        },
    });
  }

  /** Cancels what is running, and waits until it has cleaned up. */
  async close(): Promise<void> {
    this.#closed = true;
    for (const cancelled of this.#running.keys()) Atomics.store(cancelled, 0, 1);
    await Promise.allSettled(this.#running.values());
  }

  async #run(
    script: string,
    name: string,
    input: unknown,
    { signal, onProgress }: JobControl,
    home?: { thread?: Thread },
  ): Promise<unknown> {
    while (this.#running.size >= THREAD_LIMIT) await Promise.race(this.#running.values()).catch(() => undefined);
    if (this.#closed || signal?.aborted) throw cancellation();
    const thread = home?.thread?.alive ? home.thread : (idle.pop() ?? new Thread("app/runtime/job-thread.js"));
    if (home) home.thread = thread;
    const cancelled = new Int32Array(new SharedArrayBuffer(4));
    const cancel = (): void => void Atomics.store(cancelled, 0, 1);
    signal?.addEventListener("abort", cancel);
    const order: JobOrder = { script, input, projectPath: this.#projectPath, cancelled };
    const result = thread
      .call(name, [order], (notice) => onProgress?.(notice as Progress))
      .finally(() => {
        signal?.removeEventListener("abort", cancel);
        this.#running.delete(cancelled);
        if (thread.alive && !home) idle.push(thread);
      });
    this.#running.set(cancelled, result);
    return result;
  }
}
