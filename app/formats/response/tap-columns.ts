// Which column of a tap test's table is which.
import { MOTIONS, pulseShare } from "../../../calibration/dynamics/taps/hits.js";
import { InputError } from "../../../calibration/input-error.js";
import { extremesOf, indexOfLargest, varianceOf } from "../../../calibration/signal/statistics.js";
import { type Heading, isForce, nameAndUnit, roleFromName } from "../../../native-bridge/samples/headings.js";
import { newtonsPer } from "../../../native-bridge/samples/units.js";
import { type Gain, says, withDecibels } from "./columns.js";
import { motionUnit, responseUnit } from "./motion-units.js";

/** In the order in which a heading is tried. `response` is a motion whose unit tells its kind. */
const WORDS = {
  coherence: "coh|coherence|kohärenz|gamma ?2?",
  imaginary: "im|imag|imaginary|imaginär(teil)?",
  real: "re|real|realteil",
  phase: "phase|angle|arg|deg|degrees|°",
  magnitude: "mag|magnitude|amplitude|modulus|abs|gain|betrag|dB",
  frequency: "freq|frequency|frequenz|fréquence|k?Hz|omega|rad/s",
  acceleration: "acc|accel|acceleration|accelerometer|accelerance|inertance|beschleunigung|accélération|aceleración",
  velocity: "vel|velocity|vibrometer|mobility|geschwindigkeit",
  displacement: "disp|displ|displacement|deflection|position|receptance|compliance|weg",
  hammer: "hammer|impact|impulse?|excitation|force|kraft|fuerza|load|input|ref|reference|F",
  response: "response|resp|output|vibration|sensor|a[xyz]?",
};
export type Role = keyof typeof WORDS | "t" | "x" | "y" | "z" | "-";

export interface TapColumn extends Heading, Gain {
  values: Float64Array;
  role?: Role;
}

export const isMotion = ({ role }: TapColumn): boolean =>
  role === "response" || MOTIONS.some((motion) => motion === role);

/** Also finds the unit of `accel_g` and `Acceleration m/s2`. */
function withUnit<Column extends Heading>(written: Column): Column & Gain {
  const column = withDecibels(written);
  const ends = [...column.name.matchAll(/[\s_/,-]+/g)].map(({ index, 0: gap }) =>
    column.name.slice(index + gap.length),
  );
  const unit = column.unit || ends.find((end) => !/^in$/i.test(end) && (motionUnit(end) ?? responseUnit(end)));
  return { ...column, unit: unit ?? "" };
}

export function roleOf(heading: Heading): Role | undefined {
  const usual = roleFromName(heading);
  const moves = motionUnit(heading.unit);
  if (usual === "t" && !moves && !newtonsPer(heading.unit)) return "t";
  if (usual === "n" || usual === "tach") return "-";
  if (moves) return MOTIONS.find((motion) => says({ name: heading.name, unit: "" }, WORDS[motion])) ?? "response";
  if (isForce(usual)) return usual;
  if (newtonsPer(heading.unit)) return "hammer";
  return (Object.keys(WORDS) as (keyof typeof WORDS)[]).find((role) => says(heading, WORDS[role]));
}

/** `t,hammer,acceleration[g]`: each column's role, and perhaps its unit. */
function namedColumns(columns: TapColumn[], list: string): TapColumn[] {
  const words = list.split(",").map((word) => word.trim());
  if (words.length > columns.length)
    throw new InputError(`${words.length} columns are named, but it has only ${columns.length}.`);
  return columns.map((column, i) => {
    const word = words[i] ?? "-";
    if (["", "-", "_", "skip"].includes(word)) return { ...column, role: "-" };
    const { name, unit, decibels = column.decibels } = withUnit(nameAndUnit(word.replace(/:(.+)/, "[$1]")));
    const isFrequency =
      name === "f" && words.some((other) => says({ name: other, unit: "" }, `${WORDS.real}|${WORDS.phase}`));
    const role = isFrequency ? "frequency" : roleOf({ name, unit: "" });
    if (role) return { ...column, role, decibels, unit: unit || column.unit };
    throw new InputError(
      `"${word}" names no column. Hits have t, hammer, and acceleration, velocity or displacement, or else a dynamometer's x, y, z. ` +
        "A response has frequency, with real and imaginary or magnitude and phase. Skip a column with -.",
    );
  });
}

const rises = ({ values }: TapColumn): boolean => {
  let falls = 0;
  for (let i = 1; i < values.length; i++) if (values[i] < values[i - 1]) falls++;
  return (
    falls <= values.length / 200 &&
    extremesOf(values)[1] > values[0] &&
    values[values.length >> 2] !== values[values.length >> 1]
  );
};

/** How often a signal swings from one side of its first value to the other, by a tenth of its reach. */
function swings(values: Float64Array): number {
  const level = Math.max(...extremesOf(values).map((limit) => Math.abs(limit - values[0]))) / 10;
  let [count, side] = [0, 0];
  for (const value of values) {
    const now = Math.abs(value - values[0]) > level ? Math.sign(value - values[0]) : side;
    if (now !== side) [count, side] = [count + 1, now];
  }
  return count;
}

/** A resonance can look like a pulse too, but only a hit makes another channel ring that was at rest before. */
function showsHit(columns: TapColumn[]): boolean {
  return columns.some((hammer) => {
    const at = indexOfLargest(hammer.values.map((value) => Math.abs(value) || 0));
    const isStruck = ({ values }: TapColumn): boolean =>
      varianceOf(values, at, Math.min(values.length, 2 * at)) > 100 * varianceOf(values, 0, at >> 1) &&
      swings(values) > 4 + 3 * swings(hammer.values);
    // A receptance in m/N is far smaller than any blow.
    return (
      at > 8 &&
      Math.abs(hammer.values[at]) > 1e-3 &&
      pulseShare(hammer.values) > 0.4 &&
      columns.some((other) => other !== hammer && isStruck(other))
    );
  });
}

/** Gives the columns that no heading explains their roles, by what they hold. */
function guessRoles(columns: TapColumn[]): void {
  const has = (...roles: Role[]): boolean => columns.some(({ role }) => role && roles.includes(role));
  const open = (): TapColumn[] => columns.filter(({ role }) => !role);
  const axis = has("t", "frequency") ? undefined : open().find(rises);
  const step = axis ? (extremesOf(axis.values)[1] - axis.values[0]) / (axis.values.length - 1) : NaN;
  const isResponse =
    has("frequency", "real", "imaginary", "phase") ||
    (!has("t", "hammer") && step > 0.002 && !showsHit(open().filter((column) => column !== axis)));
  if (isResponse) {
    // In a response's table, "f" is the frequency.
    const frequency = has("frequency") ? undefined : (axis ?? columns.find(rises));
    if (frequency) frequency.role = "frequency";
    for (const column of columns) if (isMotion(column)) column.role = undefined;
    const [first, second, third] = open();
    if (has("real", "magnitude", "imaginary", "phase")) {
      if (first && !has("real", "magnitude")) first.role = has("phase") ? "magnitude" : "real";
      else if (first && !has("real", "imaginary", "phase")) first.role = "phase";
    } else if (second) {
      const [[least, most], [low, high]] = [first, second].map(({ values }) => extremesOf(values));
      [first.role, second.role] =
        (least >= 0 || most < 0) && high - low > 1.5 && high <= 360 && low >= -3600
          ? ["magnitude", "phase"]
          : ["real", "imaginary"];
      if (third?.values.every((value) => !(value < 0 || value > 1.001))) third.role = "coherence";
    }
    return;
  }
  if (axis) axis.role = step === 1 ? "-" : "t";
  for (const column of columns) if (column.role === "magnitude") column.role = undefined;
  const forces = columns.filter(({ role }) => isForce(role));
  const hammers = columns.filter(({ role }) => role === "hammer");
  // Hits may stand side by side, each with a hammer of its own.
  const isPaired = hammers.length > 1 && hammers.length === columns.filter(isMotion).length;
  if (isPaired && hammers.every(({ values }) => pulseShare(values) > 0.4)) return;
  const candidates = [hammers, forces.length === 1 ? forces : [], open()].find((some) => some.length > 0) ?? [];
  const hammer = candidates[indexOfLargest(candidates.map(({ values }) => pulseShare(values)))];
  for (const column of hammers) column.role = undefined;
  if (hammer) hammer.role = "hammer";
  const rest = open();
  if (columns.some(isMotion) || has("x", "y", "z")) return;
  if (rest.length === 1) rest[0].role = "response";
}

export function withRoles(found: TapColumn[], list?: string): TapColumn[] {
  const columns = found.map(withUnit);
  if (list) return namedColumns(columns, list);
  const filled = columns.filter(({ values }) => values.some(Number.isFinite));
  for (const column of filled) column.role ??= roleOf(column);
  guessRoles(filled);
  return filled;
}

/** The columns of each hit, where there are as many hammers as sensors. */
export function sideBySide(columns: TapColumn[]): TapColumn[][] {
  const [hammers, sensors] = [columns.filter(({ role }) => role === "hammer"), columns.filter(isMotion)];
  if (hammers.length < 2 || hammers.length !== sensors.length) return [columns];
  const clocks = columns.filter(({ role }) => role === "t");
  return hammers.map((hammer, i) => [...(clocks.length === hammers.length ? [clocks[i]] : clocks), hammer, sensors[i]]);
}
