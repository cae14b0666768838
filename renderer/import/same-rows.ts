import { ROW_KEYS, type TableRows } from "../../calibration/read-options.js";

type Lines = readonly { number: number; text: string }[];

/** The e of 1e-3 is no word. */
export const hasWords = (text: string): boolean => /\p{L}/u.test(text.replace(/\d[eE][-+]?\d/g, ""));

/**
 * The rows of `own` that answer to those which were pointed at in `theirs`, or nothing if it has none. Its header may be
 * longer or shorter, so rows are known by their text. Samples are counted on from the last line of words above them.
 */
export function sameRows(rows: TableRows, theirs: Lines, own: Lines): TableRows | undefined {
  const shape = (text: string): string => text.replace(/[-+]?\d[\d.,]*/g, "0");
  const find = (row: number, read = (text: string) => text): number | undefined => {
    const wanted = theirs.find(({ number }) => number === row);
    const alike = (lines: Lines): number[] =>
      lines.filter(({ text }) => wanted && read(text) === read(wanted.text)).map(({ number }) => number);
    return alike(own)[alike(theirs).indexOf(row)];
  };
  const findData = (row: number): number | undefined => {
    const above = theirs.findLast(({ number, text }) => number < row && hasWords(text))?.number;
    if (above === undefined) return own.some(({ number, text }) => number < row && hasWords(text)) ? undefined : row;
    const anchor = find(above) ?? find(above, shape);
    return anchor && anchor + row - above;
  };
  const found: TableRows = {};
  for (const key of ROW_KEYS) {
    const row = rows[key];
    found[key] = row && (key === "dataRow" ? findData(row) : find(row));
    if (row && !found[key]) return undefined;
  }
  return found;
}
