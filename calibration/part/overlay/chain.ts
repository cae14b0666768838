// Least squares in which most unknowns form a chain: each frame's equations hold only the places at its two edges.
import { dot } from "../../fit/least-squares.js";

/** Each frame gives four equations: its three forces, and its advance along the path. */
export const ROWS = 4;

/** Solves a symmetric tridiagonal system for each right side. `upper[i]` joins i and i + 1. */
function solveChain(diagonal: Float64Array, upper: Float64Array, sides: Float64Array[]): Float64Array[] {
  const pivots = diagonal.slice();
  for (let i = 1; i < pivots.length; i++) pivots[i] -= upper[i - 1] ** 2 / pivots[i - 1];
  return sides.map((side) => {
    const x = side.slice();
    for (let i = 1; i < x.length; i++) x[i] -= (upper[i - 1] / pivots[i - 1]) * x[i - 1];
    for (let i = x.length - 1; i >= 0; i--) x[i] = (x[i] - (i < upper.length ? upper[i] * x[i + 1] : 0)) / pivots[i];
    return x;
  });
}

/**
 * Eliminates the chain. `byStart` and `byEnd` are each equation's slopes by its frame's edges, and `columns` those by
 * the other unknowns, with the residual last. `reduced` are the normal equations that are left, each with its right
 * side, and `shifts` how the edges answer to each column.
 */
export function withoutChain(
  byStart: Float64Array,
  byEnd: Float64Array,
  columns: Float64Array[],
  damping: number,
): { reduced: number[][]; shifts: Float64Array[] } {
  const count = byStart.length / ROWS;
  const [diagonal, upper] = [new Float64Array(count + 1).fill(damping), new Float64Array(count)];
  const pulls = columns.map(() => new Float64Array(count + 1));
  for (let row = 0; row < ROWS * count; row++) {
    diagonal[row >> 2] += byStart[row] ** 2;
    diagonal[(row >> 2) + 1] += byEnd[row] ** 2;
    upper[row >> 2] += byStart[row] * byEnd[row];
  }
  // A cutter's columns are zero wherever it does not cut.
  const spans = columns.map((each) => [Math.max(0, each.findIndex(Boolean)), each.findLastIndex(Boolean) + 1]);
  spans.forEach(([from, to], j) => {
    for (let row = from; row < to; row++) {
      pulls[j][row >> 2] += byStart[row] * columns[j][row];
      pulls[j][(row >> 2) + 1] += byEnd[row] * columns[j][row];
    }
  });
  const shifts = solveChain(diagonal, upper, pulls);
  const size = columns.length - 1;
  const reduced = spans.slice(0, size).map(([from, to], j) => {
    const [own, pull] = [columns[j].subarray(from, to), pulls[j].subarray(from >> 2, (to >> 2) + 2)];
    const first = from >> 2;
    return columns.map(
      (other, k) => dot(own, other.subarray(from, to)) - dot(pull, shifts[k].subarray(first, first + pull.length)),
    );
  });
  return { reduced, shifts };
}
