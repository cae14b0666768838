import { InputError } from "../../calibration/input-error.js";
import { AXIS_NAMES } from "../../calibration/model/axes.js";
import { DEGREE } from "../../calibration/model/profile.js";
import type { FrequencyResponse } from "../../calibration/study.js";
import type { Responses } from "../contract/studies.js";
import { aboutFile } from "../formats/table/about-file.js";
import { readSmallTable, type TableColumn } from "../formats/text/small-table.js";

const MOST_ROWS = 20_000;

const heading = ({ name, unit }: TableColumn): string => `${name} ${unit}`.replaceAll("_", " ");
const says = (column: TableColumn, words: string): boolean => new RegExp(`\\b(${words})\\b`, "i").test(heading(column));

/** Gain and phase in degrees, from however the analyser wrote them. */
function polar(first: TableColumn, second: TableColumn, row: number): [gain: number, phase: number] {
  const [a, b] = [first.values[row], second.values[row]];
  if (says(first, "re|real") || says(second, "im|imag|imaginary")) return [Math.hypot(a, b), Math.atan2(b, a) / DEGREE];
  return [says(first, "dB") ? 10 ** (a / 20) : a, says(second, "rad|radians?") ? b / DEGREE : b];
}

function responseOf(frequency: TableColumn, first: TableColumn, second: TableColumn): FrequencyResponse {
  if (says(first, "phase|angle|deg|rad|im|imag|imaginary")) {
    throw new InputError("After the frequency come gain and then phase, or the real and then the imaginary part.");
  }
  const toHertz = says(frequency, "kHz") ? 1000 : says(frequency, "rad") ? 1 / (2 * Math.PI) : 1;
  const rows = frequency.values.map((value, row): FrequencyResponse[number] => [
    value * toHertz,
    ...polar(first, second, row),
  ]);
  // A charge amplifier passes nothing at 0 Hz, and means are never compensated.
  const usable = rows.filter(([hertz]) => hertz !== 0);
  usable.forEach(([hertz, gain, phase], i) => {
    const row = `Row ${rows.indexOf(usable[i], i) + 1} of the numbers`;
    if (![hertz, gain, phase].every(Number.isFinite))
      throw new InputError(`${row} lacks a value. Fill it or remove it.`);
    if (hertz <= (usable[i - 1]?.[0] ?? 0)) throw new InputError(`${row} is out of order. Frequencies must rise.`);
    if (gain <= 0)
      throw new InputError(`${row} has a gain of ${gain}. Name the columns "dB", or "Real" and "Imaginary".`);
  });
  if (usable.length < 2) throw new InputError("A frequency response needs at least two rows above 0 Hz.");
  return usable;
}

/** The channels that the headings name, such as "Gain Fy" or "Hxx", if each names its own. */
function namedChannels(firsts: TableColumn[]): (keyof Responses)[] | undefined {
  const named = firsts.flatMap((column) => AXIS_NAMES.filter((axis) => says(column, `[FH]?${axis}{1,2}`)));
  return named.length === firsts.length && new Set(named).size === firsts.length ? named : undefined;
}

/**
 * Reads a table of frequency and, for each channel, measured over applied force. A single pair of columns serves
 * `channel`, or else the channel that its heading names, or else both x and y.
 */
export function readResponseFile({ path, channel }: { path: string; channel?: keyof Responses }): Responses {
  const table = readSmallTable(path).filter(
    (column) => column.values.some(Number.isFinite) && !says(column, "coherence"),
  );
  const frequency = table.find((column) => says(column, "frequency|freq|k?Hz")) ?? table[0];
  const columns = table.filter((column) => column !== frequency);
  return aboutFile(path, () => {
    if (![2, 4, 6].includes(columns.length)) {
      throw new InputError(
        `It has ${table.length} columns of numbers. A frequency response has the frequency, then gain and phase ` +
          "(or real and imaginary part) for one, two or three channels.",
      );
    }
    if (frequency.values.length > MOST_ROWS) throw new InputError(`It has over ${MOST_ROWS} rows. Export fewer lines.`);
    const firsts = columns.filter((_, i) => i % 2 === 0);
    const found = firsts.map((first, i) => responseOf(frequency, first, columns[2 * i + 1]));
    if (found.length === 1) {
      const served = channel ? [channel] : (namedChannels(firsts) ?? ["x", "y"]);
      return Object.fromEntries(served.map((axis) => [axis, found[0]]));
    }
    const owners = namedChannels(firsts) ?? AXIS_NAMES;
    const responses: Responses = Object.fromEntries(found.map((response, i) => [owners[i], response]));
    if (channel && !responses[channel]) throw new InputError(`It holds no response for ${channel}.`);
    return channel ? { [channel]: responses[channel] } : responses;
  });
}
