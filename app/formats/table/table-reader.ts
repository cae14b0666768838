import type { ColumnRole, TableRows } from "../../../calibration/read-options.js";
import type { Heading } from "../../../native-bridge/samples/headings.js";
import type { Warning } from "../../../calibration/warnings.js";

/** A column as the file describes it, before it is given a role or converted to newtons. */
export interface FileColumn extends Heading {
  /** Of a column that sums several of the amplifier's outputs, and so may exceed the range of one: how many. */
  summands?: number;
  /** It holds words, so its values are all NaN. */
  text?: boolean;
  /** Of a complex quantity, which comes as two columns of one name. */
  part?: "real" | "imaginary";
}

/** A scale that a file's header states. */
export interface StatedScale {
  newtons: number;
  /** A unit of voltage, or counts; empty where the header does not say. */
  per: string;
  /** Where the statement names one. */
  axis?: string;
  /** The header's words. */
  said: string;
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
  /** The length of the blocks in which it was written, where the file states one. Each may be a hit of its own. */
  blockSamples?: number;
  /** Of the forces that have none of their own. */
  forceUnit?: string;
  /** One for all forces, or one for each in their order. */
  scales?: StatedScale[];
  /** Where the names, the units and the first sample were found, in a text or a sheet. */
  rows?: TableRows;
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

/** What the user has said about how a file is laid out. */
export interface ReadHints extends TableRows {
  /** Each row is a measurement of its own, so the first may stand out from the rest. */
  separateRows?: boolean;
  /** The roles that were given. */
  columns?: ColumnRole[];
  /** Whether complex quantities are wanted, as a frequency response is. No force is one. */
  complex?: boolean;
  /** What messages call a line, counted from 1, where the lines were made from something else. */
  nameOfLine?(line: number): string;
}

/** Streams a file's tables. Synchronous, because it runs in a worker. Bad content throws an InputError. */
export type TableReader = (path: string, context: ReadContext, hints?: ReadHints) => Iterable<FileTable>;
