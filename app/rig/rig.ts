import { z } from "zod";
import { axesSchema, frameSchema, perAxis, type PerAxis } from "../../calibration/model/axes.js";
import { type Conversion, conversionOf, converterSchema } from "../../calibration/rig/converter.js";
import { wiredChannels, wiringSchema } from "../../calibration/rig/wiring.js";
import { axisOfSignal, isFreeInput } from "../../calibration/rig/signals.js";
import { type Warning, warning } from "../../calibration/warnings.js";
import { describeDevice, DEVICES, deviceSettingsSchema } from "../../native-bridge/devices/devices.js";
import type { Limits } from "../../native-bridge/devices/device.js";
import { amplifierSettingsSchema, isKistler5015 } from "../../native-bridge/devices/amplifier/settings.js";
import { ADDRESS_FAULT, parseAddress } from "../../native-bridge/serial/address.js";
import { SIMULATED, SIMULATED_ROTATING, SIMULATED_TAPS, TAP_TARGETS } from "../../native-bridge/simulator/truth.js";
import type { NewRun } from "../../native-bridge/store/run.js";

// These are plain data and functions, so the page can bundle them.
export { KISTLER_5015 } from "../../native-bridge/devices/amplifier/settings.js";
export * from "../../native-bridge/devices/devices.js";
export { parseStreamAddress } from "../../native-bridge/serial/address.js";
export { type Setting, settingsOf, valueAt } from "../../native-bridge/devices/settings.js";
export * from "../../native-bridge/devices/text/settings.js";
export { SIMULATED, SIMULATED_TAPS, TAP_TARGETS };

const port = z.string().trim().min(1, "choose a port").max(500);

export const amplifierSchema = z.strictObject({
  port: port.meta({ title: "Amplifier ports", placeholder: "COM4, COM5, COM6", wide: true }),
  ...amplifierSettingsSchema.shape,
});

/** A rig with several amplifiers names their ports with commas between them. */
export function amplifierPorts({ amplifier }: Pick<Rig, "amplifier">): string[] {
  return amplifier?.port.split(",").flatMap((name) => name.trim() || []) ?? [];
}

/** A Kistler 5015 has one channel, so each force needs its own. */
export function amplifierCountWarning(rig: Pick<Rig, "amplifier">, signals: string[]): Warning | undefined {
  const [ports, forces] = [amplifierPorts(rig).length, signals.filter((signal) => /^[xyz]/.test(signal)).length];
  if (!rig.amplifier || !isKistler5015(rig.amplifier) || ports === 0 || ports >= forces) return undefined;
  const message = `A Kistler 5015 has one channel, so only ${ports} of this rig's ${forces} forces will be reset and watched.`;
  return warning("amplifier-count", message);
}

const rigFields = z.strictObject({
  name: z.string().trim().min(1, "give the rig a name").max(200),
  port: port.describe("Or the address of a device on a network"),
  simulated: z.boolean().default(false).describe("The device is played inside the app, and no port is opened"),
  device: deviceSettingsSchema,
  converter: converterSchema.optional().describe("Not for a device whose driver knows its own"),
  limits: z.tuple([z.number(), z.number()]).optional().describe("Raw readings at overload, if not the converter's"),
  ...wiringSchema.shape,
  weighed: z.string().max(40).optional().describe("When known weights last corrected its scales, in ISO 8601"),
  axes: axesSchema.optional(),
  frame: frameSchema.optional(),
  amplifier: amplifierSchema.optional(),
});
export type Rig = z.output<typeof rigFields>;

/** A dynamometer, its amplifier and its device: all that turns bytes on a port into forces. */
export const rigSchema = rigFields.superRefine((rig, context) => {
  if (context.issues.length > 0) return;
  const fault = (message: string, ...path: (string | number)[]): void =>
    context.addIssue({ code: "custom", path, message });
  const { inputs, adc } = describeDevice(rig.device);
  if (inputs.length !== rig.inputs.length) return fault(`the device has ${inputs.length} inputs`, "inputs");
  inputs.forEach((role, i) => {
    if (role && role !== rig.inputs[i].signal) fault(`the device's columns say "${role}"`, "inputs", i, "signal");
  });
  if (!adc && !rig.converter) fault("is missing; say whether the readings are counts, volts or scaled", "converter");
  if (adc && rig.converter) fault("this device's driver knows its own; remove it", "converter");
  if (rig.frame === "rotating" && !["x", "y"].every((axis) => rig.inputs.some(({ signal }) => signal === axis)))
    fault("a rotating dynamometer needs both Fx and Fy", "inputs");
  const { network } = DEVICES[rig.device.driver];
  if (network && !rig.simulated && !parseAddress(rig.port)) fault(ADDRESS_FAULT, "port");
  if (network && rig.amplifier) fault("this device is its own amplifier; remove it", "amplifier");
  const ports = [rig.port, ...amplifierPorts(rig)];
  if (!rig.simulated && new Set(ports).size < ports.length)
    fault("each amplifier needs a port of its own", "amplifier", "port");
  if (rig.amplifier && ports.length === 1) fault("choose a port", "amplifier", "port");
});

/** Every project offers it, and none stores it. */
export const SIMULATED_RIG: Rig = rigSchema.parse({
  name: "Simulated rig",
  port: "Simulated rig",
  simulated: true,
  device: { driver: "text", rate: SIMULATED.rate, ...DEVICES.text.simulated?.settings, counterWrap: 65536 },
  converter: { readings: "counts", ...SIMULATED.adc },
  inputs: ["x", "y", "z"].map((signal) => ({ signal, scale: SIMULATED.newtonsPerVolt })),
});

/** The same mill with a hammer and an accelerometer. Its dynamometer rings. */
export const SIMULATED_TAP_RIG: Rig = rigSchema.parse({
  ...SIMULATED_RIG,
  name: "Simulated rig with hammer",
  device: {
    ...SIMULATED_RIG.device,
    rate: SIMULATED_TAPS.rate,
    baudRate: SIMULATED_TAPS.baudRate,
    columns: ["n", ...Array<string>(6).fill("in")],
  },
  inputs: [
    ...SIMULATED_RIG.inputs,
    { signal: "tach", scale: 1 },
    { signal: "hammer", scale: SIMULATED.newtonsPerVolt },
    { signal: "acceleration", scale: SIMULATED_TAPS.accelerationPerVolt },
  ],
});

/** The same mill with a dynamometer in its spindle. */
export const SIMULATED_ROTATING_RIG: Rig = rigSchema.parse({
  ...SIMULATED_RIG,
  name: "Simulated rotating rig",
  frame: "rotating",
  device: { ...SIMULATED_TAP_RIG.device, rate: SIMULATED.rate },
  inputs: [
    ...SIMULATED_RIG.inputs,
    { signal: "tach", scale: 1 },
    { signal: "torque", scale: SIMULATED_ROTATING.torquePerVolt },
    { signal: "extra", name: "Spindle current", unit: "A", scale: SIMULATED_ROTATING.current.perVolt },
  ],
});

export const BUILT_IN_RIGS = [SIMULATED_RIG, SIMULATED_TAP_RIG, SIMULATED_ROTATING_RIG];
export const builtInRig = (name?: string): Rig | undefined => BUILT_IN_RIGS.find((rig) => rig.name === name);
export const hasHammer = ({ inputs }: Rig): boolean => inputs.some(({ signal }) => signal === "hammer");

function conversion({ device, converter = { readings: "scaled" }, limits }: Rig): Conversion {
  const { adc } = describeDevice(device);
  return { ...(adc ? { ...adc, zero: 0 } : conversionOf(converter)), ...(limits && { limits }) };
}

/** What a run takes from its rig. */
export function runSetupOf(rig: Rig): Omit<NewRun, "name"> {
  const { voltsPerCount, zero } = conversion(rig);
  const channels = wiredChannels(rig);
  return {
    source: "recorded",
    origin: rig.port,
    simulated: rig.simulated,
    rate: describeDevice(rig.device).rate,
    channels: channels.map(({ gains, ...channel }) => channel),
    scaling: {
      matrix: channels.map(({ gains }) => gains.map((gain) => gain * voltsPerCount)),
      zero: rig.inputs.map(() => zero),
    },
    axes: rig.axes,
    rig,
  };
}

/** The raw readings at which each input overloads. A tachometer's pulses, and an extra input, may reach the rails freely. */
export function limitsOf(rig: Rig): (Limits | undefined)[] {
  const [{ limits }, own] = [conversion(rig), describeDevice(rig.device).limits];
  return rig.inputs.map((input, i) => (isFreeInput(input) ? [-Infinity, Infinity] : (own?.[i] ?? limits)));
}

/** The force in N at which each of the dynamometer's axes overloads; Infinity where that is not known. */
export function fullScaleOf(rig: Rig): PerAxis<number> {
  const [{ voltsPerCount }, limits] = [conversion(rig), limitsOf(rig)];
  return perAxis((axis) => {
    const ranges = rig.inputs.map(({ signal, scale }, i) => {
      const [low, high] = limits[i] ?? [-Infinity, Infinity];
      return axisOfSignal(signal) === axis ? Math.abs(scale) * ((voltsPerCount * (high - low)) / 2) : 0;
    });
    return ranges.reduce((sum, range) => sum + range) || Infinity;
  });
}
