// The headers of a LabVIEW Measurement file, after NI's "Specification for the LabVIEW Measurement File".
import { InputError } from "../../../calibration/input-error.js";
import { nameAndUnit } from "../../../native-bridge/samples/headings.js";
import { parseClock } from "../../../native-bridge/samples/time-of-day.js";
import { checkColumnCount, LIMITS } from "../table/limits.js";
import type { FileColumn } from "../table/table-reader.js";
import { type DecimalMark, isNumber, numberIn, quote, splitCells } from "../../../native-bridge/samples/cells.js";
import type { LineReader } from "../text/line-reader.js";
import { secondsPer } from "../../../native-bridge/samples/units.js";

export interface Dialect {
  separator: string;
  /** Version 1 does not say. */
  decimal?: DecimalMark;
}

/** What one call of LabVIEW's writer says above its rows. */
export interface Segment {
  /** `field` is the column's place in a row. The first is time, which a file may leave empty. */
  columns: (FileColumn & { field: number })[];
  /** How many fields a row has before its comment. */
  fields: number;
  /** Between samples, in s; NaN where the values were given no timing. */
  step: number;
  /** How far the true step may be from the written one, in s. */
  stepRounding: number;
  /** The first sample's time in s: on the file's own axis, and since midnight. */
  start: number;
  clock: number;
  statedSamples: number;
  /** Channels that are not in `columns`, each with the reason. */
  leftOut: string[];
}

const END_OF_HEADER = "***End_of_Header***";

/** LabVIEW writes a separator or line end inside a text as a backslash and two hexadecimal digits. */
function unescape(text = ""): string {
  return text.replaceAll(/\\(09|0A|0D|2C|5C)/gi, (_, code: string) => String.fromCharCode(parseInt(code, 16)));
}

/** Steps to the end of a `***Start_Special***` block, whose content is another program's. */
export function skipSpecialBlock(lines: LineReader): void {
  const first = lines.number;
  while (lines.next()) if (lines.text().includes("***End_Special***")) return;
  throw new InputError(`The special block that starts on line ${first} never ends. The file may be cut short.`);
}

export function readFileHeader(lines: LineReader): Dialect {
  const dialect: Dialect = { separator: "\t" };
  let recognised = false;
  while (lines.next() && lines.number < LIMITS.headerLines) {
    const line = lines.text().replaceAll('"', "").trim();
    recognised ||= /^LabVIEW Measurement/i.test(line);
    dialect.separator = /^Separator *([\t,;])/i.exec(line)?.[1] ?? dialect.separator;
    dialect.decimal = (/^Decimal_Separator *[\t,;] *([.,])/i.exec(line)?.[1] as DecimalMark) ?? dialect.decimal;
    if (!recognised || !line.startsWith(END_OF_HEADER)) continue;
    if (dialect.separator !== dialect.decimal) return dialect;
    throw new InputError(
      "The file uses the comma both between values and as the decimal mark. In Write To Measurement File, set the delimiter to Tabulator.",
    );
  }
  throw new InputError(
    recognised
      ? `The file's header has no ${END_OF_HEADER} line. The file may be cut short.`
      : 'This is not a LabVIEW Measurement file: it does not start with "LabVIEW Measurement".',
  );
}

function describeSegment(tags: Map<string, string[]>, headings: string[]): Segment {
  const names = /^comment$/i.test(headings.at(-1) ?? "") ? headings.slice(0, -1) : headings;
  checkColumnCount(names.length);
  const isTime = (field: number): boolean => /^X_Value$/i.test(names[field]);
  const timePerChannel = names.some((_, field) => field > 0 && isTime(field));
  // With a time column per channel, the header's values still stand in the fields 1, 3, 5 and so on.
  const tag = (name: string, field: number): string | undefined => tags.get(name)?.[field];
  const all = names.flatMap((name, field) => (isTime(field) ? [] : [{ name: unescape(name), field }]));
  const filled = all.filter(({ field }) => numberIn(tag("samples", field)) !== 0);
  if (filled.length === 0) throw new InputError("The file's header says that no channel has samples.");

  const stepOf = (field: number): number => numberIn(tag("delta_x", field)) || Infinity;
  const smallestStep = Math.min(...filled.map(({ field }) => stepOf(field)));
  const kept = filled.filter(({ field }) => stepOf(field) === smallestStep);
  const { field: first } = kept[0];
  if (/^freq/i.test(tag("x_dimension", first) ?? "")) {
    throw new InputError("The file holds a spectrum. Write the signal itself to a file.");
  }
  const timeUnit = tag("x_unit_label", first) || "s";
  const seconds = secondsPer(timeUnit) ?? NaN;
  const [, decimals = "", exponent = "0"] = /[.,](\d*)(?:e(.*))?/i.exec(tag("delta_x", first) ?? "") ?? [];
  const channels = kept.map(({ name, field }) => {
    const column = nameAndUnit(name);
    const unit = unescape(tag("y_unit_label", field));
    // In "Response (Trigger)" the brackets are part of the name.
    return { field, name: unit && unit !== column.unit ? name : column.name, unit: unit || column.unit };
  });
  return {
    columns: [{ name: "Time", unit: timeUnit, field: timePerChannel ? first - 1 : 0 }, ...channels],
    fields: names.length,
    // LabVIEW writes a step of 1 for values that were given no timing.
    step: smallestStep === 1 || !(smallestStep > 0 && smallestStep < Infinity) ? NaN : smallestStep * seconds,
    stepRounding: 0.5 * 10 ** (Number(exponent) - decimals.length) * seconds,
    start: numberIn(tag("x0", first)) * seconds,
    clock: parseClock(tag("time", first) ?? "") ?? NaN,
    statedSamples: numberIn(tag("samples", first)),
    leftOut: all
      .filter((channel) => !kept.includes(channel))
      .map((channel) => `${channel.name} (${filled.includes(channel) ? "sampled at a lower rate" : "no samples"})`),
  };
}

/** Reads from the current line to the column headings. Undefined if the file ends first. */
export function readSegmentHeader(lines: LineReader, { separator }: Dialect): Segment | undefined {
  const tags = new Map<string, string[]>();
  const [firstNumber, firstText] = [lines.number, lines.text()];
  do {
    const cells = splitCells(lines.text(), separator);
    const name = cells[0]?.toLowerCase();
    if (name === "x_value") return lines.ended ? describeSegment(tags, cells) : undefined;
    if (name === "***start_special***") skipSpecialBlock(lines);
    else if (isNumber(cells.find(Boolean) ?? "") || tags.size > LIMITS.headerLines) {
      throw new InputError(
        `Line ${firstNumber} is neither a row of numbers nor the start of a header that ends in X_Value: ${quote(firstText)}. Mend or remove it.`,
      );
    } else if (name) tags.set(name, cells);
  } while (lines.next());
  return undefined;
}
