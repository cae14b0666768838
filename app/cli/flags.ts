import { extname } from "node:path";
import { type Command, InvalidArgumentError, Option } from "commander";
import { InputError } from "../../calibration/input-error.js";
import type { FactorChange } from "../../calibration/model/factors.js";
import { factorHeaded, parseLevel } from "../presentation/factor-text.js";
import { frameSchema } from "../../calibration/model/axes.js";
import { parseDecimal, parseLength } from "../presentation/numbers.js";
import { defaultProjectPath } from "../runtime/user-folder.js";

function checked(value: number, isValid: boolean, wanted: string): number {
  if (Number.isNaN(value) || !isValid) throw new InvalidArgumentError(`Give ${wanted}.`);
  return value;
}

export function numberFlag(text: string): number {
  return checked(parseDecimal(text), true, "a number");
}

export function positiveFlag(text: string): number {
  const value = parseDecimal(text);
  return checked(value, value > 0, "a number above 0");
}

export function countFlag(text: string): number {
  const value = parseDecimal(text);
  return checked(value, Number.isSafeInteger(value) && value > 0, "a whole number above 0");
}

export const repeated = (text: string, earlier: string[] = []): string[] => [...earlier, text];
export const runNumbers = (text: string, earlier: number[] = []): number[] => [
  ...earlier,
  ...text.split(",").map(countFlag),
];

export function portFlag(text: string): number {
  const value = parseDecimal(text);
  return checked(value, Number.isInteger(value) && value >= 0 && value < 65_536, "a port from 0 to 65535");
}

/** In mm. */
export function lengthFlag(text: string): number {
  return checked(parseLength(text), true, "a length in mm, or with a unit such as 2um or 0.5in");
}

/** Adds one `name=value` to those given before. */
export function factorFlag(text: string, before: FactorChange = {}): FactorChange {
  const [, name, value] = /^([^=]+)=(.*)$/s.exec(text) ?? [];
  if (!name) throw new InvalidArgumentError("Give a name and its value, such as coolant=dry.");
  const heading = factorHeaded(name);
  return { ...before, [heading.name]: parseLevel(value, heading) };
}

export function choice(flag: string, help: string, values: readonly string[]): Option {
  return new Option(flag, help).choices(values);
}

export function frameOption(): Option {
  const help = "the dynamometer's axes: the spindle's (default), the surface's, or turning with the tool";
  return choice("--frame <frame>", help, frameSchema.options);
}

export function reportOption(): Option {
  return new Option("--report <file.html>", "write a self-contained report");
}

/** Gives `options.project`, always set. */
export function projectOption(): Option {
  return new Option("--project <file>", "the .millforce project").default(defaultProjectPath(), "the user's own");
}

export interface ProjectFlags {
  project: string;
  json?: boolean;
}

/** One of a group of commands that all take `ProjectFlags`. */
export function addSubcommand(group: Command, usage: string, description: string, isDefault = false): Command {
  return group.command(usage, { isDefault }).description(description).addOption(projectOption());
}

/** The flag that gives a device's setting this value: `--end-marker END`, `--no-set-rate`. */
export function settingFlag(key: string, value: unknown): string {
  const name = key === "baudRate" ? "baud" : key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
  return typeof value === "boolean" ? `--${value ? "" : "no-"}${name}` : `--${name} ${value}`;
}

/** The extension also keeps a slip of the hand from replacing the study or a recording. */
export function checkReportName(report: string | undefined): void {
  if (report === undefined || /^\.html?$/i.test(extname(report))) return;
  throw new InputError(
    `--report ${report}: the report is HTML, so end its name in .html. For a PDF, print it from a browser.`,
  );
}
