import { InputError } from "../../../calibration/input-error.js";
import type { Warning } from "../../../calibration/warnings.js";
import { parseRoles } from "../table/column-roles.js";
import { type ReadOptions, ROW_KEYS, type TableRows } from "../../../calibration/read-options.js";
import { detectFormat } from "./detect-format.js";
import { checkColumnCount, checkTableCount } from "../table/limits.js";
import { Recording } from "./recording.js";
import { withSummedForces } from "../table/sensor-sums.js";
import type { FileTable, ReadContext, ReadHints, TableReader } from "../table/table-reader.js";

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

function skip(table: FileTable): void {
  const chunks = table.chunks[Symbol.iterator]();
  while (!chunks.next().done);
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
    let share = 0;
    const context = {
      progress: (fraction: number) => this.progress((share = fraction)),
      warn: (warning: Warning) => void this.warnings.push(warning),
    };
    const columns = options.columns ? parseRoles(options.columns) : undefined;
    const hints = { ...options, columns };
    const wanted = options.table?.toString().toLowerCase();
    for (const table of this.read(this.path, context, hints)) {
      checkTableCount(tables.push(table.name || String(tables.length + 1)));
      const byName = typeof options.table === "string" && table.name.toLowerCase() === wanted;
      if (wanted !== undefined && !byName && String(tables.length) !== wanted) {
        skip(table);
        this.takeWarnings();
        continue;
      }
      checkColumnCount(table.columns.length);
      if (table.columns.length === 0) continue;
      const again = (): Iterable<Float64Array[]> => this.chunksOf(tables.length, hints, () => this.progress(share));
      yield new Recording(withSummedForces(table, options, context.warn), options, again);
      if (wanted !== undefined) return;
    }
    if (tables.length === 0) throw new InputError("The file holds no table of numbers.");
    if (wanted !== undefined)
      throw new InputError(`There is no table "${options.table}". The file holds: ${tables.join(", ")}.`);
  }

  /** A second, silent reading of the table with this number. */
  private *chunksOf(number: number, hints: ReadHints, progress: () => void): Generator<Float64Array[]> {
    const warn = (): void => {};
    for (const table of this.read(this.path, { progress, warn }, hints)) {
      if (--number === 0) return yield* withSummedForces(table, this.options, warn).chunks;
      skip(table);
    }
  }

  /** What the format's reader has had to say since the last call. */
  takeWarnings(): Warning[] {
    return this.warnings.splice(0);
  }
}
