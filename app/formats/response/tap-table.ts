// A table of columns as hits, or as a finished response.
import type { Complex } from "../../../calibration/complex.js";
import type { ResponseTable } from "../../../calibration/dynamics/dynamometer/response-table.js";
import { type Motion, MOTIONS, SOON, type TapRecord } from "../../../calibration/dynamics/taps/hits.js";
import type { FinishedResponse } from "../../../calibration/dynamics/taps/tool-response.js";
import { InputError } from "../../../calibration/input-error.js";
import { AXIS_NAMES } from "../../../calibration/model/axes.js";
import { DEGREE } from "../../../calibration/model/profile.js";
import { extremesOf } from "../../../calibration/signal/statistics.js";
import { type Warning, warning } from "../../../calibration/warnings.js";
import { newtonsPer, voltsPer } from "../../../native-bridge/samples/units.js";
import type { TapReading } from "../../contract/dynamics.js";
import { FULL_SCALE } from "../wav/index.js";
import { hertzPer, polarReader, says, withDecibels } from "./columns.js";
import { tableOfColumns } from "./dynamometer-table.js";
import { type MotionUnit, motionUnit, responseUnit, SI_UNITS } from "./motion-units.js";
import { type Places, signOf } from "./places.js";
import { SLOWEST_RATE, timing, triggeredSegments } from "./segments.js";
import { isMotion, type Role, sideBySide, type TapColumn, withRoles } from "./tap-columns.js";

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
  blockSamples?: number;
  places?: Places;
}

/** Of all channels together. A tap test is short, and is held whole. */
const MOST_NUMBERS = 24_000_000;
const MOST_LINES = 250_000;

export function checkTapSize(numbers: number): void {
  if (numbers <= MOST_NUMBERS) return;
  throw new InputError(
    `It holds more than the limit of ${MOST_NUMBERS / 1e6} million numbers for a tap test. Keep only the hits and their channels.`,
  );
}

const quoted = (columns: TapColumn[]): string =>
  columns.map(({ name }, i) => (name ? `"${name}"` : `column ${i + 1}`)).join(", ");

/** No check can tell g from m/s², or lbf from N, and the depths of cut go with the stiffness. */
export const unitAssumed = (what: string): Warning =>
  warning("tap-unit", `No unit is given, so ${what}. Any other unit changes every stiffness.`);

/** The user's `scale`, for a channel in volts: so many of the channel's unit for one volt, or for a WAV's full scale. */
function volts({ unit }: TapColumn, scale: number | undefined, what: string): number | undefined {
  if (scale === undefined && (voltsPer(unit) || unit === FULL_SCALE)) {
    const [held, per] = voltsPer(unit) ? [`in ${unit}`, "one volt"] : ["a share of full scale", "full scale"];
    const flag = what === "hammer" ? "--hammer-scale" : "--response-scale";
    throw new InputError(
      `Its ${what} is ${held}. Give that channel's scale, for ${per} (${flag} on the command line).`,
    );
  }
  return scale && scale * (voltsPer(unit) ?? 1);
}

/** A long record is not copied for nothing. */
const times = (values: Float64Array, factor: number): Float64Array =>
  factor === 1 ? values : values.map((value) => value * factor);

function inNewtons(column: TapColumn, scale: number | undefined, what: string): Float64Array {
  const size = volts(column, scale, what) ?? (column.unit ? newtonsPer(column.unit) : 1);
  if (!size)
    throw new InputError(
      `Its ${what} is in "${column.unit}", which is no unit of force. Name the columns, as in hammer[N].`,
    );
  return times(column.values, size);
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

function hitsOf(
  { name, rate: stated, blockSamples, places }: TapTable,
  columns: TapColumn[],
  reading: TapReading,
): TapContents {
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
  const timed =
    time && (reading.rate === undefined || time.values[1] > time.values[0])
      ? timing(time, (raised) => reading.rate ?? warnings.push(raised))
      : undefined;
  const rate = reading.rate ?? timed?.rate ?? stated;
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
    ? [times(sensors[0].values, sensor.size * signOf(places))]
    : forces.map((force) => inNewtons(force, reading.responseScale, `F${force.role}`));
  for (const row of timed?.leaps ?? []) responses[0][row] = NaN;
  const measures = sensor?.motion ?? forces.map(({ role }) => AXIS_NAMES.findIndex((axis) => axis === role));
  const segments = timed && timed.starts.length > 1 ? [] : triggeredSegments(blows, responses[0], rate, blockSamples);
  // Where time runs on, so does the record, unless its hits come faster than a hand could deal them.
  const starts = timed && !(segments[1] <= (blockSamples ?? SOON * rate)) ? timed.starts : segments;
  const records = starts.map((start, i) => ({
    ...{ name: starts.length > 1 ? `${name}, part ${i + 1}` : name, rate, measures },
    hammer: blows.subarray(start, starts[i + 1]),
    responses: responses.map((values) => values.subarray(start, starts[i + 1])),
  }));
  return { records, responses: [], warnings };
}

function responseOf({ name, places }: TapTable, columns: TapColumn[], reading: TapReading): TapContents {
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
  if (frequency.values.length > MOST_LINES)
    throw new InputError(`Its response has more than the limit of ${MOST_LINES} lines. Export it with a coarser step.`);
  const statedGain = reading.unit === undefined ? undefined : withDecibels({ name: "", unit: reading.unit });
  // No size is negative, and a response with a mode turns by far more than 30°.
  const [[least], [low, high]] = [first, second].map(({ values }) => extremesOf(values));
  const decibels = statedGain?.decibels ?? first.decibels ?? (least < 0 ? 1 : undefined);
  const polar = polarReader({ decibels }, second, high - low < 30);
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
  const unit = statedGain?.unit || first.unit || (isPolar ? "" : second.unit);
  const known = responseUnit(unit || byName);
  if (!known)
    throw new InputError(
      `The response's unit, "${unit}", is no motion over a force. State one such as m/N, µm/N or g/N.`,
    );
  const [real, imaginary] = [0, 1].map((part) => values.map((value) => value[part] * known.size * signOf(places)));
  const frequencies = times(frequency.values, hertzPer(frequency));
  const response = { name, motion: known.motion, frequencies, real, imaginary, coherence: only("coherence")?.values };
  return {
    records: [],
    responses: [response],
    warnings: unit ? [] : [unitAssumed(`the response was read in ${byName}`)],
  };
}

export function contentsOfTable(table: TapTable, reading: TapReading): TapContents {
  const columns = withRoles(table.columns, reading.columns);
  if (!columns.some(({ values }) => values.length > 1)) throw new InputError("It holds no table of numbers.");
  if (!columns.some(({ role }) => role === "frequency")) {
    const hits = sideBySide(columns).map((own, i, all) =>
      hitsOf({ ...table, name: all.length > 1 ? `${table.name}, hit ${i + 1}` : table.name }, own, reading),
    );
    return { ...hits[0], records: hits.flatMap(({ records }) => records) };
  }
  if (reading.of === "dynamometer")
    return { records: [], responses: [], table: tableOfColumns(table.columns), warnings: [] };
  return responseOf(table, columns, reading);
}
