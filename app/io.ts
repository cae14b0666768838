// The export "millforce/io": the files and projects of the command line, for scripts. SQLite loads with the first project.
import { z } from "zod";
import { InputError } from "../calibration/input-error.js";
import { parseInput } from "../calibration/parse-input.js";
import type { Move, Toolpath } from "../calibration/part/path.js";
import { type ReadOptions, readOptionsSchema } from "../calibration/read-options.js";
import type { ForceSignal } from "../calibration/signal/force-signal.js";
import type { Curve } from "../calibration/validation/curve.js";
import type { Warning } from "../calibration/warnings.js";
import { ProjectReader } from "../native-bridge/store/project-reader.js";
import type { Run } from "../native-bridge/store/run.js";
import { calibrateStudyFile } from "./cli/calibrate-file.js";
import { type CalibrateOptions, calibrateOptionsSchema } from "./cli/calibrate-options.js";
import { toJson } from "./cli/output.js";
import { validateStudyFile } from "./cli/validate-file.js";
import { type ValidateOptions, validateOptionsSchema } from "./cli/validate-options.js";
import { cutProgramFile, printedPart } from "./cli/program-file.js";
import { type ProgramOptions, programOptionsSchema } from "./cli/program-options.js";
import type { PrintedPart } from "./contract/part.js";
import { type TapFileOptions, tapFileOptionsSchema, type TapFileResult } from "./contract/dynamics.js";
import type { CoefficientSet, StudyResult } from "./contract/studies.js";
import { type CurveReading, curveReadingSchema, type StudyValidation } from "./contract/validation.js";
import { analyse } from "./dynamics/tap-jobs.js";
import { readCurveFile } from "./formats/curve/curve-file.js";
import { readGcode, readProgramText } from "./formats/gcode/index.js";
import { readSignalFile } from "./formats/reading/signal-file.js";
import { TIDY_ROWS, type Tidied, type TidyRows, tidyRows } from "./presentation/tidy-table.js";
import { withJob } from "./runtime/job.js";
import { defaultProjectPath } from "./runtime/user-folder.js";
import { listSets } from "./runtime/saved-sets.js";
import { windowOfRun } from "./formats/table/excerpt.js";

export { InputError };
export type { Move, Toolpath };
export type { CurveReading, ValidateOptions };
export type {
  CalibrateOptions,
  CoefficientSet,
  PrintedPart,
  ProgramOptions,
  ReadOptions,
  Run,
  TapFileOptions,
  TapFileResult,
};

/** Forces in N along the dynamometer's axes; null for an axis that was not measured, and NaN for a lost sample. */
export interface Recording extends Omit<ForceSignal, "forces"> {
  x: Float64Array | null;
  y: Float64Array | null;
  z: Float64Array | null;
  warnings: Warning[];
}

/** A value as it comes back from JSON. */
type Printed<Value> = Value extends Float64Array | Float32Array
  ? number[]
  : Value extends object
    ? { [Key in keyof Value]: Printed<Value[Key]> }
    : Value;
export type FileCalibration = Printed<StudyResult>;
export type FileValidation = Printed<StudyValidation>;

export interface Project {
  /** Oldest first, without the deleted ones. */
  runs(): Run[];
  /** The forces of a run, which is given by its name, its id or itself. `from` and `to` are seconds from its start. */
  samples(run: string | number | Run, window?: { from?: number; to?: number }): Recording;
  /** The saved coefficient sets, by material and then by name. */
  sets(): CoefficientSet[];
  /** Lets go of the file. It may be called again. */
  close(): void;
}

const path = z.string().min(1);
const samplesSchema = z.object({
  run: z.union([z.string(), z.int(), z.object({ id: z.int() })], "expected a run, its name or its id"),
  window: z.strictObject({ from: z.number().nonnegative().optional(), to: z.number().positive().optional() }),
});

function recordingOf({ forces: [x, y, z], ...rest }: ForceSignal, warnings: Warning[]): Recording {
  return { ...rest, x, y, z, warnings };
}

/** Reads a recording of any supported format. The options are the reading keys of a study's run. */
export async function readRecording(file: string, options: ReadOptions = {}): Promise<Recording> {
  const schema = z.object({ path, options: readOptionsSchema });
  const given = parseInput(schema, { path: file, options }, "The call of readRecording");
  const { signal, warnings } = readSignalFile(given.path, given.options);
  return recordingOf(signal, warnings);
}

/** What `millforce calibrate STUDY --json` prints. The options are that command's flags. */
export async function calibrateFile(study: string, options: CalibrateOptions = {}): Promise<FileCalibration> {
  const schema = z.object({ path, options: calibrateOptionsSchema });
  const given = parseInput(schema, { path: study, options }, "The call of calibrateFile");
  const flags = { ...given.options, project: given.options.project ?? defaultProjectPath() };
  const result = await withJob({ projectPath: flags.project }, (job) => calibrateStudyFile(given.path, flags, job));
  return JSON.parse(toJson(result)) as FileCalibration;
}

/** What `millforce validate STUDY --json` prints. The options are that command's flags. */
export async function validateFile(study: string, options: ValidateOptions = {}): Promise<FileValidation> {
  const schema = z.object({ path, options: validateOptionsSchema });
  const given = parseInput(schema, { path: study, options }, "The call of validateFile");
  const flags = { ...given.options, project: given.options.project ?? defaultProjectPath() };
  const result = await withJob({ projectPath: flags.project }, (job) => validateStudyFile(given.path, flags, job));
  return JSON.parse(toJson(result)) as FileValidation;
}

/** Reads a model's curve of any supported format, for the `curves` of a model in `validate`. */
export async function readCurve(file: string, options: CurveReading = {}): Promise<Curve & { warnings: Warning[] }> {
  const schema = z.object({ path, options: curveReadingSchema });
  const given = parseInput(schema, { path: file, options }, "The call of readCurve");
  const { curve, warnings } = readCurveFile(given.path, given.options);
  return { ...curve, warnings };
}

/** The moves of a G-code program, in mm. `radii` gives what G41 and G42 keep aside for each T number; default nothing. */
export async function readProgram(file: string, { radii }: { radii?: Record<number, number> } = {}): Promise<Toolpath> {
  const schema = z.object({ path, radii: z.record(z.string(), z.number().nonnegative()).optional() });
  const given = parseInput(schema, { path: file, radii }, "The call of readProgram");
  return readGcode(readProgramText(given.path), { name: given.path, radiusOf: (tool) => given.radii?.[tool] ?? 0 });
}

/** What `millforce program STUDY --json` prints. The options are that command's flags. */
export async function programFile(study: string, options: ProgramOptions = {}): Promise<PrintedPart> {
  const schema = z.object({ path, options: programOptionsSchema });
  const given = parseInput(schema, { path: study, options }, "The call of programFile");
  const flags = { ...given.options, project: given.options.project ?? defaultProjectPath() };
  const result = await withJob({ projectPath: flags.project }, (job) => cutProgramFile(given.path, flags, job));
  return JSON.parse(toJson(printedPart(result))) as PrintedPart;
}

/** What `millforce runs STUDY --by run --json` prints, or `--by group`, from what `calibrateFile` or `calibrate` gave. */
export function tidyTable(calibration: Tidied, by: TidyRows = "run"): Record<string, string | number | null>[] {
  const schema = z.object({
    calibration: z.object({ runs: z.array(z.object({})), model: z.object({}) }),
    by: z.enum(TIDY_ROWS),
  });
  parseInput(schema, { calibration, by }, "The call of tidyTable");
  return tidyRows(calibration, by);
}

/** What `millforce tap FILE… --json` prints. The options are that command's flags for reading and fitting. */
export async function tapFiles(files: string[], options: TapFileOptions = {}): Promise<TapFileResult> {
  const schema = z.object({ files: z.array(path).min(1), options: tapFileOptionsSchema });
  const given = parseInput(schema, { files, options }, "The call of tapFiles");
  const taps = { files: given.files, runs: [], reading: given.options, options: given.options };
  const { traces: _traces, ...result } = await withJob({}, (job) => analyse(taps, job));
  if (result.of === "nothing") throw new InputError(result.fault);
  return result;
}

function readSamples(reader: ProjectReader, input: unknown): Recording {
  const { run: which, window } = parseInput(samplesSchema, input, "The call of samples");
  const run =
    typeof which === "string" ? reader.runNamed(which) : reader.run(typeof which === "number" ? which : which.id);
  const [from, to] = windowOfRun(run, window);
  const { signal, warnings } = reader.readSignal(run, from, to);
  return recordingOf(signal, [...run.warnings, ...warnings]);
}

/** Opens a project for reading, even while it records. It is never made or changed. */
export function openProject(file: string): Project {
  const given = parseInput(z.object({ path }), { path: file }, "The call of openProject");
  let reader: ProjectReader | undefined = new ProjectReader(given.path);
  const opened = (): ProjectReader => {
    if (reader) return reader;
    throw new InputError(`${given.path} has been closed. Open it again.`);
  };
  return {
    runs: () => opened().runs(),
    samples: (run, window = {}) => readSamples(opened(), { run, window }),
    sets: () => listSets(opened()),
    close() {
      reader?.close();
      reader = undefined;
    },
  };
}
