import { InputError } from "../../calibration/input-error.js";
import type { Frame } from "../../calibration/model/axes.js";
import { parseInput } from "../../calibration/parse-input.js";
import { NO_CROSSTALK, wiringSchema } from "../../calibration/rig/wiring.js";
import { axisOfSignal, EIGHT_CHANNELS, type SignalName } from "../../calibration/rig/signals.js";
import type { ProjectReader } from "../../native-bridge/store/project-reader.js";
import { rigNamed } from "../recording/saved-rigs.js";
import {
  describeDevice,
  deviceFault,
  DEVICES,
  deviceSettingsSchema,
  isInputColumn,
  KISTLER_5015,
  type Rig,
  type TextColumn,
} from "../rig/rig.js";

const SIGNALS = ["x", "y", "z", "tach", "torque"] as const;
/** An extra channel among the columns, such as `Current[A]`. */
const EXTRA = /^(.+?)\s*\[(.*)\]$/;

/** The flags of `record` that describe a rig. Those not named here are the device's settings, under the same names. */
export interface RigFlags {
  port?: string;
  driver?: string;
  baud?: number;
  columns?: string[];
  scale?: number[];
  torqueScale?: number;
  frame?: Frame;
  limits?: number[];
  amplifier?: string;
  simulated?: boolean;
}

export function rigFromFlags(flags: RigFlags): Rig {
  const {
    port,
    driver = "text",
    baud,
    scale,
    torqueScale,
    frame,
    limits,
    amplifier,
    simulated = false,
    ...rest
  } = flags;
  const { columns: named, ...own } = rest;
  const isOther = (column: string): boolean => column === "torque" || EXTRA.test(column);
  const columns = named?.map((column) => (isOther(column) ? "in" : column));
  if (!port) throw new InputError("Give --port; `millforce ports` lists them. Or give --rig with a saved rig's name.");
  const settings = { driver, ...own, ...(baud && { baudRate: baud }), ...(driver === "text" && { columns }) };
  const device = parseInput(deviceSettingsSchema, settings, `The ${driver} device`);
  const fault = deviceFault(device);
  if (fault) throw new InputError(fault);
  const { inputs, adc } = describeDevice(device);
  const known: readonly SignalName[] = inputs.length === EIGHT_CHANNELS.length ? EIGHT_CHANNELS : SIGNALS;
  const carried =
    "columns" in device ? (named ?? device.columns).filter((column) => isInputColumn(column as TextColumn)) : named;
  const signals = (carried?.map((column) => (EXTRA.test(column) ? "extra" : column)) ??
    known.slice(0, inputs.length)) as SignalName[];
  const single: SignalName[] = signals.filter((signal) => signal !== "extra");
  if (signals.length !== inputs.length || known.filter((name) => single.includes(name)).length < single.length) {
    throw new InputError(
      `Each of the ${inputs.length} inputs must be a different one of ${known.join(", ")}, or a name with its unit such as Current[A]; name them in --columns. ` +
        "For any other wiring, save a rig in the app and give --rig.",
    );
  }
  if (amplifier && DEVICES[device.driver].network)
    throw new InputError("This device is its own amplifier. Leave out --amplifier.");
  const forces: SignalName[] = signals.filter((signal) => axisOfSignal(signal) >= 0);
  if (signals.includes("torque") ? adc && !torqueScale : torqueScale !== undefined)
    throw new InputError("A torque in --columns and --torque-scale, the amplifier's N·m per volt, go together.");
  if (!scale && adc) throw new InputError("Give --scale, the amplifier's N per volt.");
  if (scale && ((scale.length !== 1 && scale.length !== forces.length) || scale.includes(0))) {
    throw new InputError(`--scale takes one number other than 0, or one for each of ${forces.join(", ")}.`);
  }
  if (limits && !(limits.length === 2 && limits[0] < limits[1])) {
    throw new InputError("--limits takes the lowest and the highest raw reading, such as 0,1023.");
  }
  const wired = signals.map((signal, i) => {
    const [, name, unit] = EXTRA.exec(carried?.[i] ?? "") ?? [];
    if (name) return { signal, name, unit, scale: 1 };
    return {
      signal,
      scale: signal === "torque" ? (torqueScale ?? 1) : (scale?.[forces.indexOf(signal)] ?? scale?.[0] ?? 1),
    };
  });
  return {
    name: "Command line",
    port,
    simulated,
    device,
    converter: adc ? undefined : { readings: "scaled" },
    limits: limits && [limits[0], limits[1]],
    crosstalk: NO_CROSSTALK,
    inputs: wired.some(({ name }) => name) ? parseInput(wiringSchema.shape.inputs, wired, "--columns") : wired,
    frame,
    amplifier: amplifier ? { ...KISTLER_5015, port: amplifier } : undefined,
  };
}

/** The rig that the flags describe; undefined where `--rig` names a saved one. */
export function flaggedRig(name: string | undefined, flags: RigFlags): Rig | undefined {
  if (name === undefined) return rigFromFlags(flags);
  if (Object.keys(flags).every((flag) => flag === "port" || flag === "simulated")) return undefined;
  throw new InputError("A saved rig holds the device's settings and scaling. With --rig, only --port may change them.");
}

/** A simulated one is `played` in this process, unless it is given a port. */
export function savedRig(
  project: ProjectReader,
  name: string,
  { port, simulated = false }: RigFlags,
): [Rig, played: boolean] {
  const saved = rigNamed(project, name);
  return [{ ...saved, port: port ?? saved.port, simulated: saved.simulated || simulated }, saved.simulated && !port];
}
