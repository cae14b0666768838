import { significant } from "../../../calibration/numbers.js";
import { warning } from "../../../calibration/warnings.js";
import { isForce, roleFromName } from "../../../native-bridge/samples/headings.js";
import { checkColumnCount, checkTableCount } from "../table/limits.js";
import type { FileColumn, FileTable, ReadContext } from "../table/table-reader.js";
import { readNumbers, type StoredNumbers } from "./stored-numbers.js";

const ROWS_PER_CHUNK = 16_384;

/** Fills an array with the values that follow those of the last call. */
export type NextValues = (into: Float64Array) => void;

/** A channel of a file that describes each by itself, and leaves it to us which of them belong together. */
export interface LoneChannel extends FileColumn {
  /** Hz */
  rate?: number;
  /** The name of its table, where the file gives one. */
  table?: string;
  /** As many as the file really holds. */
  samples: number;
  open(): NextValues;
}

/** Hz from a step in s. The rounding turns 1 / 1.9999999999999998e-5 to 50 kHz. */
export function rateOfStep(step: number): number | undefined {
  return step > 0 && Number.isFinite(step + 1 / step) ? significant(1 / step, 14) : undefined;
}

/** Reads stored numbers from their start, stretch after stretch, each through `convert`. */
export function valuesOf(
  stored: StoredNumbers | Iterator<StoredNumbers>,
  convert?: (raw: number) => number,
): NextValues {
  const stretches = "next" in stored ? stored : [stored].values();
  let [current, used] = [stretches.next(), 0];
  return (into) => {
    for (let filled = 0; filled < into.length && !current.done;) {
      const count = Math.min(into.length - filled, current.value.count - used);
      readNumbers(current.value, used, into.subarray(filled, (filled += count)));
      if ((used += count) === current.value.count) [current, used] = [stretches.next(), 0];
    }
    if (convert) for (let i = 0; i < into.length; i++) into[i] = convert(into[i]);
  };
}

/** Sorts channels into recordings. A force whose name has been met already begins another recording. */
export function groupChannels<Channel extends LoneChannel>(
  channels: Channel[],
  together: (one: Channel, other: Channel) => boolean,
): Channel[][] {
  const groups: Channel[][] = [];
  for (const channel of channels) {
    const group = groups.findLast((members) => members.every((member) => together(member, channel)));
    const again = isForce(roleFromName(channel)) && group?.some(({ name }) => name === channel.name);
    if (group && !again) checkColumnCount(group.push(channel));
    else checkTableCount(groups.push([channel]));
  }
  return groups;
}

const lengthOf = (channels: LoneChannel[]): number => Math.max(...channels.map(({ samples }) => samples));

function* sideBySide(channels: LoneChannel[], onRows: (count: number) => void): Generator<Float64Array[]> {
  const rows = lengthOf(channels);
  const sources = channels.map((channel) => channel.open());
  const buffers = channels.map(() => new Float64Array(Math.min(rows, ROWS_PER_CHUNK)));
  for (let row = 0; row < rows; row += ROWS_PER_CHUNK) {
    const length = Math.min(ROWS_PER_CHUNK, rows - row);
    channels.forEach(({ samples }, i) => {
      const held = Math.max(0, Math.min(length, samples - row));
      if (held > 0) sources[i](buffers[i].subarray(0, held));
      buffers[i].fill(NaN, held);
    });
    onRows(length);
    yield buffers.map((values) => values.subarray(0, length));
  }
}

/** Each group as a table. A channel that ends early is padded with a gap, and a warning says so. Progress goes on `from` a share. */
export function* tablesOfGroups(groups: LoneChannel[][], context: ReadContext, from = 0): Generator<FileTable> {
  const allRows = groups.reduce((sum, channels) => sum + lengthOf(channels), 0);
  let rowsRead = 0;
  for (const channels of groups) {
    const rows = lengthOf(channels);
    for (const { name, samples } of channels.filter((channel) => channel.samples < rows)) {
      const message = `${name || "A channel"} ends after ${samples} of ${rows} samples; the rest of it is a gap.`;
      context.warn(warning("short-channel", message));
    }
    yield {
      name: channels[0].table ?? "",
      columns: channels.map(({ name, unit, part }) => ({ name, unit, ...(part && { part }) })),
      rate: (channels.find((channel) => channel.rate && roleFromName(channel) !== "t") ?? channels[0]).rate,
      chunks: sideBySide(channels, (count) => context.progress(from + (1 - from) * ((rowsRead += count) / allRows))),
    };
  }
}
