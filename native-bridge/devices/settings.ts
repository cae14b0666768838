// The renderer bundles this file: it may import nothing native and nothing from node:.
import { z } from "zod";

const rate = z.number().positive().max(10_000_000).describe("Samples per second, on each channel");
const baudRate = z.int().min(50).max(100_000_000);
const command = z.string().max(200);
const lineEnd = z.enum(["CR", "LF", "CRLF"]);
export const LINE_ENDS = { CR: "\r", LF: "\n", CRLF: "\r\n" } as const;

function channelList(count: number): z.ZodDefault<z.ZodArray<z.ZodInt>> {
  return z
    .array(z.int().min(1).max(count))
    .min(1)
    .refine((channels) => new Set(channels).size === channels.length, "names a channel twice")
    .default([1, 2, 3])
    .describe("The device's inputs to record, counted from 1");
}

/** `t` time, `n` sample counter, `in` an input that the rig gives a meaning to, `-` a field to skip. */
export const textColumnSchema = z.enum(["t", "n", "x", "y", "z", "tach", "in", "-"]);
export type TextColumn = z.infer<typeof textColumnSchema>;

export function isInputColumn(column: TextColumn): boolean {
  return column !== "t" && column !== "n" && column !== "-";
}

const columns = z
  .array(textColumnSchema)
  .max(64)
  .refine((names) => names.some(isInputColumn), "needs at least one of x, y and z")
  .refine((names) => {
    const single = names.filter((name) => name !== "in" && name !== "-");
    return new Set(single).size === single.length;
  }, "names a column twice");

export const textSettingsSchema = z.strictObject({
  driver: z.literal("text"),
  rate,
  baudRate: baudRate.default(115200),
  columns: columns.default(["x", "y", "z"]),
  delimiter: z.enum(["auto", "comma", "semicolon", "tab", "space"]).default("auto"),
  counterWrap: z.int().min(2).optional().describe("The value at which n returns to 0; absent: a power of 2 or 10"),
  endMarker: z.string().min(1).max(20).optional().describe("Text that follows the last value of a line"),
  startCommand: command.optional(),
  stopCommand: command.optional(),
  commandEnd: lineEnd.default("LF"),
  startDelay: z
    .number()
    .min(0)
    .max(8)
    .default(0)
    .describe("Seconds before the start command, for a board that reboots"),
});

const dataq = z.strictObject({
  rate: rate.min(2).max(160_000),
  channels: channelList(8),
  sharedRate: z.boolean().default(false).describe("The unit divides its rate among the channels"),
});
/** The slowest whole rate of a unit that cannot decimate. */
const undecimatedRate = rate.min(916);

export const DATAQ_RANGES = [10, 5, 2, 1, 0.5, 0.2] as const;

const gsv = z.strictObject({
  rate,
  setRate: z.boolean().default(true).describe("Send the rate to the device; false leaves its own setting alone"),
  inputRange: z.number().positive().default(10).describe("Full scale, for a device that sends integers"),
  integers: z.enum(["offset", "signed"]).default("offset").describe("How the device codes integers"),
});

/** All that a driver needs to know about a device, except the port that it is plugged into. */
export const deviceSettingsSchema = z.discriminatedUnion("driver", [
  textSettingsSchema,
  dataq.extend({ driver: z.literal("di-1100"), rate: undecimatedRate.max(40_000), channels: channelList(4) }),
  dataq.extend({ driver: z.literal("di-1110"), rate: undecimatedRate.max(160_000) }),
  dataq.extend({ driver: z.literal("di-2108") }),
  dataq.extend({ driver: z.literal("di-4108"), range: z.literal(DATAQ_RANGES).default(10).describe("± volts") }),
  gsv.extend({ driver: z.literal("gsv-8"), baudRate: baudRate.default(115200), channels: channelList(8) }),
  gsv.extend({ driver: z.literal("gsv-6"), baudRate: baudRate.default(230400), channels: channelList(6) }),
]);
export type DeviceSettings = z.output<typeof deviceSettingsSchema>;
export type DriverName = DeviceSettings["driver"];
export type TextSettings = z.output<typeof textSettingsSchema>;
export type DataqSettings = Extract<DeviceSettings, { driver: `di-${string}` }>;
export type GsvSettings = Extract<DeviceSettings, { driver: `gsv-${string}` }>;

/** Remote control of a charge amplifier, on a port of its own. An empty query is never sent. */
export const amplifierSettingsSchema = z.strictObject({
  baudRate,
  commandEnd: lineEnd,
  reset: command.min(1),
  operate: command.min(1),
  overloadQuery: command.describe("Asks for a status word"),
  overloadBit: z.int().min(0).max(30).describe("The bit of the status word that means overload"),
  statusFormat: z.enum(["decimal", "hexadecimal", "binary"]),
  resetTime: z.number().min(0).max(10).describe("Seconds to stay in reset when zeroing"),
});
export type AmplifierSettings = z.output<typeof amplifierSettingsSchema>;

/** The commands come from other labs' code. The baud rate, status format and reset time are not documented there. */
export const KISTLER_5015: AmplifierSettings = {
  baudRate: 115200,
  commandEnd: "CRLF",
  reset: "RO0",
  operate: "RO1",
  overloadQuery: "CE",
  overloadBit: 3,
  statusFormat: "decimal",
  resetTime: 0.5,
};
