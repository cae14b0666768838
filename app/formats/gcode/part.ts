// A study's run with a program, as the part that it cuts.
import { basename } from "node:path";
import { InputError } from "../../../calibration/input-error.js";
import type { Tool } from "../../../calibration/model/tool-and-cut.js";
import { lowestOf, type Part } from "../../../calibration/part/steps.js";
import type { Study, StudyRun } from "../../../calibration/study.js";
import { listed } from "../../../calibration/verdict.js";
import { warning } from "../../../calibration/warnings.js";
import { readGcode } from "./index.js";

export type ProgramRun = Pick<StudyRun, "program" | "gcode" | "stock" | "compensation">;

export function partOf({ tool, tools }: Partial<Pick<Study, "tool" | "tools">>, run: ProgramRun): Part {
  const { program = "", gcode, stock, compensation } = run;
  if (gcode === undefined || !stock) throw new InputError('A part needs a "program" and its "stock".');
  const name = basename(program) || "The program";
  const given = new Map(Object.entries(tools ?? {}).map(([key, each]) => [Number(key.replace("T", "")), each]));
  const toolOf = (number: number): Tool => {
    // A program that names no tool cuts with the one that there is.
    const found = tools ? given.get(number === 0 && given.size === 1 ? [...given.keys()][0] : number) : tool;
    if (found) return found;
    throw new InputError(
      `${name} cuts with T${number}, which is not among the tools. Add it; a drill may be given as a flat cutter.`,
    );
  };
  const top = Math.max(stock.from[2], stock.to[2]);
  const radiusOf = (number: number): number => (compensation === "wear" ? 0 : toolOf(number).diameter / 2);
  const { moves, warnings } = readGcode(gcode, { name, radiusOf, clearance: top + 1 });
  const numbers = [
    ...new Set(moves.filter((move) => move.kind !== "wait" && lowestOf(move) < top).map((move) => move.tool)),
  ];
  if (!tools && numbers.length > 1) {
    const names = listed(numbers.map((number) => `T${number}`));
    warnings.push(
      warning("program-assumed", `${names} were all taken to be the one tool that is given. Give each under "tools".`),
    );
  }
  return { moves, warnings, stock, tools: new Map(numbers.map((number) => [number, toolOf(number)])) };
}
