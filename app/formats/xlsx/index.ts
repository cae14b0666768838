import { InputError } from "../../../calibration/input-error.js";
import type { RawLine } from "../../contract/file-report.js";
import { BinaryFile } from "../binary/binary-file.js";
import type { FileTable, ReadContext, ReadHints } from "../table/table-reader.js";
import { sheetTable, textOf } from "./sheet-table.js";
import { Workbook } from "./workbook.js";
import { Zip } from "./zip.js";
import type { Format } from "../format.js";

/** An Excel workbook. Each sheet with rows of numbers is a table. */
export function readXlsx(path: string, context: ReadContext, hints?: ReadHints): Generator<FileTable> {
  return BinaryFile.reading(path, function* (file) {
    const workbook = new Workbook(new Zip(file, (fraction) => context.progress(fraction)));
    let found = false;
    for (const { name, part } of workbook.sheets) {
      const table = sheetTable(name, workbook.rows(part), context, hints);
      found ||= table !== undefined;
      if (table) yield table;
    }
    if (!found) {
      throw new InputError(
        "No sheet has rows of numbers. If each row's values share one cell, split them with Data, Text to Columns.",
      );
    }
  });
}

/** The rows of the sheet with this name, or else of the first, with a tab between the cells. */
export function sheetLines(path: string, name?: string): Generator<RawLine> {
  return BinaryFile.reading(path, function* (file) {
    const workbook = new Workbook(new Zip(file, () => {}));
    const sheet = workbook.sheets.find((each) => each.name === name) ?? workbook.sheets.at(0);
    for (const { number, cells } of sheet ? workbook.rows(sheet.part) : []) {
      yield { number, text: Array.from(cells, textOf).join("\t") };
    }
  });
}

export const xlsx: Format = {
  extensions: ["xlsx"],
  reader: {
    recognise: ({ signature }) => (signature.startsWith("PK\x03\x04") ? "Excel XLSX" : undefined),
    read: readXlsx,
  },
};
