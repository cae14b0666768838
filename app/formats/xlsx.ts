import { InputError } from "../../calibration/input-error.js";
import { BinaryFile } from "./binary/binary-file.js";
import type { FileTable, ReadContext } from "./table-reader.js";
import { sheetTable } from "./xlsx/sheet-table.js";
import { Workbook } from "./xlsx/workbook.js";
import { Zip } from "./xlsx/zip.js";

/** An Excel workbook. Each sheet with rows of numbers is a table. */
export function* readXlsx(path: string, context: ReadContext): Generator<FileTable> {
  const file = BinaryFile.open(path);
  try {
    const workbook = new Workbook(new Zip(file, (fraction) => context.progress(fraction)));
    let found = false;
    for (const { name, part } of workbook.sheets) {
      const table = sheetTable(name, workbook.rows(part), context);
      found ||= table !== undefined;
      if (table) yield table;
    }
    if (!found) {
      throw new InputError(
        "No sheet has rows of numbers. If each row's values share one cell, split them with Data, Text to Columns.",
      );
    }
  } finally {
    file.close();
  }
}
