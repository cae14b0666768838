import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { readSignalFile } from "../../../app/formats/reading/signal-file.js";
import { analyseStudyRun, parseStudy } from "../../../calibration/index.js";

/** A study file with its recordings analysed. */
export function loadStudy(path: string) {
  const study = parseStudy(JSON.parse(readFileSync(path, "utf8")));
  const analyses = study.runs.map(({ file }, index) =>
    file ? analyseStudyRun(study, index, readSignalFile(join(dirname(path), file)).signal) : null,
  );
  return { study, analyses };
}
