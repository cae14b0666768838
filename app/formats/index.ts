import { catman } from "./catman/index.js";
import { csv } from "./csv/index.js";
import type { Format } from "./format.js";
import { lvm } from "./lvm/index.js";
import { mat } from "./mat/index.js";
import { parquet } from "./parquet/index.js";
import { tdms } from "./tdms/index.js";
import { uff } from "./uff/index.js";
import { wav } from "./wav/index.js";
import { windaq } from "./windaq/index.js";
import { xlsx } from "./xlsx/index.js";
import { zip } from "./zip/index.js";

/** Every file format, in the order in which they are offered. */
export const FORMATS: Format[] = [csv, zip, lvm, tdms, mat, xlsx, windaq, catman, uff, wav, parquet];

export const READERS = FORMATS.flatMap(({ extensions, reader }) => (reader ? [{ ...reader, extensions }] : []));
export const READ_EXTENSIONS = READERS.flatMap(({ extensions }) => extensions);
export const WRITERS = FORMATS.flatMap(({ extensions: [format], writer }) => (writer ? [{ ...writer, format }] : []));

/** For a message: ".csv, .mat or .zip". */
export function listExtensions(extensions: string[]): string {
  const dotted = extensions.map((extension) => `.${extension}`).sort();
  return new Intl.ListFormat("en-GB", { type: "disjunction" }).format(dotted);
}
