// Three-axis G-code. It is no recording, so it has no line in the list of formats.
import { readFileSync, statSync } from "node:fs";
import { InputError } from "../../../calibration/input-error.js";
import type { Toolpath } from "../../../calibration/part/path.js";
import { decodeText, isText } from "../text/encoding.js";
import { Control } from "./control.js";
import { Flow } from "./flow.js";
import { LineFault, PROGRAM_LIMITS } from "./limits.js";

export interface GcodeOptions {
  /** For messages. */
  name?: string;
  /** How far G41 and G42 keep the tool of a T number aside, in mm. By default they keep it on the programmed path. */
  radiusOf?(tool: number): number;
  /** A height above the stock, in mm, for the machine's home where the program itself goes no higher. */
  clearance?: number;
}

const TOO_LARGE = `is larger than ${PROGRAM_LIMITS.bytes >> 20} MiB. Post its operations one at a time.`;

/**
 * Runs a program as a control would, and gives its moves. Throws an InputError that names the line, for anything that
 * is not understood and may change the path.
 * @example readGcode("G21 G90\nG0 X0 Y0 Z1\nG1 X10 F300").moves.at(-1).seconds // 2
 */
export function readGcode(text: string, options: GcodeOptions = {}): Toolpath {
  const { name = "The program", radiusOf = () => 0, clearance = -Infinity } = options;
  if (text.length > PROGRAM_LIMITS.bytes) throw new InputError(`${name} ${TOO_LARGE}`);
  const lines = text.split(/\r*\n|\r/);
  const [flow, control] = [new Flow(lines), new Control(radiusOf)];
  try {
    for (const block of flow.blocks()) control.run(block, flow.line);
    const path = control.finish(clearance);
    if (path.moves.some(({ kind }) => kind === "feed")) return path;
  } catch (error) {
    if (!(error instanceof LineFault)) throw error;
    const line = error.line ?? flow.line;
    throw new InputError(`${name}, line ${line} (${lines[line - 1].trim().slice(0, 60)}): ${error.message}`);
  }
  throw new InputError(`${name} has no feed move, so it cuts nothing.`);
}

/** A program's text, in whatever encoding it was saved. */
export function readProgramText(path: string): string {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats?.isFile()) throw new InputError(`There is no program at ${path}. Check the path.`);
  if (stats.size > PROGRAM_LIMITS.bytes) throw new InputError(`${path} ${TOO_LARGE}`);
  // A program that was punched or sent down a wire may have a leader of nulls.
  const text = decodeText(readFileSync(path)).replace(/^\0+|\0+$/g, "");
  if (!isText(text.slice(0, 4096))) throw new InputError(`${path} is not text, so it is no G-code program.`);
  return text;
}
