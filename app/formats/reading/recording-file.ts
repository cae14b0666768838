import { InputError } from "../../../calibration/input-error.js";
import type { Warning } from "../../../calibration/warnings.js";
import { parseRoles } from "../table/column-roles.js";
import { type ReadOptions, ROW_KEYS, type TableRows } from "../../../calibration/read-options.js";
import { detectFormat } from "./detect-format.js";
import { checkColumnCount, checkTableCount } from "../table/limits.js";
import { Recording } from "./recording.js";
import { withSummedForces } from "../table/sensor-sums.js";
import type { ReadContext, TableReader } from "../table/table-reader.js";

export function obstacleError(obstacles: Warning[]): InputError {
  return new InputError(obstacles.map(({ message, cure }) => (cure ? `${message} ${cure}` : message)).join(" "));
}

function checkRows({ namesRow = 0, unitsRow = 0, dataRow = Infinity }: TableRows): void {
  if (Math.max(namesRow, unitsRow) >= dataRow) {
    throw new InputError(
      `The names and the units must stand above the first row of data, which is given as ${dataRow}.`,
    );
  }
}

/** A file of any supported format, as recordings. */
export class RecordingFile {
  readonly format: string;
  private readonly read: TableReader;
  /** The name of each table met so far, chosen or not. */
  readonly tables: string[] = [];
  private warnings: Warning[] = [];

  constructor(
    private readonly path: string,
    private readonly options: ReadOptions,
    private readonly progress: ReadContext["progress"] = () => {},
  ) {
    checkRows(options);
    ({ name: this.format, read: this.read } = detectFormat(
      path,
      ROW_KEYS.some((key) => options[key] !== undefined),
    ));
  }

  /** The one that the options choose, or else all. Read each before asking for the next. */
  *recordings(): Generator<Recording> {
    const { options, tables } = this;
    const context = { progress: this.progress, warn: (warning: Warning) => void this.warnings.push(warning) };
    const fields = options.columns ? parseRoles(options.columns).length : undefined;
    const { namesRow, unitsRow, dataRow } = options;
    const wanted = options.table?.toString().toLowerCase();
    for (const table of this.read(this.path, context, { fields, namesRow, unitsRow, dataRow })) {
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
      yield new Recording(withSummedForces(table, options, context.warn), options);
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
