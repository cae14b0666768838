import { determinant, inverse, Matrix } from "ml-matrix";
import { z } from "zod";
import { AXIS_NAMES } from "../model/axes.js";
import {
  axisOfSignal,
  EIGHT_CHANNELS,
  inputLabel,
  inputUnit,
  signalLabel,
  type SignalName,
  SIGNALS,
} from "./signals.js";

export const NO_CROSSTALK = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];

const inputSchema = z.strictObject({
  signal: z.enum(SIGNALS),
  scale: z
    .number()
    .refine((scale) => scale !== 0, "must not be 0")
    .describe(
      "N per volt, as set on the amplifier; N per reading where the readings are already scaled. Torque has N·m, and an extra input its own unit, in place of N",
    ),
  name: z.string().trim().min(1, "give the channel a name").max(60).optional().describe("Of an extra input"),
  unit: z.string().trim().max(20).optional().describe("Of an extra input"),
});
type Input = z.output<typeof inputSchema>;

/** Every channel that millforce may make itself, and the columns that an export adds. */
const TAKEN_NAMES = [...SIGNALS.map(signalLabel), "Mx", "My", "Mz", "Time", "Resultant", "In-plane"];

function namingFault(inputs: Input[]): string | undefined {
  if (inputs.some(({ signal, name, unit }) => signal !== "extra" && (name ?? unit) !== undefined))
    return "only an extra input has a name and a unit of its own";
  const names = inputs.filter(({ signal }) => signal === "extra").map(({ name }) => name?.toLowerCase());
  if (names.includes(undefined)) return "give each other channel a name";
  const twice = names.find(
    (name, i) => names.indexOf(name) < i || TAKEN_NAMES.some((taken) => taken.toLowerCase() === name),
  );
  return twice && `the name "${twice}" is taken; give that channel another`;
}

function wiringFault(signals: SignalName[]): string | undefined {
  const single = signals.filter((signal) => signal !== "extra");
  if (new Set(single).size < single.length) return "two inputs carry the same signal";
  const forces = signals.filter((signal) => axisOfSignal(signal) >= 0);
  const sensors = EIGHT_CHANNELS.filter((signal) => signals.includes(signal));
  if (forces.length === 0 && !signals.includes("hammer")) return "no input carries a force";
  if (sensors.length === 0 || (sensors.length === 8 && forces.length === 8)) return undefined;
  return "eight-channel wiring needs all eight of Fx12 to Fz4, and no Fx, Fy or Fz beside them";
}

/** What lies between the dynamometer and the device's inputs. */
export const wiringSchema = z.strictObject({
  inputs: z
    .array(inputSchema)
    .superRefine((inputs, context) => {
      const message = wiringFault(inputs.map(({ signal }) => signal)) ?? namingFault(inputs);
      if (message) context.addIssue({ code: "custom", message });
    })
    .describe("One for each input of the device, in its order"),
  sensorOffsets: z
    .strictObject({
      a: z.number().positive().describe("From the centre along x, mm"),
      b: z.number().positive().describe("From the centre along y, mm"),
      top: z.number().nonnegative().optional().describe("Height of the top surface over the sensors, mm; −az0"),
    })
    .optional()
    .describe("With eight channels, these give the moments"),
  crosstalk: z
    .array(z.array(z.number()).length(3))
    .length(3)
    .refine(
      (rows) => rows.length !== 3 || rows.some((row) => row.length !== 3) || isCorrectable(rows),
      "is too strong to correct; the diagonal is near 1, and 1 % of crosstalk is 0.01",
    )
    .default(NO_CROSSTALK)
    .describe("Row i, column j: what axis i reads for 1 N along axis j"),
});
export type Wiring = z.output<typeof wiringSchema>;

/** Every subset of the axes must be invertible too, since a rig may measure fewer than three. */
function isCorrectable(rows: number[][]): boolean {
  const subsets = [[0], [1], [2], [0, 1], [0, 2], [1, 2], [0, 1, 2]];
  return subsets.every((axes) => determinant(new Matrix(rows).selection(axes, axes)) > 0.1);
}

/** A channel as a weighted sum of the inputs in volts. */
export interface WiredChannel {
  name: string;
  unit: string;
  role?: "x" | "y" | "z" | "tach";
  gains: number[];
}

function forceChannels({ inputs, crosstalk }: Wiring): WiredChannel[] {
  const axes = [0, 1, 2].filter((axis) => inputs.some(({ signal }) => axisOfSignal(signal) === axis));
  if (axes.length === 0) return [];
  const sums = axes.map((axis) => inputs.map(({ signal, scale }) => (axisOfSignal(signal) === axis ? scale : 0)));
  const corrected = inverse(new Matrix(crosstalk).selection(axes, axes)).mmul(new Matrix(sums));
  return axes.map((axis, row) => ({
    name: `F${AXIS_NAMES[axis]}`,
    unit: "N",
    role: AXIS_NAMES[axis],
    gains: corrected.getRow(row).map((gain) => gain || 0),
  }));
}

/** Kistler's force plate formulae, about the centre of the top surface. The crosstalk matrix is for forces only. */
function momentChannels({ inputs, sensorOffsets }: Wiring): WiredChannel[] {
  if (!sensorOffsets || !inputs.some(({ signal }) => signal === "x12")) return [];
  const [a, b, top] = [sensorOffsets.a, sensorOffsets.b, sensorOffsets.top ?? 0].map((mm) => mm / 1000);
  const levers: Record<string, Partial<Record<SignalName, number>>> = {
    Mx: { z1: b, z2: b, z3: -b, z4: -b, y14: -top, y23: -top },
    My: { z1: -a, z2: a, z3: a, z4: -a, x12: top, x34: top },
    Mz: { x34: b, x12: -b, y14: a, y23: -a },
  };
  return Object.entries(levers).map(([name, lever]) => ({
    name,
    unit: "N·m",
    gains: inputs.map(({ signal, scale }) => (lever[signal] ?? 0) * scale || 0),
  }));
}

/** The forces, then any moments, any tachometer, and each other input by itself. */
export function wiredChannels(wiring: Wiring): WiredChannel[] {
  const gains = wiring.inputs.map(({ signal }) => Number(signal === "tach"));
  const tachometer: WiredChannel[] = gains.includes(1) ? [{ name: "Tachometer", unit: "V", role: "tach", gains }] : [];
  const others = wiring.inputs.flatMap((input, own) =>
    axisOfSignal(input.signal) < 0 && input.signal !== "tach"
      ? { name: inputLabel(input), unit: inputUnit(input), gains: gains.map((_, i) => (i === own ? input.scale : 0)) }
      : [],
  );
  return [...forceChannels(wiring), ...momentChannels(wiring), ...tachometer, ...others];
}
