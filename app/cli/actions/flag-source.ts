import { InputError } from "../../../calibration/input-error.js";
import { parseInput } from "../../../calibration/parse-input.js";
import { describeDevice } from "../../../native-bridge/devices/descriptors.js";
import { type DeviceSettings, deviceSettingsSchema, KISTLER_5015 } from "../../../native-bridge/devices/settings.js";
import { serialTransport } from "../../../native-bridge/serial/serial-transport.js";
import type { Channel, ChannelRole } from "../../../native-bridge/store/run.js";
import type { Source } from "../../recording/record-run.js";

const CHANNELS: (Channel & { role: ChannelRole })[] = [
  { name: "Fx", unit: "N", role: "x" },
  { name: "Fy", unit: "N", role: "y" },
  { name: "Fz", unit: "N", role: "z" },
  { name: "Tach", unit: "", role: "tach" },
];

/** The flags of `record` that describe a rig. Those not named here are the device's settings, under the same names. */
export interface SourceFlags {
  port?: string;
  driver?: string;
  baud?: number;
  columns?: string[];
  scale?: number[];
  limits?: number[];
  amplifier?: string;
  simulated?: boolean;
}

export function deviceFromFlags({ driver = "text", baud, ...settings }: SourceFlags): DeviceSettings {
  return parseInput(
    deviceSettingsSchema,
    { driver, ...settings, ...(baud && { baudRate: baud }) },
    `The ${driver} device`,
  );
}

function rolesOf(device: DeviceSettings, columns?: string[]): (string | undefined)[] {
  const { inputs } = describeDevice(device);
  const roles =
    device.driver === "text" ? inputs.map(({ role }) => role) : (columns ?? inputs.map((_, i) => CHANNELS[i]?.role));
  const named = CHANNELS.filter(({ role }) => roles.includes(role));
  if (roles.length === inputs.length && named.length === inputs.length) return roles;
  throw new InputError(
    `Each of the ${inputs.length} inputs must be a different one of x, y, z and tach; name them in --columns. ` +
      "For any other wiring, save a rig in the app and give --rig.",
  );
}

export function sourceFromFlags(flags: SourceFlags): Source {
  const { port, scale, limits, amplifier, simulated = false, columns, ...settings } = flags;
  if (!port) throw new InputError("Give --port; `millforce ports` lists them. Or give --rig with a saved rig's name.");
  const isText = (settings.driver ?? "text") === "text";
  const device = deviceFromFlags(isText ? { ...settings, columns } : settings);
  const roles = rolesOf(device, columns);
  const { adc } = describeDevice(device);
  const forces = roles.filter((role) => role !== "tach");
  if (!scale && adc) throw new InputError("Give --scale, the amplifier's N per volt.");
  if (scale && ((scale.length !== 1 && scale.length !== forces.length) || scale.includes(0))) {
    throw new InputError(`--scale takes one number other than 0, or one for each of ${forces.join(", ")}.`);
  }
  if (limits && !(limits.length === 2 && limits[0] < limits[1])) {
    throw new InputError("--limits takes the lowest and the highest raw reading, such as 0,1023.");
  }
  const gain = (role: string): number =>
    (adc?.voltsPerCount ?? 1) * (role === "tach" ? 1 : (scale?.[forces.indexOf(role)] ?? scale?.[0] ?? 1));
  const channels = CHANNELS.filter(({ role }) => roles.includes(role));
  const matrix = channels.map(({ role }) => roles.map((input) => (input === role ? gain(role) : 0)));
  return {
    device,
    transport: serialTransport(port),
    // A tachometer swings from rail to rail by design.
    limits: roles.map((role) => (role === "tach" ? [-Infinity, Infinity] : limits && [limits[0], limits[1]])),
    amplifier: amplifier ? { settings: KISTLER_5015, transport: serialTransport(amplifier) } : undefined,
    setup: { channels, scaling: { matrix, zero: roles.map(() => 0) }, simulated },
  };
}
