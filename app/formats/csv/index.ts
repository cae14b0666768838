import { InputError } from "../../../calibration/input-error.js";
import { isForce, roleFromName } from "../../../native-bridge/samples/headings.js";
import { withoutPrefix } from "../../../native-bridge/samples/fields.js";
import { isStartUp } from "../../../native-bridge/samples/start-up.js";
import { type Header, recogniseHeader } from "../table/header.js";
import { LIMITS } from "../table/limits.js";
import type { FileTable, ReadContext, ReadHints } from "../table/table-reader.js";
import { cycleName, DYNOWARE_TEXT, readSettingsFile } from "./dynoware.js";
import { isText } from "../text/encoding.js";
import { findLayout, headerCells } from "../text/layout.js";
import { LineReader } from "../text/line-reader.js";
import { TableBody } from "../text/table-body.js";
import type { FileStart, Format } from "../format.js";
import { CONDITIONS_SUFFIX, writeCsv } from "./write.js";

export const DELIMITED_TEXT = "Delimited text";

const SAMPLE_ROWS = 120;
const SAMPLE_BYTES = 1 << 20;

/** The header and enough rows to show how the file is written. */
function firstLines(lines: LineReader, { namesRow = 0, unitsRow = 0, dataRow = 0 }: ReadHints): string[] {
  const texts: string[] = [];
  const pointed = Math.max(namesRow, unitsRow, dataRow - 1);
  for (let bytes = 0; lines.number < pointed && lines.next(); bytes += texts[texts.length - 1].length) {
    const wanted =
      (lines.number <= LIMITS.headerLines && bytes < SAMPLE_BYTES) || [namesRow, unitsRow].includes(lines.number);
    texts.push(wanted ? lines.text() : "");
  }
  for (let rows = 0, bytes = 0; rows < SAMPLE_ROWS && bytes < SAMPLE_BYTES && lines.next();) {
    const text = lines.text();
    texts.push(text);
    bytes += text.length;
    const bare = withoutPrefix(text);
    if (bare.replaceAll(/\D/g, "").length > bare.replaceAll(/\P{L}/gu, "").length && !isStartUp(bare)) rows++;
    if (texts.length - pointed - rows > LIMITS.headerLines) break;
  }
  return texts;
}

/** Reads DynoWare's text exports and any other delimited text. */
export function* readDelimited(path: string, context: ReadContext, hints: ReadHints = {}): Generator<FileTable> {
  const lines = new LineReader(path, context.progress);
  try {
    const sample = firstLines(lines, hints);
    const layout = findLayout(sample, hints, context.warn);
    const { headerLines } = layout;
    const { shape, kinds } = layout.format;
    lines.rewind();
    while (lines.number < headerLines) lines.next();

    const headerOf = (texts: string[]): Header =>
      recogniseHeader(
        texts.map((text) => headerCells(text, shape, kinds.length)),
        kinds.length,
      );
    const names = ({ columns }: Header): string => columns.map(({ name }) => name).join("");
    const body = new TableBody(lines, layout, context, (texts) => {
      if (cycleName(texts)) return "new";
      const again = headerOf(texts);
      if (names(again) === "" || !layout.header.namesRow) return undefined;
      const namesForces = again.columns.some((column) => isForce(roleFromName(column)));
      if (names(again) !== names(layout.header)) return namesForces ? "new" : undefined;
      return again.columns.every(({ unit }, i) => unit === "" || unit === layout.header.columns[i].unit)
        ? "repeated"
        : "new";
    });

    let name = cycleName(sample.slice(0, headerLines)) ?? "";
    const { forceUnit, scales, namesRow, unitsRow } = layout.header;
    let { columns, rate, statedSamples } = layout.header;
    if (name && rate === undefined) ({ rate, statedSamples } = readSettingsFile(path));
    for (let part = 2; ; part++) {
      const chunks = body.chunks();
      yield {
        name,
        columns: columns.map((column, i) => ({
          ...column,
          ...(kinds[i] === "clock" && { unit: "s" }),
          text: kinds[i] === "text",
        })),
        rate,
        statedSamples,
        forceUnit,
        scales,
        rows: { namesRow, unitsRow, dataRow: headerLines + 1 },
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
  if (!isText(text)) return undefined;
  if (/_hdr\.\w+$/i.test(path) && !/^"?-?\d/m.test(text)) {
    throw new InputError(
      "This holds only DynoWare's settings. Import its folder, or the file of the same name without _hdr or with a cycle's number; both are then read.",
    );
  }
  return /^\W*(DynoWare|Cycle No)/i.test(text) ? DYNOWARE_TEXT : DELIMITED_TEXT;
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
