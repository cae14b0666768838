import { writeFileSync } from "node:fs";
import type { Channel } from "../../../native-bridge/store/run.js";
import { tableToCsv } from "../../presentation/csv-table.js";
import type { Excerpt } from "../table/excerpt.js";
import { withFile } from "../../runtime/output-path.js";

/** A CSV has no place for conditions that leaves it a plain table, so they stand beside it under its name plus this. */
export const CONDITIONS_SUFFIX = ".json";

/** One header line, then a line per sample with the shortest digits that give each value back. A gap is an empty cell. */
export function writeSamples(path: string, headings: Channel[], chunks: Iterable<(Float64Array | undefined)[]>): void {
  const labels = headings.map(({ name, unit }) => (unit ? `${name} [${unit}]` : name).replaceAll(/\s+/g, " "));
  withFile(path, (file) => {
    // Trimmed of its byte-order mark, which many programs would take for part of the first name.
    writeFileSync(file, `${tableToCsv(labels, []).trim()}\n`);
    for (const [time, ...columns] of chunks) {
      let text = "";
      time?.forEach((seconds, i) => {
        text += seconds;
        for (const column of columns) text += column && Number.isFinite(column[i]) ? `,${column[i]}` : ",";
        text += "\n";
        if (text.length < 1 << 16) return;
        writeFileSync(file, text);
        text = "";
      });
      writeFileSync(file, text);
    }
  });
}

export function writeCsv(excerpt: Excerpt, path: string): void {
  function* chunks(): Generator<(Float64Array | undefined)[]> {
    for (const chunk of excerpt.chunks())
      yield excerpt.columns.map(({ source }) => (source === undefined ? undefined : chunk[source]));
  }
  writeSamples(path, excerpt.columns, chunks());
  writeFileSync(path + CONDITIONS_SUFFIX, `${JSON.stringify(excerpt.describe(), null, 2)}\n`);
}
