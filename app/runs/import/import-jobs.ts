import type { FileReport, RawLine } from "../../contract/file-report.js";
import type { ImportSource } from "../../contract/import.js";
import type { Job } from "../../runtime/job.js";
import { describeFile } from "../../formats/reading/describe-file.js";
import { rawLines } from "../../formats/reading/raw-lines.js";
import { aboutFile } from "../../formats/table/about-file.js";

export { gather } from "./gather.js";
export { storeFile } from "./store-file.js";

/** A preview must be quick, however long the file. */
const PREVIEW_SAMPLES = 1_000_000;

export function preview({ path, options }: ImportSource, job: Job): FileReport {
  return aboutFile(path, () => describeFile(path, options, job.progress, PREVIEW_SAMPLES));
}

export function lines({ path, count, sheet }: { path: string; count: number; sheet?: string }): RawLine[] {
  return aboutFile(path, () => rawLines(path, count, sheet));
}
