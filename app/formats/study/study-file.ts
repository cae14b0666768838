import { existsSync, readFileSync, statSync } from "node:fs";
import { basename, dirname, resolve } from "node:path";
import type { JSONVisitor } from "jsonc-parser";
import type { z } from "zod";
import { InputError } from "../../../calibration/input-error.js";
import { parseInput } from "../../../calibration/parse-input.js";
import { parseStudy, type ProjectStudy, studyFileSchema } from "../../../calibration/study.js";
import { readProgramText } from "../gcode/index.js";
import { possibleTexts } from "../text/encoding.js";
import { onDemand } from "../../../native-bridge/threads/on-demand.js";

const jsonc = onDemand<typeof import("jsonc-parser")>("jsonc-parser");

/** Room for three long frequency responses; a recording named by mistake is refused unread. */
const LARGEST_BYTES = 16 << 20;

const place = (line: number, column: number): string => `line ${line + 1}, column ${column + 1}`;

/** Names the place of a fault, which JSON.parse does not always do. That also keeps the last of two equal keys without a word. */
function checkJson(text: string, name: string): void {
  if (!/^\s*\{/.test(text))
    throw new InputError(`${name} is not a study. A study is JSON text that starts with "{", with no comments.`);
  const { printParseErrorCode, visit } = jsonc();
  const open: Set<string>[] = [];
  const visitor: JSONVisitor = {
    onObjectBegin: () => void open.push(new Set()),
    onObjectEnd: () => void open.pop(),
    onObjectProperty(key, _offset, _length, line, column) {
      const keys = open[open.length - 1];
      if (keys.has(key)) throw new InputError(`${name} gives "${key}" twice, at ${place(line, column)}. Keep one.`);
      keys.add(key);
    },
    onError(error, offset, length, line, column) {
      const unclosed = printParseErrorCode(error) === "UnexpectedEndOfString" && offset + length === text.length;
      if (unclosed || offset === text.length)
        throw new InputError(`${name} ends too early. A closing bracket or quote is missing.`);
      throw new InputError(
        `${name} is not valid JSON at ${place(line, column)}. Look there for a missing or spare comma, a comment, ` +
          'a decimal comma, a name without "double quotes", or a single backslash in a path.',
      );
    },
  };
  try {
    visit(text, visitor, { disallowComments: true });
  } catch (error) {
    // The parser recurses, so brackets nested thousands deep overflow the stack.
    throw error instanceof RangeError ? new InputError(`${name} is not a study. It is nested too deeply.`) : error;
  }
}

function readBytes(path: string): Buffer {
  try {
    const stats = statSync(path);
    if (stats.isFile() && stats.size <= LARGEST_BYTES) return readFileSync(path);
  } catch (error) {
    const missing = ["ENOENT", "ENOTDIR"].includes((error as NodeJS.ErrnoException).code ?? "");
    throw new InputError(
      missing ? `There is no study at ${path}. Check the path.` : `${path} cannot be read. Check its permissions.`,
    );
  }
  throw new InputError(`${path} is not a study. Name the study's .json file, which is at most 16 MiB.`);
}

/** The files that a text names, if it is JSON. */
function filesNamed(text: string): string[] | undefined {
  try {
    const { runs } = JSON.parse(text) as { runs: { file?: unknown }[] };
    return runs.flatMap(({ file }) => (typeof file === "string" ? file.replaceAll("\\", "/") : []));
  } catch {
    return undefined;
  }
}

/** The bytes do not name their code page. The right one leaves the JSON whole, and gives the names of files that exist. */
function readText(path: string, locate: (file: string) => string): string {
  const texts = possibleTexts(readBytes(path)).map((text) => text.replace(/^\uFEFF/, ""));
  if (texts.length === 1) return texts[0];
  const found = texts.map((text) => filesNamed(text)?.filter((file) => existsSync(locate(file))).length ?? -1);
  return texts[found.indexOf(Math.max(...found))];
}

const besideStudy = (path: string) => (file: string) => resolve(dirname(path), file);

/** Reads a study file's JSON, and checks it against `schema`. */
export function readStudyAs<Schema extends z.ZodType>(
  schema: Schema,
  path: string,
  locate = besideStudy(path),
): z.output<Schema> {
  const [name, text] = [basename(path), readText(path, locate)];
  checkJson(text, name);
  return parseInput(schema, JSON.parse(text), name);
}

/** Reads a study file. `locate` turns each `file` into a path; by default they count from the study's folder. */
export function readStudyFile(path: string, locate = besideStudy(path)): ProjectStudy {
  const [name, study] = [basename(path), readStudyAs(studyFileSchema, path, locate)];
  if (study.tools) study.tool ??= Object.values(study.tools).at(0);
  // With no stored run to wait for, it is checked as a whole now, while its fields still have their written places.
  if (study.runs.every(({ run }) => run === undefined)) parseStudy(study, name);
  // A study written on Windows must open elsewhere.
  for (const run of study.runs) if (run.file) run.file = locate(run.file.replaceAll("\\", "/"));
  // From here on the study holds its programs, so that a project and a saved set need no file.
  for (const run of study.runs)
    if (run.program) run.gcode ??= readProgramText(locate(run.program.replaceAll("\\", "/")));
  return study;
}
