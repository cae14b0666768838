import { closeSync, openSync, readSync, statSync } from "node:fs";
import { extname } from "node:path";
import { InputError } from "../../../calibration/input-error.js";
import { checkFileSize } from "../table/limits.js";
import { decodeText, isText } from "../text/encoding.js";
import type { TableReader } from "../table/table-reader.js";
import { DELIMITED_TEXT, readDelimited } from "../csv/index.js";
import type { FileStart } from "../format.js";
import { READ_EXTENSIONS, READERS } from "../index.js";

const FROM_DYNOWARE = "Open the measurement in DynoWare, choose File > Export, and save it as text or CSV.";
const FROM_DEWESOFT = "Open it in Dewesoft, choose Export, and save it as text (CSV), UNV or MATLAB.";
const UNPACK = "Unpack it, and import the files in it.";

/** By extension, for formats with no published signature. */
const UNSUPPORTED_EXTENSIONS: Record<string, [format: string, cure: string]> = {
  dwd: ["DynoWare's own binary format (.dwd)", FROM_DYNOWARE],
  cfg: ["a DynoWare configuration (.cfg), which holds no samples", FROM_DYNOWARE],
  tdms_index: ["the index of a TDMS file", "Import the .tdms file beside it."],
  tdm: ["an NI TDM file", "Save it as TDMS from DIAdem or LabVIEW."],
  wdc: ["a DATAQ logger's recording (.wdc)", "In WinDaq Waveform Browser, save it as .wdq or as a spreadsheet (CSV)."],
  d7d: ["a Dewesoft recording (.d7d)", FROM_DEWESOFT],
  d7z: ["a compressed Dewesoft recording (.d7z)", FROM_DEWESOFT],
  dxd: ["a Dewesoft recording (.dxd)", FROM_DEWESOFT],
  dxz: ["a compressed Dewesoft recording (.dxz)", FROM_DEWESOFT],
  ods: ["an OpenDocument spreadsheet (.ods)", "Save it as .xlsx or CSV."],
  xlsb: ["a binary Excel workbook (.xlsb)", "Save it as .xlsx or CSV."],
  zip: ["a ZIP archive", UNPACK],
};

/** By the first bytes, as Latin-1 text. */
const UNSUPPORTED_SIGNATURES: [start: string, format: string, cure: string][] = [
  ["MATLAB 7.3", "a MAT 7.3 (HDF5) file", "In MATLAB, load it and save it again with save(name, '-v7')."],
  ["MULTI_STREAM_FILE_VER", "a Dewesoft recording", FROM_DEWESOFT],
  ["\x89HDF", "an HDF5 file", "Export it as CSV, or from MATLAB with save(name, '-v7')."],
  [
    "\xd0\xcf\x11\xe0",
    "an old (.xls) or password-protected Excel workbook",
    "Save it as .xlsx with no password, or as CSV.",
  ],
  ["\x1f\x8b", "a gzip archive", UNPACK],
  ["7z\xbc\xaf", "a 7-Zip archive", UNPACK],
  ["Rar!", "a RAR archive", UNPACK],
  ["PAR1", "a Parquet file", "Save it as CSV."],
  ["%PDF", "a PDF document", "Export the samples as CSV from the program that recorded them."],
  ["SQLite format 3", "a project or another SQLite database", "Open a project as such, or export its runs as CSV."],
];

function unsupported(format: string, cure: string): InputError {
  return new InputError(`This is ${format}, which cannot be imported. ${cure}`);
}

function firstBytes(path: string): Buffer {
  const stats = statSync(path);
  if (!stats.isFile())
    throw new InputError(stats.isDirectory() ? "This is a folder, not a file." : "This is not a regular file.");
  checkFileSize(stats.size);
  const file = openSync(path, "r");
  try {
    const bytes = Buffer.alloc(4096);
    return bytes.subarray(0, readSync(file, bytes));
  } finally {
    closeSync(file);
  }
}

export function fileStart(path: string): FileStart {
  const bytes = firstBytes(path);
  const extension = extname(path).slice(1).toLowerCase();
  return { path, extension, bytes, signature: bytes.toString("latin1"), text: decodeText(bytes).replace(/\0+$/, "") };
}

/**
 * Tells the format by the file's content, since extensions lie. Names one that is not supported, with a way out. A
 * reader that lists the extension, or recognises the content, wins over the tables above. A text whose rows the user
 * has `pointed` at is read as a plain table, whatever program wrote it.
 */
export function detectFormat(path: string, pointed = false): { name: string; read: TableReader } {
  const start = fileStart(path);
  const { extension, signature } = start;
  const byExtension = Object.hasOwn(UNSUPPORTED_EXTENSIONS, extension) && !READ_EXTENSIONS.includes(extension);
  if (byExtension) throw unsupported(...UNSUPPORTED_EXTENSIONS[extension]);

  if (pointed && isText(start.text)) return { name: DELIMITED_TEXT, read: readDelimited };
  // Formats may share a mark, as all zipped ones do. The extension then decides.
  const listsIt = ({ extensions }: { extensions: string[] }): number => Number(extensions.includes(extension));
  const readers = READERS.toSorted((one, other) => listsIt(other) - listsIt(one));
  for (const { recognise, read } of readers) {
    const name = recognise?.(start);
    if (name) return { name, read };
  }
  const bySignature = UNSUPPORTED_SIGNATURES.find(([mark]) => signature.startsWith(mark));
  if (bySignature) throw unsupported(bySignature[1], bySignature[2]);
  for (const { guess, read } of readers) {
    const name = guess?.(start);
    if (name) return { name, read };
  }
  throw unsupported(
    "a binary file of an unknown or damaged format",
    "Export the samples as text or CSV from the program that recorded them.",
  );
}
