import { onDemand } from "../threads/on-demand.js";

const papa = onDemand<typeof import("papaparse")>("papaparse");

export type DecimalMark = "." | ",";

/** A line's cells, unquoted and trimmed. A space stands for any run of blanks. */
export function allCells(line: string, separator: string): string[] {
  let cells: string[];
  if (separator === " ") cells = line.match(/"(?:[^"]|"")*"|\S+/g) ?? [];
  else if (!line.includes('"')) cells = line.split(separator);
  else {
    const unpadded = line.replaceAll(new RegExp(`(^|[${separator}]) +"`, "g"), '$1"');
    cells = papa().parse<string[]>(unpadded, { delimiter: separator, newline: "\n" }).data[0] ?? [];
  }
  return cells.map((cell) => cell.replace(/^\s*=?"(.*)"\s*$/, "$1").trim());
}

export const withoutEmptyEnd = (cells: string[]): string[] => cells.slice(0, cells.findLastIndex(Boolean) + 1);

export const splitCells = (line: string, separator: string): string[] => withoutEmptyEnd(allCells(line, separator));

/** Whether a quoted cell runs on into the next line. A quote inside a cell, as in `1/2" mill`, opens nothing. */
export function hasOpenQuote(line: string): boolean {
  return /(^|[,;\t])"([^"]|"")*$/.test(line) && line.split('"').length % 2 === 0;
}

export const isComment = (line: string): boolean => /^\s*"?(#(?!N\/A|NV|[A-Z/0]+[!?])|%|\/\/)/.test(line);

const NO_NUMBER = /^([+-]?(nan(\(\w+\))?|inf(inity)?|∞|1\.#(inf|ind|qnan)0*)|#?n\/?a|#nv|null|none|nil|[-–—]*)$/i;
/** Arduino prints `ovf`; meters and loggers have their own words and signs for a reading that is out of range. */
const OUT_OF_RANGE =
  /^([+-]?(ovf|ovfl|ovld|ovr|o\.?l\.?|(over|under)[ _]?(flow|load|range)?)|err(or)?|invalid|burnout|\+{3,}|\*{3,}|\?+|-+\.-+)$/i;

/** How programs, instruments and people write that there is no value. */
export function isMissing(cell: string): boolean {
  return NO_NUMBER.test(cell) || OUT_OF_RANGE.test(cell);
}

const PLAIN = {
  ".": /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i,
  ",": /^[+-]?(\d+(,\d+)?|,\d+)(e[+-]?\d+)?$/i,
};
const GROUPED = {
  ".": /^[+-]?[1-9]\d{0,2}(([,'’\u00a0\u202f]\d{3})+\.\d+|(['’\u00a0\u202f]\d{3})+)$/,
  ",": /^[+-]?[1-9]\d{0,2}(([.'’\u00a0\u202f ]\d{3})+,\d+|(['’\u00a0\u202f]\d{3})+)$/,
};

/**
 * A cell's number, or undefined. Thousands may be grouped only where that leaves no doubt, so `1,234.5` is read with
 * the decimal point, and `1,234` is not.
 */
export function parseNumber(cell: string, decimal: DecimalMark): number | undefined {
  // A leading apostrophe is a spreadsheet's mark for a number stored as text, and D is Fortran's exponent.
  const text = /['−–D\s]/.test(cell)
    ? cell
        .replace(/^'/, "")
        .replaceAll(/[−–]/g, "-")
        .replace(/^([+-])\s+/, "$1")
        .replace(/(\.\d+)D(?=[+-]\d+$)/, "$1e")
    : cell;
  let value = NaN;
  if (PLAIN[decimal].test(text)) value = Number(text.replace(",", "."));
  else if (GROUPED[decimal].test(text)) {
    value = Number(text.replaceAll(decimal === "." ? /[^\d.-]/g : /[^\d,-]/g, "").replace(",", "."));
  }
  return Number.isFinite(value) ? value : undefined;
}

/** With either decimal mark; NaN for what is no number. */
export const numberIn = (cell = ""): number => parseNumber(cell, ".") ?? parseNumber(cell, ",") ?? NaN;

export const isNumber = (cell: string): boolean => !Number.isNaN(numberIn(cell));

/** A piece of a file or stream, short and printable enough for a message. */
export function quote(text: string): string {
  return `"${(text.length > 60 ? `${text.slice(0, 60)}…` : text).replaceAll(/\p{Cc}/gu, " ")}"`;
}
