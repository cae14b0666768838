// What the columns of an analyser's table mean, whatever the response is of.
import { DEGREE } from "../../../calibration/model/profile.js";
import type { Heading } from "../../../native-bridge/samples/headings.js";
import type { NodalFunction } from "../uff/datasets.js";
import { responseUnit } from "./motion-units.js";

/** Whether a heading holds one of these words, which are a regular expression. */
export function says({ name, unit }: Heading, words: string): boolean {
  const parted = `${name} ${unit}`.replace(/([a-z]{2})([A-Z\d])/g, "$1 $2");
  return [`${name} ${unit}`, parted].some((text) =>
    new RegExp(`(?<![\\p{L}\\d])(${words})(?![\\p{L}\\d])`, "iu").test(text),
  );
}

export function hertzPer(frequency: Heading): number {
  if (says(frequency, "k?Hz")) return says(frequency, "kHz") ? 1000 : 1;
  return says(frequency, "rad|omega|ω|w") ? 1 / (2 * Math.PI) : says(frequency, "rpm|cpm") ? 1 / 60 : 1;
}

/** A complex matrix makes all of its columns complex, the frequency too. One with no imaginary part is plain again. */
export function withComplexParts<Column extends { role?: string; values: number[] | Float64Array }>(
  columns: Column[],
): Column[] {
  const isEmpty = (column?: Column): boolean => column?.role === "imaginary" && !column.values.some(Boolean);
  return columns.flatMap((column, i) =>
    isEmpty(column) ? [] : isEmpty(columns[i + 1]) ? { ...column, role: undefined } : column,
  );
}

export interface Gain {
  /** Of a column in decibels: how many of its unit 0 dB are. */
  decibels?: number;
}

const DECIBELS = /(?<!\p{L})dB(?!\p{L})[\s,(]*(re[fl]?\b\.?[\s:=]*)?(?:(\d[\d.,]*(?:e[+-]?\d+|\^-?\d+)?)(?![\d/.]))?/iu;

/** Takes a heading such as `Magnitude [dB re 1e-6 m/N]` apart. */
export function withDecibels<Column extends Heading>(written: Column): Column & Gain {
  // With no brackets, the N of m/N has been taken for the whole unit.
  const [, name, above] = /^(.*)[ _](?!in$)([^ _]+)$/.exec(written.name) ?? [];
  const whole = `${above}/${written.unit}`;
  const column = responseUnit(whole) ? { ...written, name, unit: whole } : written;
  const text = `${column.name} ${column.unit}`.replace(/[[\]]/g, " ");
  const found = DECIBELS.exec(text);
  if (!found) return column;
  const [before, after] = [text.slice(0, found.index), text.slice(found.index + found[0].length)];
  const words = `${before} ${after}`.trim().split(/[\s_,]+/);
  const unit = words.map((_, i) => words.slice(i).join(" ")).find(responseUnit) ?? (found[1] ? after.trim() : "");
  const [base, power = 1] = (found[2] ?? "1").replace(",", ".").split("^").map(Number);
  return { ...column, name: `${before}dB ${after}`.trim(), unit, decibels: base ** power };
}

/** Gives each row's gain, and its phase in degrees. `looksLikeRadians` decides where the phase's heading does not. */
export function polarReader(
  { decibels }: Gain,
  phase: Heading,
  looksLikeRadians: boolean,
): (gain: number, phase: number) => [gain: number, phase: number] {
  const inRadians = says(phase, "rad|radians?") || (looksLikeRadians && !says(phase, "deg|degrees?|grad|°"));
  return (size, angle) => [decibels ? decibels * 10 ** (size / 20) : size, inRadians ? angle / DEGREE : angle];
}

export function valuesOfFunction(
  source: NodalFunction,
  part: "abscissa" | "real" | "imaginary",
  scale = 1,
): Float64Array {
  const { even, points } = source;
  if (part === "abscissa" && even) return Float64Array.from({ length: points }, (_, i) => even.start + i * even.step);
  const values = new Float64Array(points);
  if (points > 0) source.open(part)(values);
  for (let i = 0; i < points; i++) values[i] *= scale;
  return values;
}
