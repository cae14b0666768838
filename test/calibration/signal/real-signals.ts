import { readFileSync } from "node:fs";
import type { ForceSignal } from "../../../calibration/signal/index.js";

/** The rows of numbers in one of the 10 kHz reference recordings: time, three forces and perhaps a tachometer. */
export function readRealSignal(path: string): ForceSignal {
  const rows = readFileSync(path, "latin1")
    .split("\n")
    .map((line) => line.trim().split(/[,\t]/).map(parseFloat))
    .filter((row) => row.length >= 4 && row.every(Number.isFinite));
  const column = (k: number) => Float64Array.from(rows, (row) => row[k]);
  return { rate: 10_000, forces: [column(1), column(2), column(3)], tach: rows[0].length > 4 ? column(4) : undefined };
}
