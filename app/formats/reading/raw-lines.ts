import { InputError } from "../../../calibration/input-error.js";
import type { RawLine } from "../../contract/file-report.js";
import { isText } from "../text/encoding.js";
import { LineReader } from "../text/line-reader.js";
import { sheetLines, xlsx } from "../xlsx/index.js";
import { fileStart } from "./detect-format.js";

const LONGEST_SHOWN = 200;

function* textLines(path: string): Generator<RawLine> {
  const lines = new LineReader(path);
  try {
    while (lines.next()) yield { number: lines.number, text: lines.text() };
  } finally {
    lines.close();
  }
}

/** The first lines of a text, or rows of a workbook's `sheet`, whether or not they can be read; none of any other file. */
export function rawLines(path: string, count: number, sheet?: string): RawLine[] {
  const start = fileStart(path);
  const source = xlsx.reader?.recognise?.(start) ? sheetLines(path, sheet) : isText(start.text) ? textLines(path) : [];
  const shown: RawLine[] = [];
  try {
    for (const { number, text } of source) {
      if (shown.push({ number, text: text.slice(0, LONGEST_SHOWN).replaceAll(/[^\t\P{Cc}]/gu, "·") }) === count) break;
    }
  } catch (error) {
    // The preview names the fault. The lines before it are still worth showing.
    if (!(error instanceof InputError)) throw error;
  }
  return shown;
}
