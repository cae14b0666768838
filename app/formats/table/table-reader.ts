import type { Warning } from "../../../calibration/warnings.js";

/** A column as the file describes it, before it is given a role or converted to newtons. */
export interface FileColumn {
  /** Empty where the file gives none. */
  name: string;
  /** As written in the file; empty where it gives none. */
  unit: string;
  /** Of a column that sums several of the amplifier's outputs, and so may exceed the range of one: how many. */
  summands?: number;
}

/** One recording in a file: a cycle, a sheet, a matrix, a channel group. */
export interface FileTable {
  /** Tells it from the file's other tables; empty where the format holds only one. */
  name: string;
  columns: FileColumn[];
  /** Samples per second, where the file states it apart from any time column. */
  rate?: number;
  /** The sample count that the file promises, which it may not keep. */
  statedSamples?: number;
  /**
   * The values: one array of equal length per column, NaN for an empty cell. The arrays may be reused for the next
   * chunk. Read these before asking for the next table.
   */
  chunks: Iterable<Float64Array[]>;
  /** The line of the file that holds a recently read row, which is counted from 0. For messages. */
  lineOf?(row: number): number;
}

export interface ReadContext {
  /** The share of the file read so far, 0 to 1. Throws when the user has cancelled, so call it often. */
  progress(fraction: number): void;
  warn(warning: Warning): void;
}

/**
 * Streams a file's tables. Synchronous, because it runs in a worker. Bad content throws an InputError. `fields` is the
 * number of columns that the user named.
 */
export type TableReader = (path: string, context: ReadContext, fields?: number) => Iterable<FileTable>;
