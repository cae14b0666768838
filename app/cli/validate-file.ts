// What `millforce validate` and the library's `validateFile` share.
import { existsSync, writeFileSync } from "node:fs";
import { basename, parse } from "node:path";
import { typedModel } from "../../calibration/fit/typed-law.js";
import { InputError } from "../../calibration/input-error.js";
import { COEFFICIENT_NAMES } from "../../calibration/model/force-law.js";
import { termsOfLaw } from "../../calibration/model/laws/declaration.js";
import { LAW_KEYS, LAWS } from "../../calibration/model/laws/index.js";
import { parseInput } from "../../calibration/parse-input.js";
import { type CompleteStudy, studyFileSchema } from "../../calibration/study.js";
import type { PlacedCurve } from "../../calibration/validation/index.js";
import { warningAbout } from "../../calibration/warnings.js";
import { FIT_NAME, type StudyValidation } from "../contract/validation.js";
import { readCurveFile } from "../formats/curve/curve-file.js";
import { readStudyFile } from "../formats/study/study-file.js";
import { parseDecimal } from "../presentation/numbers.js";
import { reportHtml } from "../report/report.js";
import { validationReportHtml } from "../report/validation.js";
import type { Job } from "../runtime/job.js";
import { materialOfProject } from "../runtime/materials.js";
import { writeWhole } from "../runtime/output-path.js";
import { listSets } from "../runtime/saved-sets.js";
import { fitStudy, type MeasuredStudy, measureStudy } from "../studies/calibrate-study.js";
import { modelOfSet, type ReadModel, validateStudy } from "../validation/validate-study.js";
import { withFlags } from "./calibrate-file.js";
import { checkReportName } from "./flags.js";
import type { ValidateOptions } from "./validate-options.js";

export type ValidateFlags = ValidateOptions & { project: string };

/** "Name: Ktc=800,Krc=…", of whichever law has those names. */
function typedFlag(text: string, { conventions }: CompleteStudy): ReadModel {
  const [, name, list] = /^(?:(.*):)?(.*)$/s.exec(text) ?? [];
  const values = Object.fromEntries(
    list
      .split(",")
      .map((pair) => pair.split("="))
      .map(([key, value = ""]) => [key.trim(), parseDecimal(value)]),
  );
  const laws = [
    ["coefficients", COEFFICIENT_NAMES] as const,
    ...LAW_KEYS.map((key) => [key, termsOfLaw(LAWS[key]).flatMap(({ names }) => names)] as const),
  ];
  const [key] = laws.find(([, names]) => names.some((each) => each in values)) ?? [];
  const typed =
    key &&
    typedModel({
      conventions,
      ...parseInput(studyFileSchema.omit({ runs: true }), { [key]: values }, `--coefficients ${text}`),
    });
  if (typed) return { ...typed, name: name?.trim() || typed.name };
  throw new InputError(
    `--coefficients ${text}: give a value for each of ${laws.map(([, names]) => names.join(", ")).join("; or of ")}, as in Ktc=800.`,
  );
}

/** "NAME", or "NAME:kienzle" for another of its laws. */
function setFlag(text: string, measured: MeasuredStudy, job: Job): ReadModel {
  const isName = listSets(job.reader()).some(({ name }) => name === text);
  const law = isName ? undefined : LAW_KEYS.find((key) => text.endsWith(`:${key}`));
  return { ...modelOfSet(law ? text.slice(0, -law.length - 1) : text, law, measured, job), name: text };
}

/** "FILE", or "2,4=FILE" for the runs that it is of. A file that is named as a run is of that run. */
function curveFlag(text: string, { runs }: CompleteStudy, flags: ValidateFlags): ReadModel & { curves: PlacedCurve[] } {
  const [, numbers, path = text] = (!existsSync(text) && /^(\d+(?:,\d+)*)=(.*)$/s.exec(text)) || [];
  const { curveColumns: columns, curveTable: table, curveRate: rate, curveScale: scale } = flags;
  const { curve, warnings } = readCurveFile(path, { columns, table, rate, scale });
  const namesakes = runs.flatMap(({ name = "" }, i) => ([name, parse(name).name].includes(parse(path).name) ? i : []));
  const places =
    numbers?.split(",").map((number) => Number(number) - 1) ?? (namesakes.length > 0 ? namesakes : undefined);
  const settings = {
    axes: flags.curveAxes,
    rpm: flags.curveRpm,
    teeth: flags.curveTeeth,
    response: flags.curveResponse,
  };
  return { name: basename(path), curves: [{ ...curve, ...settings, name: basename(path), runs: places }], warnings };
}

/** All that `millforce validate` does but the printing. */
export function validateStudyFile(path: string, flags: ValidateFlags, job: Job): StudyValidation {
  const { axes, mode, response, responseOf, check, exclude, report, project, curveName } = flags;
  checkReportName(report);
  const stated = withFlags(readStudyFile(path), { axes, mode, response, responseOf, check, exclude }, job);
  if (
    !typedModel(stated) &&
    !flags.fit &&
    ![flags.set, flags.material, flags.coefficients, flags.curve].some((list) => list?.length)
  )
    throw new InputError(
      'There is no model to validate. Give the study "coefficients", or add --fit, --set, --material, --coefficients or --curve.',
    );
  const measured = measureStudy(stated, job);
  const curves = (flags.curve ?? []).map((text) => curveFlag(text, measured.study, flags));
  const warnings = curves.flatMap(({ name, warnings: own = [] }) => own.map((each) => warningAbout(name, each)));
  const given: ReadModel[] = [
    ...(flags.coefficients ?? []).map((text) => typedFlag(text, measured.study)),
    ...(flags.set ?? []).map((text) => setFlag(text, measured, job)),
    ...(flags.material ?? []).map((name) => ({
      name: `Cutting data of ${name}`,
      material: materialOfProject(name, project, job),
    })),
    ...(curveName && curves.length > 0
      ? [{ name: curveName, curves: curves.flatMap((each) => each.curves), warnings }]
      : curves),
  ];
  const fit = flags.fit ? fitStudy(measured) : undefined;
  const result = validateStudy(measured, [...(fit ? [{ name: FIT_NAME, fit }] : []), ...given], job);
  const html = (): string => (fit ? reportHtml(fit, result) : validationReportHtml(result));
  if (report) writeWhole({ output: report, projectPath: project }, (draft) => writeFileSync(draft, html()));
  return fit ? { ...result, warnings: fit.warnings.filter(({ code }) => code !== "typed-law") } : result;
}
