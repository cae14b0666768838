// Whatever else a run was cut under, by name: coolant, coating, hardness, flank wear.
import { z } from "zod";

export const factorsSchema = z
  .record(z.string().trim().min(1).max(60), z.union([z.string().max(200), z.number()]))
  .describe('Any names, each with a text or a number, as in {"coolant": "dry", "VB": 0.12}');
/** A factor that was not measured for a run is absent. */
export type Factors = z.infer<typeof factorsSchema>;
export type Level = Factors[string];

/** The width of the flank wear land, mm. It is measured only now and then. */
export const WEAR = "VB";
/** Counts the passes of a tool-life series from 1. */
export const PASS = "pass";
