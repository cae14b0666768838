import { existsSync } from "node:fs";
import { basename, dirname, resolve } from "node:path";
import { InputError } from "../../calibration/input-error.js";
import type { ProjectStudy, ProjectStudyRun } from "../../calibration/study.js";
import type { Job } from "../runtime/job.js";
import { storeFile } from "../runs/import/store-file.js";
import { readStudyFile } from "../formats/study/study-file.js";
import { sourceOfRun } from "../runs/import/gather.js";

/** Turns a study's files and named runs into stored runs: all of them, or none. */
export function adoptStudy(study: ProjectStudy, job: Job): ProjectStudy {
  const missing = study.runs.find(({ file }) => file !== undefined && !existsSync(file));
  if (missing) throw new InputError(`There is no file at ${missing.file}. Put it back there, and try again.`);
  const entries = study.runs.map(({ run, ...entry }) =>
    run === undefined ? entry : { ...entry, id: job.reader().runNamed(run).id },
  );
  const hasFiles = entries.some(({ file }) => file !== undefined);
  const imported: number[] = [];
  try {
    const runs = entries.map((entry): ProjectStudyRun => {
      if (entry.file === undefined) return hasFiles ? { ...study.cut, ...entry } : entry;
      const ids = storeFile(sourceOfRun(study, entry, entry.file), job).map(({ id }) => id);
      imported.push(...ids);
      return { id: ids[0], window: entry.window, air: entry.air, role: entry.role };
    });
    // Imported runs hold their own cuts by now, which a shared one would override.
    return { ...study, cut: hasFiles ? undefined : study.cut, runs };
  } catch (error) {
    if (imported.length > 0) job.writer().deleteRuns(imported);
    throw error;
  }
}

/** Reads the one study among uploaded files. Its recordings are sought among the others and nowhere else. */
export function readUploadedStudy(paths: string[]): ProjectStudy {
  // An exported CSV has its conditions beside it as "name.csv.json".
  const studies = paths.filter((path) => /(?<!\.csv)\.json$/i.test(path));
  if (studies.length !== 1) {
    const found = studies.length === 0 ? "None of these files is a study" : "Several of these files may be a study";
    throw new InputError(`${found}. Choose one .json file, together with the recordings that it names.`);
  }
  const missing = new Set<string>();
  const wantedAs = new Map<string, string>();
  const study = readStudyFile(studies[0], (file) => {
    const wanted = resolve(dirname(studies[0]), file);
    // A file dialog gives names without their folders, which will do while no two files share a name.
    const namesakes = paths.filter((path) => basename(path) === basename(file));
    const found = paths.includes(wanted) ? wanted : namesakes.length === 1 ? namesakes[0] : undefined;
    if (found === undefined || (wantedAs.get(found) ?? wanted) !== wanted) missing.add(file);
    else wantedAs.set(found, wanted);
    return found ?? wanted;
  });
  if (missing.size === 0) return study;
  throw new InputError(
    `${basename(studies[0])} needs ${[...missing].slice(0, 10).join(", ")}. ` +
      "Choose its recordings together with it, or a zip of its whole folder.",
  );
}
