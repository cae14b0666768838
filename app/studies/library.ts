import { randomUUID } from "node:crypto";
import { InputError } from "../../calibration/input-error.js";
import { COEFFICIENT_NAMES } from "../../calibration/model/force-law.js";
import { judge, type Verdict } from "../../calibration/verdict.js";
import { type Warning, warning } from "../../calibration/warnings.js";
import type { ProjectReader } from "../../native-bridge/store/project-reader.js";
import type { ProjectWriter } from "../../native-bridge/store/project-writer.js";
import { formatNumber } from "../presentation/numbers.js";
import type { CoefficientSet, NewSet, StudyResult } from "../contract/studies.js";
import { fromWire, toWire } from "../contract/wire.js";
import type { Job } from "../runtime/job.js";
import { VERSION } from "../runtime/version.js";
import { fitStudy, type MeasuredStudy, measureCompleteStudy } from "./calibrate-study.js";
import type { MeasuredRun } from "./measure-runs.js";

const SETS = "coefficients";
/** Apart from the sets, so that listing those stays quick. */
const MEASUREMENTS = "coefficient-measurements";

/** A set that was saved with no verdict gets one from its warnings. */
function verdictOf(set: Pick<CoefficientSet, "warnings" | "method"> & { verdict?: Verdict }): Verdict {
  return set.verdict ?? judge(set.warnings, set.method).verdict;
}

/** By material, and then by name. */
export function listSets(project: ProjectReader): CoefficientSet[] {
  return project
    .documents<CoefficientSet>(SETS)
    .map(({ name, savedAt, body }) => ({ ...body, verdict: verdictOf(body), name, savedAt }))
    .sort((one, other) => one.material.localeCompare(other.material));
}

export function setNamed(project: ProjectReader, name: string): CoefficientSet {
  const sets = listSets(project);
  const set = sets.find((each) => each.name === name);
  if (set) return set;
  const held = sets.map((each) => `"${each.name}"`).join(", ") || "none";
  throw new InputError(`There is no coefficient set named "${name}" in ${project.path}. It holds ${held}.`);
}

/** The averaged revolutions are kept with the set, so that it outlasts its recordings. */
export function saveSet(
  project: ProjectWriter,
  { name, material, replace }: NewSet,
  measured: MeasuredStudy,
  result: StudyResult,
): CoefficientSet {
  const previous = project.document<CoefficientSet>(SETS, name);
  if (previous && !replace) {
    throw new InputError(`A coefficient set named "${name}" exists already. Choose another name, or replace it.`);
  }
  const { runs: _runs, lines: _lines, oblique: _oblique, ...summary } = result;
  const measurements = randomUUID();
  project.saveDocument(MEASUREMENTS, measurements, JSON.parse(toWire(measured.runs)));
  project.saveDocument(SETS, name, { ...summary, material, version: VERSION, measurements });
  if (previous) project.deleteDocument(MEASUREMENTS, previous.measurements);
  return setNamed(project, name);
}

export function deleteSet({ name }: { name: string }, job: Job): void {
  // Asked of the reader, because a writer would make a project that is not there.
  const { measurements } = setNamed(job.reader(), name);
  job.writer().deleteDocument(SETS, name);
  job.writer().deleteDocument(MEASUREMENTS, measurements);
}

function checkUnchanged(set: CoefficientSet, { coefficients }: StudyResult): Warning[] {
  const changes = COEFFICIENT_NAMES.flatMap((name) => {
    const [was, is] = [set.coefficients[name], coefficients[name]];
    const same = was === null || is === null ? was === is : Math.abs(is - was) <= 1e-6 * Math.max(1, Math.abs(was));
    return same ? [] : [`${name} from ${formatNumber(was, 7)} to ${formatNumber(is, 7)}`];
  });
  if (changes.length === 0) return [];
  const message = `Recomputing changes ${changes.join(", ")}.`;
  const cause =
    set.version === VERSION
      ? "A file has changed, or a scale was corrected."
      : `It was saved by millforce ${set.version}.`;
  return [warning("set-changed", message, { cure: `${cause} The saved set is as it was.` })];
}

/** Fits a set again from its recordings, under the conditions that were saved, whatever its runs say by now. */
export function recomputeSet({ name }: { name: string }, job: Job): StudyResult {
  const project = job.reader();
  const set = setNamed(project, name);
  const runs = [...project.runs(), ...project.deletedRuns()];
  const stored = set.study.runs.map(({ id }) => runs.find((run) => run.id === id));
  let kept: MeasuredRun[] | undefined;
  const instead = (index: number, error: InputError): MeasuredRun => {
    kept ??= fromWire(JSON.stringify(project.document(MEASUREMENTS, set.measurements) ?? [])) as MeasuredRun[];
    if (!kept[index]) throw error;
    const gone = warning("recording-gone", error.message);
    return { ...kept[index], warnings: [...kept[index].warnings, gone] };
  };
  const result = fitStudy(measureCompleteStudy(set.study, stored, job, instead));
  return {
    ...result,
    study: { ...result.study, name, material: set.material },
    ...judge([...checkUnchanged(set, result), ...result.warnings], result.method),
  };
}
