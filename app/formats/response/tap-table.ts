// A table of columns as hits, or as a finished response.
import type { Complex } from "../../../calibration/complex.js";
import type { ResponseTable } from "../../../calibration/dynamics/dynamometer/response-table.js";
import { type Motion, MOTIONS, type TapRecord } from "../../../calibration/dynamics/taps/hits.js";
import type { FinishedResponse } from "../../../calibration/dynamics/taps/tool-response.js";
import { InputError } from "../../../calibration/input-error.js";
import { AXIS_NAMES } from "../../../calibration/model/axes.js";
import { DEGREE } from "../../../calibration/model/profile.js";
import { extremesOf, quantile } from "../../../calibration/signal/statistics.js";
import { type Warning, warning } from "../../../calibration/warnings.js";
import { significant } from "../../../calibration/numbers.js";
import { newtonsPer, secondsPer, voltsPer } from "../../../native-bridge/samples/units.js";
import type { TapReading } from "../../contract/dynamics.js";
import { hertzPer, polarReader, says } from "./columns.js";
import { tableOfColumns } from "./dynamometer-table.js";
import { type MotionUnit, motionUnit, responseUnit, SI_UNITS } from "./motion-units.js";
import { isMotion, type Role, type TapColumn, withRoles } from "./tap-columns.js";

/** What a file or a run holds. The records' `measures` are a motion, or else the axes of a dynamometer. */
export interface TapContents {
  records: (TapRecord & { measures: Motion | number[] })[];
  responses: FinishedResponse[];
  /** A dynamometer's finished response. */
  table?: ResponseTable;
  warnings: Warning[];
}

export interface TapTable {
  name: string;
  columns: TapColumn[];
  /** Hz, where the file states it. */
  rate?: number;
}

/** Hz. No hammer's pulse shows at a lower rate. */
const SLOWEST_RATE = 500;

const quoted = (columns: TapColumn[]): string =>
  columns.map(({ name }, i) => (name ? `"${name}"` : `column ${i + 1}`)).join(", ");

/** No check can tell g from m/s², or lbf from N, and the depths of cut go with the stiffness. */
const unitAssumed = (what: string): Warning =>
  warning("tap-unit", `No unit is given, so ${what}. Any other unit changes every stiffness.`);

/** The rate from the whole span, as times are rounded. A time that starts again starts a record, and a leap is a loss. */
function timing(
  { values, unit }: TapColumn,
  warn: (warning: Warning) => void,
): { rate: number; starts: number[]; leaps: number[] } {
  const steps = values.subarray(1).map((time, i) => time - values[i]);
  const forward = steps.filter((step) => step > 0);
  const usual = quantile(forward, 0.5);
  const isCoarse = steps.includes(0) || quantile(forward, 0.95) > 1.2 * quantile(forward, 0.05);
  const [starts, leaps] = [[0], [] as number[]];
  let [span, count] = [0, 0];
  steps.forEach((step, i) => {
    if (step < 0 || step > 1000 * usual) starts.push(i + 1);
    else if (step <= (isCoarse ? 3 : 1.6) * usual) [span, count] = [span + step, count + 1];
    else leaps.push(i + 1);
  });
  const seconds = unit ? secondsPer(unit) : [1, 1e-3, 1e-6].find((size) => count / (span * size) >= SLOWEST_RATE);
  if (!(span > 0) || !seconds)
    throw new InputError(
      `Its time column ${unit && !seconds ? `is in "${unit}", which is no unit of time` : "does not rise evenly"}. Give the sample rate.`,
    );
  const rate = significant(count / (span * seconds), 6);
  if (!unit && seconds < 1) {
    warn(
      warning(
        "time-unit",
        `The time column has no unit. It was read as ${seconds === 1e-3 ? "ms" : "µs"}, which gives ${rate} Hz.`,
        { cure: "If that is wrong, give the rate." },
      ),
    );
  }
  return { rate, starts, leaps };
}

/** `scale` is the user's, for a channel in volts: so many of the channel's unit for one volt. */
function volts({ unit }: TapColumn, scale: number | undefined, what: string): number | undefined {
  if (scale === undefined && voltsPer(unit))
    throw new InputError(`Its ${what} is in ${unit}. Give that channel's scale, for one volt.`);
  return scale && scale * (voltsPer(unit) ?? 1);
}

function inNewtons(column: TapColumn, scale: number | undefined, what: string): Float64Array {
  const size = volts(column, scale, what) ?? (column.unit ? newtonsPer(column.unit) : 1);
  if (!size)
    throw new InputError(
      `Its ${what} is in "${column.unit}", which is no unit of force. Name the columns, as in hammer[N].`,
    );
  return column.values.map((value) => value * size);
}

function sensorOf(column: TapColumn, { unit: stated, responseScale }: TapReading): MotionUnit {
  const scale = volts(column, responseScale, "response");
  const unit = stated ?? (scale === undefined ? column.unit : "");
  const named = MOTIONS.find((motion) => motion === column.role);
  const { motion, size } = (unit ? motionUnit(unit) : { motion: named ?? "acceleration", size: 1 }) ?? {};
  if (!motion || !size)
    throw new InputError(`The unit "${unit}" is no unit of motion. Give one such as m/s², g, mm/s or µm.`);
  if (named && named !== motion && !stated)
    throw new InputError(`Its ${named} is in ${unit}, which is a unit of ${motion}. State the right unit.`);
  return { motion, size: size * (scale ?? 1) };
}

function hitsOf({ name, rate: stated }: TapTable, columns: TapColumn[], reading: TapReading): TapContents {
  const warnings: Warning[] = [];
  const find = (role: Role): TapColumn | undefined => columns.find((column) => column.role === role);
  const [time, hammer] = [find("t"), find("hammer")];
  const forces = AXIS_NAMES.flatMap((axis) => find(axis) ?? []);
  const motions = columns.filter(isMotion);
  const sensors = motions.length > 1 ? motions.filter((column) => says(column, `a?${reading.axis}`)) : motions;
  const spanOf = (column?: TapColumn): number =>
    column ? extremesOf(column.values).reduce((low, high) => high - low) * (newtonsPer(column.unit) ?? 1) : NaN;
  // A rig may carry both, and its dynamometer hardly feels a hit on the tool.
  const feelsBlow = forces.some((force) => spanOf(force) > 0.3 * spanOf(hammer));
  const ofDynamometer = reading.of ? reading.of === "dynamometer" : motions.length === 0 || feelsBlow;
  if (!hammer || (ofDynamometer ? forces.length === 0 : sensors.length !== 1)) {
    const example = reading.of === "dynamometer" ? "t,hammer,x,y,z" : "t,hammer,acceleration";
    throw new InputError(
      `It is not clear which of its columns (${quoted(columns)}) hold the hammer and the response. Name them in order, as in ${example}.`,
    );
  }
  const times =
    time && (reading.rate === undefined || time.values[1] > time.values[0])
      ? timing(time, (raised) => reading.rate ?? warnings.push(raised))
      : undefined;
  const rate = reading.rate ?? times?.rate ?? stated;
  if (!rate)
    throw new InputError(
      "It has no time column, and does not give its sample rate. Give the rate in Hz (--rate on the command line).",
    );
  if (rate < SLOWEST_RATE)
    throw new InputError(
      `Its sample rate is ${rate} Hz, far too low for a hammer's pulse. Check the unit of its time, or give the rate.`,
    );

  const sensor = ofDynamometer ? undefined : sensorOf(sensors[0], reading);
  const assumed = [
    !hammer.unit && !reading.hammerScale && "the hammer was read in N",
    !sensors[0]?.unit &&
      !reading.unit &&
      !reading.responseScale &&
      `the sensor was read in ${SI_UNITS[sensor?.motion ?? "acceleration"]}`,
  ].filter(Boolean);
  if (sensor && assumed.length > 0) warnings.push(unitAssumed(assumed.join(" and ")));
  const blows = inNewtons(hammer, reading.hammerScale, "hammer");
  const responses = sensor
    ? [sensors[0].values.map((value) => value * sensor.size)]
    : forces.map((force) => inNewtons(force, reading.responseScale, `F${force.role}`));
  for (const row of times?.leaps ?? []) responses[0][row] = NaN;
  const measures = sensor?.motion ?? forces.map(({ role }) => AXIS_NAMES.findIndex((axis) => axis === role));
  const starts = times?.starts ?? [0];
  const records = starts.map((start, i) => ({
    ...{ name: starts.length > 1 ? `${name}, part ${i + 1}` : name, rate, measures },
    hammer: blows.subarray(start, starts[i + 1]),
    responses: responses.map((values) => values.subarray(start, starts[i + 1])),
  }));
  return { records, responses: [], warnings };
}

/** `unit` is motion over force. */
export function finishedResponse(
  name: string,
  unit: string,
  frequencies: number[],
  values: Complex[],
  scale = 1,
): FinishedResponse {
  const known = responseUnit(unit);
  if (!known)
    throw new InputError(
      `The response's unit, "${unit}", is no motion over a force. State one such as m/N, µm/N or g/N.`,
    );
  const [real, imaginary] = [0, 1].map((part) => values.map((value) => value[part] * known.size * scale));
  return { name, motion: known.motion, frequencies, real, imaginary };
}

function responseOf({ name }: TapTable, columns: TapColumn[], reading: TapReading): TapContents {
  const all = (role: Role): TapColumn[] => columns.filter((column) => column.role === role);
  const only = (role: Role): TapColumn | undefined =>
    all(role).length > 1 ? all(role).find((column) => says(column, `[FHG]?${reading.axis}{1,2}`)) : all(role)[0];
  const [frequency] = all("frequency");
  const isPolar = !(only("real") && only("imaginary"));
  const [first, second] = isPolar ? [only("magnitude"), only("phase")] : [only("real"), only("imaginary")];
  if (!frequency || !first || !second) {
    throw new InputError(
      `It is not clear which of its columns (${quoted(columns)}) hold the response. Name them in order, as in frequency,real,imaginary or frequency,magnitude,phase. If it is a dynamometer's, say so (--of dynamometer on the command line).`,
    );
  }
  const polar = polarReader(first, second);
  const values = Array.from(first.values, (value, k): Complex => {
    if (!isPolar) return [value, second.values[k]];
    const [gain, phase] = polar(value, second.values[k]);
    return [gain * Math.cos(phase * DEGREE), gain * Math.sin(phase * DEGREE)];
  });
  const byName = says(first, "acc|accel|acceleration|accelerance|inertance")
    ? "m/s²/N"
    : says(first, "mobility|velocity")
      ? "m/s/N"
      : "m/N";
  const unit = reading.unit ?? (first.unit || (isPolar ? "" : second.unit)).replace(/^dB\b\s*(re\.?\s*1?)?\s*/i, "");
  const toHertz = hertzPer(frequency);
  const frequencies = Array.from(frequency.values, (value) => value * toHertz);
  const response = {
    ...finishedResponse(name, unit || byName, frequencies, values),
    coherence: only("coherence")?.values,
  };
  return {
    records: [],
    responses: [response],
    warnings: unit ? [] : [unitAssumed(`the response was read in ${byName}`)],
  };
}

export function contentsOfTable(table: TapTable, reading: TapReading): TapContents {
  const columns = withRoles(table.columns, reading.columns);
  if (!columns.some(({ values }) => values.length > 1)) throw new InputError("It holds no table of numbers.");
  if (!columns.some(({ role }) => role === "frequency")) return hitsOf(table, columns, reading);
  if (reading.of === "dynamometer")
    return { records: [], responses: [], table: tableOfColumns(table.columns), warnings: [] };
  return responseOf(table, columns, reading);
}
