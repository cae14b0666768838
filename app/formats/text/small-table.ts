import { readFileSync, statSync } from "node:fs";
import { InputError } from "../../../calibration/input-error.js";
import type { MarkWarning } from "../../../native-bridge/samples/decimal-mark.js";
import { aboutFile } from "../table/about-file.js";
import type { FileColumn } from "../table/table-reader.js";
import { findLayout } from "./layout.js";
import { decodeText } from "./encoding.js";
import { faultError, RowReader } from "./row-reader.js";

const LARGEST_BYTES = 8 << 20;

export interface TableColumn extends FileColumn {
  /** NaN for an empty cell, and throughout a column of text. */
  values: number[];
}

/** A table of numbers with optional names and units, as pasted from a spreadsheet or saved as delimited text. */
export function parseSmallTable(text: string): TableColumn[] {
  const lines = text.replace(/^\uFEFF/, "").split(/\r\n|\r|\n/);
  const warn = ({ code, message, cure, readAs }: MarkWarning): void => {
    // In a short table every row counts, and there is nowhere to show a warning.
    if (code === "left-out") throw new InputError(`${message} Mend or remove that line.`);
    if (code === "decimal-mark" && Number.isInteger(readAs)) throw new InputError(`${message} ${cure}`);
  };
  const layout = findLayout(lines.slice(0, 300), { separateRows: true }, warn);
  const reader = new RowReader(layout, warn);
  const columns = layout.header.columns.map((column): TableColumn => ({ ...column, values: [] }));
  for (let i = layout.headerLines; i < lines.length; i++) {
    const kind = reader.read(lines[i], i + 1, true);
    if (kind === "sample") columns.forEach(({ values }, column) => values.push(reader.values[column]));
    else if (kind === "words" || kind === "summary")
      throw new InputError(`Line ${i + 1} is not a row of numbers. Mend or remove that line.`);
    else if (typeof kind !== "string") throw faultError(kind);
  }
  return columns;
}

export function readSmallTable(path: string): TableColumn[] {
  return aboutFile(path, () => {
    const stats = statSync(path);
    if (!stats.isFile() || stats.size > LARGEST_BYTES)
      throw new InputError("This is not a text file of at most 8 MiB.");
    return parseSmallTable(decodeText(readFileSync(path)));
  });
}
