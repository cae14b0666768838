import { closeSync, openSync, readSync, statSync } from "node:fs";
import { extname } from "node:path";
import { InputError } from "../../calibration/input-error.js";
import type { FileFormat } from "../contract/file-report.js";
import { checkFileSize } from "./limits.js";
import { decodeText } from "./text/line-reader.js";

const FROM_DYNOWARE = "Open the measurement in DynoWare, choose File > Export, and save it as text or CSV.";
const UNPACK = "Unpack it, and import the files in it.";

/** By extension, for formats with no published signature. */
const UNSUPPORTED_EXTENSIONS: Record<string, [format: string, cure: string] | undefined> = {
  ".dwd": ["DynoWare's own binary format (.dwd)", FROM_DYNOWARE],
  ".cfg": ["a DynoWare configuration (.cfg), which holds no samples", FROM_DYNOWARE],
  ".tdms_index": ["the index of a TDMS file", "Import the .tdms file beside it."],
  ".tdm": ["an NI TDM file", "Save it as TDMS from DIAdem or LabVIEW."],
  ".wdq": ["a WinDaq recording (.wdq)", "In WinDaq Waveform Browser, save it as a spreadsheet (CSV)."],
  ".dxd": ["a Dewesoft recording (.dxd)", "In Dewesoft, export it as text or CSV."],
  ".ods": ["an OpenDocument spreadsheet (.ods)", "Save it as .xlsx or CSV."],
  ".xlsb": ["a binary Excel workbook (.xlsb)", "Save it as .xlsx or CSV."],
  ".zip": ["a ZIP archive", UNPACK],
};

/** By the first bytes, as Latin-1 text. */
const UNSUPPORTED_SIGNATURES: [start: string, format: string, cure: string][] = [
  ["MATLAB 7.3", "a MAT 7.3 (HDF5) file", "In MATLAB, load it and save it again with save(name, '-v7')."],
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

/** Tells the format by the file's content, since extensions lie. Names one that is not supported, with a way out. */
export function fileFormat(path: string): FileFormat {
  const bytes = firstBytes(path);
  const start = bytes.toString("latin1", 0, 32);
  const extension = extname(path).toLowerCase();
  const byExtension = UNSUPPORTED_EXTENSIONS[extension];
  if (byExtension) throw unsupported(...byExtension);
  const bySignature = UNSUPPORTED_SIGNATURES.find(([signature]) => start.startsWith(signature));
  if (bySignature) throw unsupported(bySignature[1], bySignature[2]);
  if (start.startsWith("TDSm")) return "NI TDMS";
  if (start.startsWith("PK\x03\x04")) return "Excel XLSX";
  if (start.startsWith("MATLAB 5.0") || (extension === ".mat" && bytes.includes(0))) return "MATLAB MAT";

  const text = decodeText(bytes).replace(/\0+$/, "");
  if (/^\W*LabVIEW Measurement/i.test(text)) return "LabVIEW LVM";
  if (text.replaceAll(/[\P{Cc}\t\r\n\x7f-\x9f]/gu, "").length > Math.max(2, text.length / 50)) {
    throw unsupported(
      "a binary file of an unknown or damaged format",
      "Export the samples as text or CSV from the program that recorded them.",
    );
  }
  if (/_hdr\.\w+$/i.test(path) && !/^"?-?\d/m.test(text)) {
    throw new InputError(
      "This holds only DynoWare's settings. Import the file of the same name without _hdr; both are then read.",
    );
  }
  return /^\W*(DynoWare|Cycle No)/i.test(text) ? "DynoWare text" : "Delimited text";
}
