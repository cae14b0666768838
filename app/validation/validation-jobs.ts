import { randomUUID } from "node:crypto";
import { writeFileSync } from "node:fs";
import { typedModel } from "../../calibration/fit/typed-law.js";
import { InputError, wordsOfError } from "../../calibration/input-error.js";
import type { Curve, PlacedCurve } from "../../calibration/validation/index.js";
import { type Warning, warning, warningAbout } from "../../calibration/warnings.js";
import type { StudyResult } from "../contract/studies.js";
import {
  FIT_NAME,
  type CurveReading,
  type KeptCurve,
  type ListedModel,
  type StudyValidation,
  type ValidationQuestion,
} from "../contract/validation.js";
import { fromWire, toWire } from "../contract/wire.js";
import { readCurveFile } from "../formats/curve/curve-file.js";
import { reportHtml } from "../report/report.js";
import { validationReportHtml } from "../report/validation.js";
import type { Job } from "../runtime/job.js";
import { materialNamed } from "../runtime/materials.js";
import { fitStudy, type MeasuredStudy, measureStudy } from "../studies/calibrate-study.js";
import { modelOfSet, type ReadModel, validateStudy } from "./validate-study.js";

const CURVE = "curve";
/** A longer curve is kept as the means of neighbouring points. */
const KEPT_POINTS = 200_000;

export function addCurve({ path, ...reading }: CurveReading & { path: string }, job: Job): { id: string } {
  const { curve, warnings } = readCurveFile(path, reading);
  const packed = (values: ArrayLike<number> | null | undefined): Float64Array | undefined => {
    if (!values) return undefined;
    const [all, size] = [Float64Array.from(values), Math.ceil(values.length / KEPT_POINTS)];
    return Float64Array.from(
      { length: Math.floor(all.length / size) },
      (_, i) => all.subarray(i * size, (i + 1) * size).reduce((sum, value) => sum + value) / size,
    );
  };
  const columns = Object.fromEntries(
    (["angle", "time", "x", "y", "z"] as const).map((key) => [key, packed(curve[key])]),
  );
  const id = randomUUID();
  job.writer().saveDocument(CURVE, id, JSON.parse(toWire({ curve: { ...curve, ...columns }, warnings })));
  return { id };
}

export function deleteCurves({ ids }: { ids: string[] }, job: Job): void {
  for (const id of ids) job.writer().deleteDocument(CURVE, id);
}

function keptCurve(
  { id, runs, scale = 1, ...settings }: KeptCurve,
  { study }: MeasuredStudy,
  job: Job,
): { curve: PlacedCurve; warnings: Warning[] } {
  const kept = job.reader().document(CURVE, id);
  if (!kept) throw new InputError(`The project no longer holds "${settings.name}". Add its file again.`);
  const { curve, warnings } = fromWire(JSON.stringify(kept)) as { curve: Curve; warnings: Warning[] };
  const [x, y, z] = [curve.x, curve.y, curve.z].map((axis) => axis && Array.from(axis, (force) => force * scale));
  const places = runs && study.runs.flatMap((run, i) => (runs.includes(run.id ?? run.name ?? "") ? i : []));
  return {
    curve: { ...curve, x, y, z, ...settings, runs: places },
    warnings: warnings.map((each) => warningAbout(settings.name, each)),
  };
}

function modelOf(listed: ListedModel, measured: MeasuredStudy, job: Job): ReadModel {
  const { name } = listed;
  if (listed.kind === "set") return { ...modelOfSet(listed.set, listed.law, measured, job), name };
  if (listed.kind === "material") return { name, material: materialNamed(job.reader(), listed.material) };
  if (listed.kind === "typed") {
    const typed = typedModel(listed);
    if (!typed) throw new InputError("It has no coefficients.");
    const fittedOn = measured.study.runs.flatMap(({ role = "fit" }, i) =>
      listed.fittedHere && role === "fit" ? i : [],
    );
    return { name, law: typed.law, fittedOn };
  }
  const kept = listed.curves
    .map((curve) => keptCurve(curve, measured, job))
    .filter(({ curve }) => curve.runs?.length !== 0);
  if (kept.length === 0) throw new InputError("None of the runs that it was made for is ticked.");
  return { name, curves: kept.map(({ curve }) => curve), warnings: kept.flatMap(({ warnings }) => warnings) };
}

/** One model that cannot be used, the fit included, keeps no other from being shown. */
function answer(
  question: ValidationQuestion,
  job: Job,
  unchecked: boolean,
): { validation: StudyValidation; fit?: StudyResult } {
  const measured = measureStudy(question.study, job);
  const refused: NonNullable<StudyValidation["refused"]> = [];
  const refuse = ({ name }: { name: string }, error: InputError): void =>
    void refused.push({ name, warning: warning("model-refused", wordsOfError(error)) });
  const attempt = <Result>(name: string, work: () => Result): Result[] => {
    try {
      return [work()];
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      refuse({ name }, error);
      return [];
    }
  };
  const onProgress = (fraction: number): void => job.progress(fraction, "Calibrating");
  const fit = question.fit
    ? attempt(FIT_NAME, () => fitStudy(measured, undefined, { unchecked, onProgress })).at(0)
    : undefined;
  const models: ReadModel[] = [
    ...(fit ? [{ name: FIT_NAME, fit }] : []),
    ...question.models.flatMap((listed) => attempt(listed.name, () => modelOf(listed, measured, job))),
  ];
  if (models.length === 0 && refused.length > 0 && !typedModel(measured.study))
    throw new InputError(`${refused.at(-1)?.name}: ${refused.at(-1)?.warning.message}`);
  return { validation: { ...validateStudy(measured, models, job, refuse), refused }, fit };
}

export function compare(question: ValidationQuestion, job: Job): StudyValidation {
  return answer(question, job, true).validation;
}

export function report({ path, ...question }: ValidationQuestion & { path: string }, job: Job): void {
  const { validation, fit } = answer(question, job, false);
  writeFileSync(path, fit ? reportHtml(fit, validation) : validationReportHtml(validation));
}
