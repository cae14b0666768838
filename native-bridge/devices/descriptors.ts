// What can be said about a device without talking to it. The renderer bundles this file: nothing native, no node:.
import type { Warning } from "../../calibration/warnings.js";
import type { ChannelRole } from "../store/run.js";
import { dataqTiming } from "./dataq/timing.js";
import type { DataqSettings, DeviceSettings, DriverName, GsvSettings, TextSettings } from "./settings.js";
import { isInputColumn } from "./settings.js";

/** A raw reading at or beyond either value is an overload. */
export type Limits = [low: number, high: number];

/** One array of a RawBlock. */
export interface DeviceInput {
  name: string;
  /** Given where the settings say what the input measures. */
  role?: ChannelRole;
}

/** The stream that a device gives with certain settings. */
export interface DeviceDescription {
  /** Samples per second: the nearest to the wanted rate that the device can make. Store this one. */
  rate: number;
  inputs: DeviceInput[];
  /** Given where the raw readings are the counts of a known ADC; otherwise they are the numbers the device sends. */
  adc?: { voltsPerCount: number; limits: Limits };
  /** The baud rate to open the port with. */
  baudRate: number;
  /** The least that a sample takes on the wire; absent where the baud rate has no effect. */
  bytesPerSample?: number;
}

export interface Descriptor {
  label: string;
  /** What to check when the device does not answer. */
  hint: string;
  /** Lower-case hexadecimal, as a port listing gives them. */
  usb?: { vendorId: string; productId: string };
  describe(settings: DeviceSettings): DeviceDescription;
}

function numbered(channels: number[]): DeviceInput[] {
  return channels.map((channel) => ({ name: `Channel ${channel}` }));
}

const text: Descriptor = {
  label: "Text lines",
  hint: "Check the port, the baud rate, and whether the device needs a start command.",
  describe: ({ rate, columns, baudRate }: TextSettings) => ({
    rate,
    inputs: columns.flatMap((column, i) =>
      isInputColumn(column) ? { name: `Field ${i + 1}`, ...(column !== "in" && { role: column as ChannelRole }) } : [],
    ),
    baudRate,
    // Three digits and a delimiter: few devices send less.
    bytesPerSample: 4 * columns.length,
  }),
};

function dataq(model: string, productId: string): Descriptor {
  return {
    label: `DATAQ ${model}`,
    hint: "Check the port, and that the unit is in CDC mode: its light blinks yellow when idle.",
    usb: { vendorId: "0683", productId },
    describe: (settings: DataqSettings) => ({
      rate: dataqTiming(settings).rate,
      inputs: numbered(settings.channels),
      // The true resolution is not documented; 32752 is the top count of a 12-bit converter.
      adc: { voltsPerCount: ("range" in settings ? settings.range : 10) / 32768, limits: [-32768, 32752] },
      baudRate: 115200,
    }),
  };
}

function gsv(model: string): Descriptor {
  return {
    label: `ME-Systeme ${model}`,
    hint: "Check the port and the baud rate.",
    describe: ({ rate, channels, baudRate }: GsvSettings) => ({
      rate,
      inputs: numbered(channels),
      baudRate,
      bytesPerSample: 4 + 4 * Math.max(...channels),
    }),
  };
}

export const DESCRIPTORS: Record<DriverName, Descriptor> = {
  text,
  "di-1100": dataq("DI-1100", "1101"),
  "di-1110": dataq("DI-1110", "1111"),
  "di-2108": dataq("DI-2108", "2107"),
  "di-4108": dataq("DI-4108", "4109"),
  "gsv-8": gsv("GSV-8"),
  "gsv-6": gsv("GSV-6"),
};

export function describeDevice(settings: DeviceSettings): DeviceDescription {
  return DESCRIPTORS[settings.driver].describe(settings);
}

/** Whether the baud rate can carry the sample rate, at ten bits a byte. Give `measuredBytes` per sample if known. */
export function baudWarning(settings: DeviceSettings, measuredBytes?: number): Warning | undefined {
  const { rate, baudRate, bytesPerSample } = describeDevice(settings);
  if (bytesPerSample === undefined) return undefined;
  const bits = 10 * (measuredBytes ?? bytesPerSample);
  if (bits * rate <= baudRate) return undefined;
  return {
    code: "baud-too-low",
    message: `${baudRate} baud carries about ${Math.floor(baudRate / bits)} of these samples a second, not ${rate}.`,
    cure: `Use at least ${Math.ceil(bits * rate)} baud, or a lower rate. A device with native USB ignores the baud rate.`,
  };
}
