import { basename } from "node:path";
import type { FileReport } from "../../contract/file-report.js";
import type { ImportSource } from "../../contract/import.js";
import type { Run } from "../../contract/project.js";
import type { Job } from "../../runtime/job.js";
import { describeFile } from "../../formats/describe-file.js";
import { aboutFile } from "../../formats/recording-file.js";
import { storeFile } from "./store-file.js";

export { gather } from "./gather.js";

/** A preview must be quick, however long the file. */
const PREVIEW_SAMPLES = 1_000_000;

export function preview({ path, options }: ImportSource, job: Job): FileReport {
  try {
    return describeFile(path, options, job.progress, PREVIEW_SAMPLES);
  } catch (error) {
    throw aboutFile(basename(path), error);
  }
}

export function importFile(source: ImportSource, job: Job): Run[] {
  return storeFile(source, job);
}
