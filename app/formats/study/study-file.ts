import { isUtf8 } from "node:buffer";
import { readFileSync, statSync } from "node:fs";
import { basename, dirname, resolve } from "node:path";
import { InputError } from "../../../calibration/input-error.js";
import { parseInput } from "../../../calibration/parse-input.js";
import { parseStudy } from "../../../calibration/study.js";
import { type StudyFile, studyFileSchema } from "../../contract/study-file.js";
import { aboutFile } from "../recording-file.js";
import { decodeText } from "../text/line-reader.js";

/** Room for three long frequency responses; a recording named by mistake is refused unread. */
const LARGEST_BYTES = 16 << 20;

function lineAt(text: string, position: number): string {
  const lines = text.slice(0, position).split(/\r\n|\r|\n/);
  return `line ${lines.length}, column ${lines[lines.length - 1].length + 1}`;
}

/** The parser does not always say where it stopped, but it always tells a wrong text from one that only ends early. */
function faultPosition(text: string): number {
  const isWrong = (length: number): boolean => {
    try {
      JSON.parse(text.slice(0, length));
      return false;
    } catch (error) {
      const { message } = error as Error;
      return !/end of JSON/.test(message) && Number(/at position (\d+)/.exec(message)?.[1] ?? 0) < length;
    }
  };
  let [sound, wrong] = [0, text.length + 1];
  while (wrong - sound > 1) {
    const middle = (sound + wrong) >> 1;
    if (isWrong(middle)) wrong = middle;
    else sound = middle;
  }
  return sound;
}

function syntaxError(text: string, name: string): InputError {
  if (!/^\s*\{/.test(text))
    return new InputError(`${name} is not a study. A study is JSON text that starts with "{", with no comments.`);
  const position = faultPosition(text);
  if (position === text.length) return new InputError(`${name} ends too early. A closing bracket or quote is missing.`);
  return new InputError(
    `${name} is not valid JSON at ${lineAt(text, position)}. Look there for a missing or spare comma, a comment, ` +
      'a decimal comma, a name without "double quotes", or a single backslash in a path.',
  );
}

/** JSON.parse keeps the last of two equal keys without a word, and a feed typed twice is one feed lost. */
function refuseRepeatedKeys(json: string, name: string): void {
  const open: Set<string>[] = [];
  for (const { 0: token, 1: quoted, 2: colon, index } of json.matchAll(/[{}]|("[^"\\]*(?:\\.[^"\\]*)*")(\s*:)?/g)) {
    if (token === "{") open.push(new Set());
    else if (token === "}") open.pop();
    if (!colon) continue;
    const keys = open[open.length - 1];
    if (keys.has(quoted)) throw new InputError(`${name} gives ${quoted} twice, at ${lineAt(json, index)}. Keep one.`);
    keys.add(quoted);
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

/** A code page cannot be told from the bytes, and a wrong guess would garble the names of files and materials. */
function readText(path: string): string {
  const bytes = readBytes(path);
  if (!isUtf8(bytes) && !bytes.includes(0)) {
    throw new InputError(`${basename(path)} is not UTF-8 text. Save the study again with the encoding UTF-8.`);
  }
  try {
    return decodeText(bytes).replace(/^\uFEFF/, "");
  } catch (error) {
    throw aboutFile(basename(path), error);
  }
}

/** Reads a study file. `locate` turns each `file` into a path; by default they count from the study's folder. */
export function readStudyFile(
  path: string,
  locate = (file: string): string => resolve(dirname(path), file),
): StudyFile {
  const [name, text] = [basename(path), readText(path)];
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch {
    throw syntaxError(text, name);
  }
  refuseRepeatedKeys(text, name);
  const study = parseInput(studyFileSchema, value, name);
  // With no stored run to wait for, it is checked as a whole now, while its fields still have their written places.
  if (study.runs.every(({ run }) => run === undefined)) {
    parseStudy({ ...study, runs: study.runs.map(({ simulated: _simulated, ...run }) => run) }, name);
  }
  // A study written on Windows must open elsewhere.
  for (const run of study.runs) if (run.file) run.file = locate(run.file.replaceAll("\\", "/"));
  return study;
}
