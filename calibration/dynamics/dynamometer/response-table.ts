// What a dynamometer reads for each force that is applied to it, frequency by frequency, in its own axes.
import { z } from "zod";
import { AXIS_NAMES } from "../../model/axes.js";
import { DEGREE } from "../../model/profile.js";
import { countWhile } from "../../numbers.js";
import type { Complex } from "../../complex.js";

function rowsWith(gain: z.ZodNumber): z.ZodArray<z.ZodTuple<[z.ZodNumber, z.ZodNumber, z.ZodNumber], null>> {
  return z
    .array(z.tuple([z.number().nonnegative(), gain, z.number()]))
    .min(2)
    .refine(
      (rows) => rows.every((row, i) => i === 0 || row[0] > rows[i - 1][0]),
      "frequencies must rise from row to row",
    );
}

const own = rowsWith(z.number().positive())
  .describe("Rows of [frequency in Hz, measured over applied force, phase in degrees with a lag negative]")
  .optional();
const cross = rowsWith(z.number().nonnegative())
  .describe("The same, for what the first channel reads of a force along the second")
  .optional();

export const responseTableSchema = z.strictObject({
  ...{ x: own, y: own, z: own },
  ...{ xy: cross, xz: cross, yx: cross, yz: cross, zx: cross, zy: cross },
});
/** A channel that is left out reads its own force truly, and nothing of the others. */
export type ResponseTable = z.infer<typeof responseTableSchema>;
export type ResponseKey = keyof ResponseTable;
export type FrequencyResponse = NonNullable<ResponseTable["x"]>;

export const RESPONSE_KEYS = responseTableSchema.keyof().options;

/** Of what channel `reads` shows of a force along `applied`. */
export function responseKey(reads: number, applied: number): ResponseKey {
  return (AXIS_NAMES[reads] + (reads === applied ? "" : AXIS_NAMES[applied])) as ResponseKey;
}

export const isCoupled = (table: ResponseTable): boolean => RESPONSE_KEYS.some((key) => key.length > 1 && table[key]);

/** The highest frequency that every part of the table reaches, Hz. */
export function lastFrequency(table: ResponseTable): number {
  return Math.min(...RESPONSE_KEYS.map((key) => table[key]?.at(-1)?.[0] ?? Infinity));
}

export const rowOf = (hertz: number, [re, im]: Complex): FrequencyResponse[number] => [
  hertz,
  Math.hypot(re, im),
  Math.atan2(im, re) / DEGREE,
];
const fromPolar = (gain: number, phase: number): Complex => [
  gain * Math.cos(phase * DEGREE),
  gain * Math.sin(phase * DEGREE),
];

/**
 * Runs straight from row to row, from a true reading at 0 Hz, and holds past the last row. A lone channel's gain and
 * phase do, which suits a coarse table. Coupled ones pass through zero, so their real and imaginary parts do.
 */
export function responseAt(table: ResponseTable, reads: number, applied: number, hertz: number): Complex {
  const atRest = Number(reads === applied);
  const rows = table[responseKey(reads, applied)];
  if (!rows) return [atRest, 0];
  const next = countWhile(rows.length, (i) => rows[i][0] < hertz);
  const [from, to] = [rows[next - 1] ?? [0, atRest, 0], rows[next] ?? rows[next - 1]];
  const share = to[0] > from[0] ? (hertz - from[0]) / (to[0] - from[0]) : 0;
  const between = (low: number, high: number): number => low + share * (high - low);
  if (isCoupled(table)) {
    const [low, high] = [fromPolar(from[1], from[2]), fromPolar(to[1], to[2])];
    return [between(low[0], high[0]), between(low[1], high[1])];
  }
  // Analysers wrap the phase at ±180°, so it goes the short way round.
  const turn = to[2] - from[2];
  return fromPolar(between(from[1], to[1]), from[2] + share * (turn - 360 * Math.round(turn / 360)));
}

/** Rows and columns are `channels`. */
export function responseMatrix(table: ResponseTable, channels: number[], hertz: number): Complex[][] {
  return channels.map((reads) => channels.map((applied) => responseAt(table, reads, applied, hertz)));
}
