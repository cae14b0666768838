// A dynamometer's finished response, from an analyser's columns or a Universal File's functions, and back as CSV.
import {
  type FrequencyResponse,
  RESPONSE_KEYS,
  responseKey,
  type ResponseKey,
  type ResponseTable,
  rowOf,
} from "../../../calibration/dynamics/dynamometer/response-table.js";
import { InputError } from "../../../calibration/input-error.js";
import { AXIS_NAMES } from "../../../calibration/model/axes.js";
import { extremesOf, indexOfLargest } from "../../../calibration/signal/statistics.js";
import type { Heading } from "../../../native-bridge/samples/headings.js";
import { newtonsPer } from "../../../native-bridge/samples/units.js";
import { tableToCsv } from "../../presentation/csv-table.js";
import { type NodalFunction, QUANTITY } from "../uff/datasets.js";
import { type Gain, hertzPer, polarReader, says, valuesOfFunction, withDecibels } from "./columns.js";
import { responseUnit } from "./motion-units.js";
import { signOf } from "./places.js";

type Column = Heading & Gain & { values: number[] | Float64Array; role?: string };
export type Channel = (typeof AXIS_NAMES)[number];

const MOST_ROWS = 20_000;

const ofMotion = (): InputError =>
  new InputError("It is a response of motion, such as a tool's. A dynamometer's is measured force over applied force.");

function checkedRows(rows: FrequencyResponse, key: ResponseKey): FrequencyResponse {
  if (rows.length > MOST_ROWS) throw new InputError(`It has over ${MOST_ROWS} rows. Export fewer lines.`);
  // A charge amplifier passes nothing at 0 Hz, and means are never compensated.
  const usable = rows.filter(([hertz]) => hertz !== 0);
  usable.forEach(([hertz, gain, phase], i) => {
    const fault = (text: string): InputError =>
      new InputError(`Row ${rows.indexOf(usable[i], i) + 1} of the numbers ${text}`);
    if (![hertz, gain, phase].every(Number.isFinite)) throw fault("lacks a value. Fill it or remove it.");
    if (hertz <= (usable[i - 1]?.[0] ?? 0)) throw fault("is out of order. Frequencies must rise.");
    if (gain < 0 || (gain === 0 && key.length === 1))
      throw fault(`has a gain of ${gain}. Name the columns "dB", or "Real" and "Imaginary".`);
  });
  if (usable.length < 2) throw new InputError("A frequency response needs at least two rows above 0 Hz.");
  return usable;
}

/** Across a resonance the phase turns by half a circle. If no column shows more than that of 2π, they are in radians. */
function looksLikeRadians(gains: Column[], phases: Column[]): boolean {
  const hasResonance = ({ values, decibels }: Column): boolean => {
    const peak = values[indexOfLargest(values)];
    return [values[0], values[values.length - 1]].every((end) => (decibels ? peak > end + 6 : peak > 2 * end));
  };
  return (
    gains.some(hasResonance) && phases.every(({ values }) => extremesOf(values).every((end) => Math.abs(end) < 6.3))
  );
}

function rowsOf(frequency: Column, first: Column, second: Column, inRadians: boolean): FrequencyResponse {
  if (responseUnit(first.unit)) throw ofMotion();
  const isComplex = says(first, "re|real") || says(second, "im|imag|imaginary");
  const [toHertz, polar] = [hertzPer(frequency), polarReader(first, second, inRadians)];
  return Array.from(frequency.values, (value, row) => {
    const [a, b] = [first.values[row], second.values[row]];
    return isComplex ? rowOf(value * toHertz, [a, b]) : [value * toHertz, ...polar(a, b)];
  });
}

/** The gains or real parts, and in the same order their phases or imaginary parts. Unnamed columns take turns. */
function pairsOf(columns: Column[]): [firsts: Column[], seconds: Column[]] {
  const isSecond = (column: Column): boolean => says(column, "phase|angle|deg|rad|im|imag|imaginary");
  const isNamed =
    columns.some(isSecond) || columns.some((column, i) => i % 2 === 1 && says(column, "gain|mag|magnitude|dB|re|real"));
  const seconds = columns.filter((column, i) => (isNamed ? isSecond(column) : i % 2 === 1));
  const firsts = columns.filter((column) => !seconds.includes(column));
  if (isNamed && firsts.length !== seconds.length) {
    throw new InputError(
      `It has ${firsts.length} columns of gain or real part, but ${seconds.length} of phase or imaginary part. Each needs its partner, in plain numbers.`,
    );
  }
  const [keys, partners] = [firsts, seconds].map(namedKeys);
  return [firsts, keys && partners ? keys.map((key) => seconds[partners.indexOf(key)]).filter(Boolean) : seconds];
}

/** What the headings name, such as "Gain Fy", "Hxx" or "Hxy", if each names its own. */
function namedKeys(firsts: Column[]): ResponseKey[] | undefined {
  const named = firsts.flatMap((column) =>
    RESPONSE_KEYS.filter((key) => says(column, `[FHT]?${key}${key.length === 1 ? "{1,2}" : ""}`)),
  );
  return named.length === firsts.length && new Set(named).size === firsts.length ? named : undefined;
}

function onlyChannel(table: ResponseTable, channel: Channel | undefined): ResponseTable {
  if (channel && !table[channel]) throw new InputError(`It holds no response for ${channel}.`);
  return channel ? { [channel]: table[channel] } : table;
}

/**
 * Frequency and, for each channel or pair of channels, measured over applied force. A single pair of columns serves
 * `channel`, or else the channel that its heading names, or else both x and y.
 */
export function tableOfColumns(all: Column[], channel?: Channel): ResponseTable {
  const table = all
    .map((column) => withDecibels(column.role ? { ...column, name: `${column.name} ${column.role}` } : column))
    .filter((column) => column.values.some(Number.isFinite) && !says(column, "coherence"));
  const frequency =
    table.find((column) => says(column, "frequency|freq|k?Hz")) ?? table.find(({ role }) => !role) ?? table[0];
  const columns = table.filter((column) => column !== frequency);
  const [firsts, seconds] = pairsOf(columns);
  const named = namedKeys(firsts);
  if (firsts.length !== seconds.length || columns.length === 0 || (columns.length > 6 && !named)) {
    throw new InputError(
      `It has ${table.length} columns of numbers. A frequency response has the frequency, then gain and phase ` +
        '(or real and imaginary part) for one, two or three channels. More need headings such as "Gain Hxy", for Fx over a force along y.',
    );
  }
  const found = firsts.map((first, i) => rowsOf(frequency, first, seconds[i], looksLikeRadians(firsts, seconds)));
  const keys =
    found.length > 1
      ? (named ?? AXIS_NAMES.slice(0, found.length))
      : channel
        ? [channel]
        : (named ?? (["x", "y"] as const));
  return onlyChannel(Object.fromEntries(keys.map((key, i) => [key, checkedRows(found[i] ?? found[0], key)])), channel);
}

/** The functions' directions tell which channel read, and along which axis the hammer hit. */
export function tableOfFunctions(functions: NodalFunction[], channel?: Channel): ResponseTable {
  const table: ResponseTable = {};
  for (const source of functions) {
    const { ordinate, denominator } = source;
    if ([QUANTITY.displacement, QUANTITY.velocity, QUANTITY.acceleration].includes(ordinate.quantity)) throw ofMotion();
    const [reads, applied] = [source.response, source.reference].map(({ direction }) => Math.abs(direction) - 1);
    const key = AXIS_NAMES[reads] && AXIS_NAMES[applied] ? responseKey(reads, applied) : channel;
    if (!key || table[key])
      throw new InputError("Its responses need directions, each pair of x, y and z at most once.");
    const ratio = (newtonsPer(ordinate.unit) ?? NaN) / (newtonsPer(denominator.unit) ?? NaN) || 1;
    const scale = ratio * signOf({ sensor: source.response, hammer: source.reference });
    const [real, imaginary] = (["real", "imaginary"] as const).map((part) => valuesOfFunction(source, part, scale));
    const toHertz = hertzPer({ name: "", unit: source.abscissa.unit });
    const rows = Array.from(valuesOfFunction(source, "abscissa"), (at, k) =>
      rowOf(at * toHertz, [real[k], imaginary[k]]),
    );
    table[key] = checkedRows(rows, key);
  }
  if (functions.length === 0) throw new InputError("It holds no frequency response.");
  return onlyChannel(table, channel);
}

/** For a table whose parts share their frequencies, as a tapped one's do. */
export function responseToCsv(table: ResponseTable): string {
  const keys = RESPONSE_KEYS.filter((key) => table[key]);
  const header = keys.flatMap((key) => [`Gain H${key.padEnd(2, key)}`, `Phase H${key.padEnd(2, key)} [deg]`]);
  const rows = table[keys[0]]?.map(([hertz], k) => [
    hertz,
    ...keys.flatMap((key) => table[key]?.[k]?.slice(1) ?? [null, null]),
  ]);
  return tableToCsv(["Frequency [Hz]", ...header], rows ?? []);
}
