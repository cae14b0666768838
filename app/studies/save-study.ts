import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { cutSchema } from "../../calibration/model/tool-and-cut.js";
import type { Run } from "../contract/project.js";
import type { CompleteStudy, ProjectStudy, StudyRun } from "../../calibration/study.js";
import type { Job } from "../runtime/job.js";
import { safeFileName } from "../runtime/transfers.js";
import { writeCsv } from "../formats/csv/write.js";
import { Excerpt } from "../formats/table/excerpt.js";
import { writeZip } from "../formats/zip/index.js";
import { measureCompleteStudy } from "./calibrate-study.js";
import { completeStudy, findStoredRuns, type StoredRuns } from "./complete-study.js";
import { withKnownModes } from "./known-modes.js";
import { studyReadme } from "./study-readme.js";
import { fitsTotals } from "./study-totals.js";
import { torqueChannels } from "../../native-bridge/samples/torque.js";

/** The study as JSON with a run to a line, and what all runs share under `cut`. `refer` says where a run's samples are. */
function studyText(
  { runs, ...settings }: CompleteStudy,
  stored: StoredRuns,
  refer: (run: Run, index: number) => StudyRun,
): string {
  const shared = cutSchema.keyof().options.filter((key) => runs.every((run) => run[key] === runs[0][key]));
  const cut = Object.fromEntries(shared.map((key) => [key, runs[0][key]]));
  const lines = runs.map(({ id: _id, name, simulated, role, ...run }, i) => {
    const source = stored[i] && refer(stored[i], i);
    const own = Object.fromEntries(Object.entries(run).filter(([key]) => !(key in cut)));
    const marks = { role: role === "fit" ? undefined : role, simulated: simulated || undefined };
    return JSON.stringify({ name: name === source?.run ? undefined : name, ...source, ...own, ...marks });
  });
  const fields = Object.entries({ ...settings, cut }).flatMap(([key, value]) =>
    value === undefined ? [] : [`"${key}": ${JSON.stringify(value)}`],
  );
  return `{\n  ${[...fields, `"runs": [\n    ${lines.join(",\n    ")}\n  ]`].join(",\n  ")}\n}\n`;
}

/** A study file that names the project's runs; `withData`, a zip of it, a README and its recordings as CSV, which calibrates anywhere. */
export function saveStudy(
  { study, withData, path }: { study: ProjectStudy; withData: boolean; path: string },
  job: Job,
): void {
  const stored = findStoredRuns(study, job);
  let complete = withKnownModes(completeStudy(study, stored), job);
  const byName = ({ name }: Run): StudyRun => ({ run: name });
  if (!withData) return writeFileSync(path, studyText(complete, stored, byName));
  // Elsewhere, the project's other runs are not there to be added up.
  if (fitsTotals(complete)) complete = measureCompleteStudy(complete, stored, job).study;
  const fill = (folder: string): void => {
    const written = new Map<number, StudyRun>();
    const write = (run: Run, index: number): StudyRun => {
      const file = `${index + 1} ${safeFileName(run.name)}.csv`;
      const excerpt = new Excerpt(job.reader(), run, {}, (fraction) =>
        job.progress((index + fraction) / study.runs.length, run.name),
      );
      writeCsv(excerpt, join(folder, file));
      const torques = torqueChannels(run.channels).map(({ index }) => index);
      const roles = excerpt.columns.map(({ source = -1 }) =>
        source === 0 ? "t" : (run.channels[source - 1]?.role ?? (torques.includes(source - 1) ? "keep" : "-")),
      );
      return { file, columns: roles.join(",") };
    };
    const text = studyText(complete, stored, (run, index) => {
      const source = written.get(run.id) ?? write(run, index);
      written.set(run.id, source);
      return source;
    });
    writeFileSync(join(folder, "study.json"), text);
    const files = stored.map((run) => run && written.get(run.id)?.file);
    writeFileSync(join(folder, "README.md"), studyReadme(complete, stored, files));
  };
  writeZip(path, fill, () => job.progress(1));
}
