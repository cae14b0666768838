import { Thread } from "../threads/thread.js";
import type { OpenOptions } from "./project-format.js";
import { ProjectReader } from "./project-reader.js";
import type { ProjectWriter } from "./project-writer.js";

type WriteMethod = Exclude<keyof ProjectWriter, keyof ProjectReader>;

/** ProjectWriter's methods, carried out in the order called. Each resolves once its change is on the disk. */
export type WriterThread = {
  [Method in WriteMethod]: (
    ...parameters: Parameters<ProjectWriter[Method]>
  ) => Promise<ReturnType<ProjectWriter[Method]>>;
};

/** A project as the main thread uses it: quick reads in place, and every write in the writer thread. */
export class Project {
  readonly write: WriterThread;
  readonly #thread: Thread;

  private constructor(
    readonly read: ProjectReader,
    thread: Thread,
  ) {
    this.#thread = thread;
    this.write = new Proxy({} as WriterThread, {
      get:
        (_, method: string) =>
        (...parameters: unknown[]) =>
          thread.call(method, parameters),
    });
  }

  static async open(path: string, options: OpenOptions = {}): Promise<Project> {
    const read = new ProjectReader(path, options);
    const thread = new Thread("native-bridge/store/writer-thread.js");
    try {
      await thread.call("open", [read.path, options]);
      return new Project(read, thread);
    } catch (error) {
      read.close();
      await thread.stop();
      throw error;
    }
  }

  /** Waits for the writes already asked for. The writer closes last, so the final checkpoint is off the main thread. */
  async close(): Promise<void> {
    this.read.close();
    try {
      await this.#thread.call("close", []);
    } finally {
      await this.#thread.stop();
    }
  }
}
