import { randomUUID } from "node:crypto";
import { InputError } from "../../calibration/input-error.js";
import { COEFFICIENT_NAMES } from "../../calibration/model/force-law.js";
import { judge } from "../../calibration/verdict.js";
import { type Warning, warning } from "../../calibration/warnings.js";
import type { ProjectReader } from "../../native-bridge/store/project-reader.js";
import type { ProjectWriter } from "../../native-bridge/store/project-writer.js";
import { formatNumber } from "../presentation/numbers.js";
import type { CoefficientSet, NewSet, StudyResult } from "../contract/studies.js";
import { fromWire, toWire } from "../contract/wire.js";
import type { Job } from "../runtime/job.js";
import { setNamed, SETS } from "../runtime/saved-sets.js";
import { VERSION } from "../runtime/version.js";
import { fitStudy, type MeasuredStudy, measureCompleteStudy, progressOf } from "./calibrate-study.js";
import type { MeasuredRun } from "./measure-runs.js";

/** Apart from the sets, so that listing those stays quick. */
const MEASUREMENTS = "coefficient-measurements";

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

export function keptMeasurements(project: ProjectReader, set: CoefficientSet): MeasuredRun[] {
  return fromWire(JSON.stringify(project.document(MEASUREMENTS, set.measurements) ?? [])) as MeasuredRun[];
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
    kept ??= keptMeasurements(project, set);
    if (!kept[index]) throw error;
    const gone = warning("recording-gone", error.message);
    return { ...kept[index], warnings: [...kept[index].warnings, gone] };
  };
  const result = fitStudy(measureCompleteStudy(set.study, stored, job, instead), undefined, progressOf(job));
  return {
    ...result,
    study: { ...result.study, name, material: set.material },
    ...judge([...checkUnchanged(set, result), ...result.warnings], result.method),
  };
}
