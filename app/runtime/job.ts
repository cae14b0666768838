import { InputError } from "../../calibration/input-error.js";
import { ProjectReader } from "../../native-bridge/store/project-reader.js";
import { ProjectWriter } from "../../native-bridge/store/project-writer.js";
import type { Progress } from "../contract/call.js";

/** What slow work is given, in a worker thread or on the command line alike. */
export interface Job {
  /** The project, opened on first use and closed when the job ends. */
  reader(): ProjectReader;
  /** Keep each write short: a recording may be waiting for its turn. Makes the project if there is none. */
  writer(): ProjectWriter;
  /** Cheap enough to call often. Throws once the user has cancelled. `preview` is asked only when progress is sent. */
  progress(fraction: number, label?: string, preview?: () => unknown): void;
}

export interface JobSetting {
  projectPath?: string;
  onProgress?(progress: Progress): void;
  isCancelled?(): boolean;
  /** Whether anything can show a preview. */
  previews?: boolean;
}

export function cancellation(): Error {
  return Object.assign(new Error("Cancelled."), { name: "AbortError" });
}

/** Does `work` on this thread. */
export async function withJob<Result>(
  { projectPath, onProgress, isCancelled, previews }: JobSetting,
  work: (job: Job) => Result | Promise<Result>,
): Promise<Result> {
  let reader: ProjectReader | undefined;
  let writer: ProjectWriter | undefined;
  let reportedAt = performance.now();
  const path = (): string => {
    if (projectPath === undefined) throw new InputError("This needs a project. Name one with --project.");
    return projectPath;
  };
  try {
    return await work({
      reader: () => writer ?? (reader ??= new ProjectReader(path())),
      writer: () => (writer ??= new ProjectWriter(path(), { create: true })),
      progress(fraction, label, preview) {
        if (isCancelled?.()) throw cancellation();
        if (performance.now() - reportedAt < 100) return;
        reportedAt = performance.now();
        onProgress?.({ fraction, label, ...(preview && previews && { preview: preview() }) });
      },
    });
  } finally {
    reader?.close();
    writer?.close();
  }
}
