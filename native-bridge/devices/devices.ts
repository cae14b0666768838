// What follows from the devices' declarations. The page bundles this file: nothing native, nothing from Node.
import { z } from "zod";
import { type Warning, warning } from "../../calibration/warnings.js";
import { meansStreamAddress } from "../serial/address.js";
import type { Device, DeviceDescription, Driver } from "./device.js";
import * as list from "./list.js";
import { type Setting, settingsOf } from "./settings.js";

type Schema = (typeof list)[keyof typeof list]["settings"];
export type DeviceSettings = z.output<Schema>;
export type DriverName = DeviceSettings["driver"];

const listed = [...new Set([list.text, ...Object.values(list)])];

/** By driver name, with the default first. */
export const DEVICES = Object.fromEntries(
  listed.map((device) => [device.settings.shape.driver.value, device as unknown]),
) as Record<DriverName, Device<z.ZodObject, DeviceSettings>>;

export const deviceSettingsSchema = z.discriminatedUnion(
  "driver",
  listed.map(({ settings }) => settings) as [Schema, ...Schema[]],
);

const declared = new Map<DriverName, Setting[]>();

/** The settings that have no flag or form field but the one that follows from their declaration. */
export function ownSettings(driver: DriverName): Setting[] {
  const common = ["driver", "rate", "baudRate", "channels", "columns"];
  const own = declared.get(driver) ?? settingsOf(DEVICES[driver].settings).filter(({ key }) => !common.includes(key));
  declared.set(driver, own);
  return own;
}

export async function loadDriver({ driver }: DeviceSettings): Promise<Driver<DeviceSettings>> {
  return (await DEVICES[driver].load()).driver;
}

export function describeDevice(settings: DeviceSettings): DeviceDescription {
  return {
    rate: settings.rate,
    inputs: "channels" in settings ? settings.channels.map(() => undefined) : [],
    baudRate: "baudRate" in settings ? settings.baudRate : 115200,
    ...DEVICES[settings.driver].describe?.(settings),
  };
}

/** Why the device cannot run with these settings, though its schema takes them. */
export function deviceFault(settings: DeviceSettings): string | undefined {
  const count = describeDevice(settings).inputs.length;
  const uneven = ownSettings(settings.driver).find(({ key, type }) => {
    const { length = 1 } = type === "array" ? (((settings as Record<string, unknown>)[key] as unknown[]) ?? {}) : {};
    return length !== 1 && length !== count;
  });
  if (uneven) return `Give one ${uneven.title?.toLowerCase()} for all channels, or one for each of the ${count}.`;
  return DEVICES[settings.driver].fault?.(settings);
}

/** From 100,000 readings a second, the buffers on the way hold too little for the port to be read late. */
export function isFastStream({ rate, inputs }: DeviceDescription): boolean {
  return rate * inputs.length >= 100_000;
}

/** Whether a TCP address stands in for the device's serial port, so that no baud rate applies. */
export function isOverTcp({ port, device }: { port: string; device: Pick<DeviceSettings, "driver"> }): boolean {
  return DEVICES[device.driver].alsoOverTcp === true && meansStreamAddress(port);
}

/** Whether the baud rate can carry the sample rate, at ten bits a byte. Give `measuredBytes` per sample if known. */
export function baudWarning(settings: DeviceSettings, measuredBytes?: number): Warning | undefined {
  const { rate, baudRate, bytesPerSample } = describeDevice(settings);
  if (bytesPerSample === undefined) return undefined;
  const bits = 10 * (measuredBytes ?? bytesPerSample);
  if (bits * rate <= baudRate) return undefined;
  // Lines that nobody has heard yet may well be twice as long as the shortest that are usual.
  const guessed = measuredBytes === undefined && settings.driver === "text";
  const advice = guessed
    ? `${2 * bits * rate} baud for lines of ${(2 * bits) / 10} bytes`
    : `${Math.ceil(bits * rate)} baud`;
  return warning(
    "baud-too-low",
    `${baudRate} baud carries about ${Math.floor(baudRate / bits)} of these samples a second, not ${rate}.`,
    {
      cure: `Use at least ${advice}, or a lower rate. A device with native USB ignores the baud rate.`,
    },
  );
}
