import { InputError } from "../../../calibration/input-error.js";
import { type Header, recogniseHeader } from "../table/header.js";
import { LIMITS } from "../table/limits.js";
import type { FileTable, ReadContext } from "../table/table-reader.js";
import { cycleName, DYNOWARE_TEXT, readSettingsFile } from "./dynoware.js";
import { findLayout, headerCells } from "../text/layout.js";
import { LineReader } from "../text/line-reader.js";
import { TableBody } from "../text/table-body.js";
import type { FileStart, Format } from "../format.js";
import { CONDITIONS_SUFFIX, writeCsv } from "./write.js";

const SAMPLE_ROWS = 120;
const SAMPLE_BYTES = 1 << 20;

/** The header and enough rows to show how the file is written. */
function firstLines(lines: LineReader): string[] {
  const texts: string[] = [];
  for (let rows = 0, bytes = 0; rows < SAMPLE_ROWS && bytes < SAMPLE_BYTES && lines.next();) {
    const text = lines.text();
    texts.push(text);
    bytes += text.length;
    if (text.replaceAll(/\D/g, "").length > text.replaceAll(/\P{L}/gu, "").length) rows++;
    if (texts.length - rows > LIMITS.headerLines) break;
  }
  return texts;
}

/** Reads DynoWare's text exports and any other delimited text. */
export function* readDelimited(path: string, context: ReadContext, fields?: number): Generator<FileTable> {
  const lines = new LineReader(path, context.progress);
  try {
    const sample = firstLines(lines);
    const layout = findLayout(sample, fields, context.warn);
    const { separator, kinds, headerLines } = layout;
    lines.rewind();
    while (lines.number < headerLines) lines.next();

    const headerOf = (texts: string[]): Header =>
      recogniseHeader(
        texts.map((text) => headerCells(text, separator, kinds.length)),
        kinds.length,
      );
    const names = ({ columns }: Header): string => columns.map(({ name }) => name).join("");
    const body = new TableBody(lines, layout, context, (texts) => {
      if (cycleName(texts)) return "new";
      const again = headerOf(texts);
      if (names(again) === "" || names(again) !== names(layout.header)) return undefined;
      return JSON.stringify(again.columns) === JSON.stringify(layout.header.columns) ? "repeated" : "new";
    });

    let name = cycleName(sample.slice(0, headerLines)) ?? "";
    let { columns, rate, statedSamples } = layout.header;
    if (name && rate === undefined) ({ rate, statedSamples } = readSettingsFile(path));
    for (let part = 2; ; part++) {
      const chunks = body.chunks();
      yield {
        name,
        columns: columns.map((column, i) => (kinds[i] === "clock" ? { ...column, unit: "s" } : column)),
        rate,
        statedSamples,
        // Not the generator itself: leaving a loop over that would end it before the next table is found.
        chunks: { [Symbol.iterator]: () => ({ next: () => chunks.next() }) },
        lineOf: (row) => body.lineOf(row),
      };
      while (!chunks.next().done);
      if (!body.nextHeader) return;

      const next = headerOf(body.nextHeader);
      name = cycleName(body.nextHeader) ?? `Part ${part}`;
      rate = next.rate ?? rate;
      if (names(next) !== "") columns = next.columns;
    }
  } finally {
    lines.close();
  }
}

function kindOfText({ path, text }: FileStart): string | undefined {
  if (text.replaceAll(/[\P{Cc}\t\r\n\x7f-\x9f]/gu, "").length > Math.max(2, text.length / 50)) return undefined;
  if (/_hdr\.\w+$/i.test(path) && !/^"?-?\d/m.test(text)) {
    throw new InputError(
      "This holds only DynoWare's settings. Import its folder, or the file of the same name without _hdr or with a cycle's number; both are then read.",
    );
  }
  return /^\W*(DynoWare|Cycle No)/i.test(text) ? DYNOWARE_TEXT : "Delimited text";
}

export const csv: Format = {
  extensions: ["csv", "tsv", "txt", "dat", "asc", "prn"],
  reader: { guess: kindOfText, read: readDelimited },
  writer: {
    label: "CSV (.csv)",
    hint: "A plain table of time and forces, with units. The conditions are not in it.",
    suffixes: [CONDITIONS_SUFFIX],
    write: writeCsv,
  },
};
