import { z } from "zod";
import { channelList, rate } from "../settings.js";

export const DATAQ_RANGES = [10, 5, 2, 1, 0.5, 0.2] as const;
const range = z.literal(DATAQ_RANGES).default(10);
const labels = Object.fromEntries(DATAQ_RANGES.map((volts) => [volts, `±${volts} V`]));
/** The slowest whole rate of a unit that cannot decimate. */
const undecimatedRate = rate.min(916);

const dataq = z.strictObject({
  rate: rate.min(2).max(160_000),
  channels: channelList(8),
  sharedRate: z.boolean().default(false).meta({
    title: "The unit divides its rate among the channels",
    description: "for a unit that divides its rate among the channels; by DATAQ's protocol, none of these models does",
    hint: "By DATAQ's protocol, none of these models does. Leave it off.",
  }),
});

export const MODELS = {
  1100: dataq.extend({ driver: z.literal("di-1100"), rate: undecimatedRate.max(40_000), channels: channelList(4) }),
  1110: dataq.extend({ driver: z.literal("di-1110"), rate: undecimatedRate.max(160_000) }),
  2108: dataq.extend({ driver: z.literal("di-2108") }),
  4108: dataq.extend({ driver: z.literal("di-4108"), range: range.meta({ title: "Input range", unit: "V", labels }) }),
};
export type DataqSettings = z.output<(typeof MODELS)[keyof typeof MODELS]>;
