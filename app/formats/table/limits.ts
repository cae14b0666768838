import { InputError } from "../../../calibration/input-error.js";

const GIB = 2 ** 30;

/** Each limit lies well above real use. They keep a wrong or damaged file from filling the memory or the disk. */
export const LIMITS = {
  fileBytes: 64 * GIB,
  lineBytes: 65_536,
  /** Lines of text above the first row of numbers. */
  headerLines: 2000,
  columns: 256,
  /** Cycles, sheets, matrices or channel groups in one file. */
  tables: 1000,
  /** What the compressed parts of one file may unpack to. */
  unpackedBytes: 2 * GIB,
  /** Samples that one jump of the time column may leave out. */
  gapSamples: 1_000_000,
  /** A file that a study names is held in memory; an imported one is not. */
  studySamples: 50_000_000,
};

export function checkFileSize(bytes: number): void {
  if (bytes <= LIMITS.fileBytes) return;
  throw new InputError(`The file is larger than the limit of ${LIMITS.fileBytes / GIB} GiB. Export it in parts.`);
}

export function checkColumnCount(count: number): void {
  if (count <= LIMITS.columns) return;
  throw new InputError(
    `The file has ${count} columns; the limit is ${LIMITS.columns} channels. Save one column per channel and one row per sample.`,
  );
}

export function checkTableCount(count: number): void {
  if (count <= LIMITS.tables) return;
  throw new InputError(`The file holds more recordings than the limit of ${LIMITS.tables}. Export them in parts.`);
}

export function checkUnpackedSize(bytes: number): void {
  if (bytes <= LIMITS.unpackedBytes) return;
  throw new InputError(
    `The file unpacks to more than the limit of ${LIMITS.unpackedBytes / GIB} GiB. Save it as CSV, or in parts.`,
  );
}
