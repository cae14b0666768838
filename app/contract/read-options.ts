import { z } from "zod";

/** Time, sample counter, the three forces, tachometer, any other channel worth keeping, and a column to skip. */
export const COLUMN_ROLES = ["t", "n", "x", "y", "z", "tach", "keep", "-"] as const;
export type ColumnRole = (typeof COLUMN_ROLES)[number];

const factor = z.number().refine((value) => value !== 0, "must not be zero");

/** What a file does not say, or says wrongly. */
export const readOptionsSchema = z.strictObject({
  columns: z
    .union([z.string(), z.array(z.string())])
    .optional()
    .describe("The file's fields in order: t, n, x, y, z, tach, keep, or - to skip one"),
  units: z.string().optional().describe("The fields' units in order, such as ms,kN,kN,kN; empty keeps the file's"),
  scale: z
    .union([factor, z.array(factor).length(3)], "expected a number other than zero, or three for x, y and z")
    .optional()
    .describe("N per unit of the file: one for all forces, or three for x, y and z"),
  rate: z.number().positive().max(1e9).optional().describe("Samples per second"),
  table: z
    .union([z.string(), z.int().min(1)])
    .optional()
    .describe("Which cycle, sheet, matrix or channel group: its name, or its number from 1"),
});
export type ReadOptions = z.infer<typeof readOptionsSchema>;
