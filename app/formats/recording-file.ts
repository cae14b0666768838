import { InputError } from "../../calibration/input-error.js";
import type { Warning } from "../../calibration/warnings.js";
import { parseRoles } from "./column-roles.js";
import type { ReadOptions } from "../contract/read-options.js";
import type { FileFormat } from "../contract/file-report.js";
import { fileFormat } from "./file-format.js";
import { checkColumnCount, checkTableCount } from "./limits.js";
import { readLvm } from "./lvm.js";
import { readMat } from "./mat.js";
import { Recording } from "./recording.js";
import type { FileTable, ReadContext } from "./table-reader.js";
import { readTdms } from "./tdms.js";
import { readDelimited } from "./text/delimited.js";
import { readXlsx } from "./xlsx.js";

const READERS: Record<FileFormat, (path: string, context: ReadContext, fields?: number) => Iterable<FileTable>> = {
  "LabVIEW LVM": readLvm,
  "NI TDMS": readTdms,
  "MATLAB MAT": readMat,
  "Excel XLSX": readXlsx,
  "DynoWare text": readDelimited,
  "Delimited text": readDelimited,
};

const SYSTEM_FAULTS: Record<string, string | undefined> = {
  ENOENT: "There is no such file. Check its name and folder.",
  ENOTDIR: "There is no such file. Check its name and folder.",
  EACCES: "You have no permission to read this file.",
  EPERM: "You have no permission to read this file.",
  EBUSY: "Another program has locked this file. Close it there.",
};

/** The same error with the file's name in front, where it is about the file. */
export function aboutFile(name: string, error: unknown): unknown {
  const message =
    error instanceof InputError ? error.message : SYSTEM_FAULTS[(error as NodeJS.ErrnoException).code ?? ""];
  return message ? new InputError(`${name}: ${message}`) : error;
}

export function obstacleError(obstacles: Warning[]): InputError {
  return new InputError(obstacles.map(({ message, cure }) => (cure ? `${message} ${cure}` : message)).join(" "));
}

/** A file of any supported format, as recordings. */
export class RecordingFile {
  readonly format: FileFormat;
  /** The name of each table met so far, chosen or not. */
  readonly tables: string[] = [];
  private warnings: Warning[] = [];

  constructor(
    private readonly path: string,
    private readonly options: ReadOptions,
    private readonly progress: ReadContext["progress"] = () => {},
  ) {
    this.format = fileFormat(path);
  }

  /** The one that the options choose, or else all. Read each before asking for the next. */
  *recordings(): Generator<Recording> {
    const { options, tables } = this;
    const context = { progress: this.progress, warn: (warning: Warning) => void this.warnings.push(warning) };
    const fields = options.columns ? parseRoles(options.columns).length : undefined;
    const wanted = options.table?.toString().toLowerCase();
    for (const table of READERS[this.format](this.path, context, fields)) {
      checkTableCount(tables.push(table.name || String(tables.length + 1)));
      const byName = typeof options.table === "string" && table.name.toLowerCase() === wanted;
      if (wanted !== undefined && !byName && String(tables.length) !== wanted) {
        const chunks = table.chunks[Symbol.iterator]();
        while (!chunks.next().done);
        this.takeWarnings();
        continue;
      }
      checkColumnCount(table.columns.length);
      if (table.columns.length === 0) continue;
      yield new Recording(table, options);
      if (wanted !== undefined) return;
    }
    if (tables.length === 0) throw new InputError("The file holds no table of numbers.");
    if (wanted !== undefined)
      throw new InputError(`There is no table "${options.table}". The file holds: ${tables.join(", ")}.`);
  }

  /** What the format's reader has had to say since the last call. */
  takeWarnings(): Warning[] {
    return this.warnings.splice(0);
  }
}
