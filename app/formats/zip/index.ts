import { mkdirSync, readdirSync, statSync, writeFileSync } from "node:fs";
import { join, parse } from "node:path";
import { InputError } from "../../../calibration/input-error.js";
import { BinaryFile } from "../binary/binary-file.js";
import { piecesOf } from "../binary/inflate.js";
import { withFile } from "../../runtime/output-path.js";
import type { Format } from "../format.js";
import { writeCsv } from "../csv/write.js";
import { onDemand } from "../../../native-bridge/threads/on-demand.js";

const fflate = onDemand<typeof import("fflate")>("fflate");

/** fflate writes no 64-bit sizes. */
const MOST_BYTES = 4e9;
/** Higher levels take much longer over measured numbers, and gain little. */
const LEVEL = 1;

/** Zips what `fill` writes into a folder beside `path`. The caller removes that folder. */
export function writeZip(path: string, fill: (folder: string) => void, stillWanted: () => void): void {
  const folder = `${path}.contents`;
  mkdirSync(folder);
  fill(folder);
  const names = readdirSync(folder);
  if (names.reduce((sum, name) => sum + statSync(join(folder, name)).size, 0) > MOST_BYTES) {
    throw new InputError("This is more than the 4 GB that a zip holds. Export run by run as Parquet, or to a folder.");
  }
  withFile(path, (output) => {
    // fflate would catch what its callback throws, so the writing is done outside it.
    const pending: Uint8Array[] = [];
    const { Zip, ZipDeflate } = fflate();
    const archive = new Zip((_, bytes) => pending.push(bytes));
    const flush = (): void => pending.splice(0).forEach((bytes) => writeFileSync(output, bytes));
    for (const name of names) {
      const entry = new ZipDeflate(name, { level: LEVEL });
      archive.add(entry);
      const file = BinaryFile.open(join(folder, name));
      try {
        for (const piece of piecesOf(file, 0, file.size)) {
          stillWanted();
          entry.push(piece);
          flush();
        }
      } finally {
        file.close();
      }
      entry.push(new Uint8Array(), true);
    }
    archive.end();
    flush();
  });
}

export const zip: Format = {
  extensions: ["zip"],
  writer: {
    label: "CSV and conditions (.zip)",
    hint: "The plain table, and beside it a JSON file with the conditions, notes and rig.",
    write(excerpt, path) {
      const fill = (folder: string): void => writeCsv(excerpt, join(folder, `${parse(path).name}.csv`));
      writeZip(path, fill, () => excerpt.progress(1));
    },
  },
};
