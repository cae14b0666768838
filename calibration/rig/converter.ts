import { z } from "zod";

/** Full scale: ± this, or 0 to this if unipolar. */
const range = z.number().positive().meta({ title: "ADC range", unit: "V" });
const labels = { signed: "±, signed", offset: "±, 0 V mid-scale", unipolar: "0 V to range" };

/** What the numbers from a device are. */
export const converterSchema = z.discriminatedUnion("readings", [
  z.strictObject({
    readings: z.literal("counts"),
    range,
    bits: z.int().min(6).max(32).meta({ title: "ADC resolution", unit: "bits" }),
    coding: z.enum(["signed", "offset", "unipolar"]).default("signed").meta({ title: "ADC coding", labels }),
  }),
  z.strictObject({ readings: z.literal("volts"), range }),
  z.strictObject({ readings: z.literal("scaled") }),
]);
export type Converter = z.output<typeof converterSchema>;

/** volts = voltsPerCount · (reading − zero). A reading at or beyond a limit is an overload. */
export interface Conversion {
  voltsPerCount: number;
  zero: number;
  limits?: [low: number, high: number];
}

/** A converter's top count falls short of its range, and printed volts are rounded. */
const VOLTS_AT_RAIL = 0.999;

export function conversionOf(converter: Converter): Conversion {
  if (converter.readings === "scaled") return { voltsPerCount: 1, zero: 0 };
  if (converter.readings === "volts") {
    const rail = VOLTS_AT_RAIL * converter.range;
    return { voltsPerCount: 1, zero: 0, limits: [-rail, rail] };
  }
  const half = 2 ** (converter.bits - 1);
  const lowest = converter.coding === "signed" ? -half : 0;
  return {
    voltsPerCount: converter.range / (converter.coding === "unipolar" ? 2 * half : half),
    zero: converter.coding === "offset" ? half : 0,
    limits: [lowest, lowest + 2 * half - 1],
  };
}
