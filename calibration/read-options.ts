import { z } from "zod";
import { parseInput } from "./parse-input.js";

/** Time, sample counter, the three forces, tachometer, torque, any other channel worth keeping, and a column to skip. */
export const COLUMN_ROLES = ["t", "n", "x", "y", "z", "tach", "torque", "keep", "-"] as const;
export type ColumnRole = (typeof COLUMN_ROLES)[number];

const factor = z.number().refine((value) => value !== 0, "must not be zero");

const row = z.int().nonnegative().max(1_000_000);

/** What a file does not say, or says wrongly. Each is a key of a study's run, and a flag of `inspect` and `import`. */
export const readOptionsSchema = z
  .strictObject({
    table: z
      .union([z.string(), z.int().positive()])
      .describe("One cycle, sheet, matrix or channel group: its name, or its number from 1"),
    columns: z
      .union([z.string(), z.array(z.string())], 'expected text such as "t,x,y,z"')
      .describe("The file's fields in order: t, n, x, y, z, tach, torque, keep, or - to skip one"),
    units: z.string().describe("The fields' units in order, such as ms,kN,kN,kN; empty keeps the file's"),
    scale: z
      .union([factor, z.tuple([factor, factor, factor])], "expected a number, or three for x, y and z, and none zero")
      .describe("N per unit of the file: one for all forces, or three for x, y and z"),
    torqueScale: factor.describe("N·m per unit of the column that is given the role torque"),
    rate: z.number().positive().max(1e9).describe("Samples per second"),
    namesRow: row.describe("The line, or a sheet's row, that holds the columns' names, counted from 1; 0 for none"),
    unitsRow: row.describe("The line or row that holds the units; 0 for none"),
    dataRow: row.positive().describe("The line or row of the first sample"),
  })
  .partial();
export type ReadOptions = z.infer<typeof readOptionsSchema>;

/** Where a table's header and samples stand. */
export const ROW_KEYS = ["namesRow", "unitsRow", "dataRow"] as const;
export type TableRows = Pick<ReadOptions, (typeof ROW_KEYS)[number]>;

/** The reading options among the keys of a study's run, or among a command's flags. */
export function readOptionsOf(holder: ReadOptions, what = "The run"): ReadOptions {
  return parseInput(readOptionsSchema.strip(), holder, what);
}
