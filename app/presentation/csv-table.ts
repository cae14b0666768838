import Papa from "papaparse";

export type Cell = string | number | null | undefined;

/** A table for a spreadsheet. Text that starts like a formula gets a leading apostrophe; numbers stay numbers. */
export function tableToCsv(header: string[], rows: Cell[][]): string {
  const data = rows.map((row) => row.map((cell) => (typeof cell === "number" && !Number.isFinite(cell) ? null : cell)));
  // The byte-order mark makes Excel read µ and ² rightly. The library's own pattern misses text of several lines.
  return `\uFEFF${Papa.unparse([header, ...data], { escapeFormulae: /^\s*[=+\-@\t\r]/ })}\r\n`;
}
