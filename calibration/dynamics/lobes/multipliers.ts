import { type Complex, minus, squaredSize } from "../../complex.js";
import { hessenbergEigenvalues } from "./eigenvalues.js";
import type { LinearMap } from "./period-map.js";

const MOST_VECTORS = 240;
const TOLERANCE = 1e-5;

function lengthOf(vector: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < vector.length; i++) sum += vector[i] * vector[i];
  return Math.sqrt(sum);
}

/** A map of more entries spans a dozen cycles of vibration or more. */
const LONG = 240;
const BLOCK = 16;

/**
 * Over a long period, a vibration may be a billion times larger at one angle than at another, and rounding would then
 * decide the eigenvalues. So `start` is run until it has taken that shape, and the map is scaled to even it out.
 */
function balanced({ size, apply }: LinearMap, start: Float64Array): LinearMap {
  const [scales, inner] = [new Float64Array(size), new Float64Array(size)];
  for (let left = Math.min(100, size >> 4); left > 0; left--) {
    apply(start, inner);
    const shrink = 1 / lengthOf(inner);
    for (let i = 0; i < size; i++) start[i] = shrink * inner[i];
  }
  for (let from = 0; from < size; from += BLOCK) {
    const around = start.subarray(Math.max(0, from - BLOCK), from + 2 * BLOCK);
    scales.fill(lengthOf(around) + 1e-100, from, from + BLOCK);
  }
  for (let i = 0; i < size; i++) start[i] /= scales[i];
  return {
    size,
    apply(from, to) {
      for (let i = 0; i < size; i++) inner[i] = from[i] * scales[i];
      apply(inner, to);
      for (let i = 0; i < size; i++) to[i] /= scales[i];
    },
  };
}

/** Finds the largest eigenvalues of one map after another by Arnoldi's method, and keeps its memory between them. */
export class Multipliers {
  private memory = new Float64Array(0);
  /** Column j starts at j · (MOST_VECTORS + 1). */
  private readonly columns = new Float64Array(MOST_VECTORS * (MOST_VECTORS + 1));
  private readonly square = new Float64Array(MOST_VECTORS ** 2);
  private readonly ritz = new Float64Array(2 * MOST_VECTORS);
  /** The last map's need, which is a good guess at the next one's. */
  private needed = 6;

  /** The largest first. That one has converged; the smaller the others, the rougher they are. */
  of(map: LinearMap): Complex[] {
    const { size } = map;
    const { columns } = this;
    const most = Math.min(MOST_VECTORS, size);
    if (this.memory.length < (most + 2) * size) this.memory = new Float64Array(2 * (most + 2) * size);
    const vector = (j: number): Float64Array => this.memory.subarray(j * size, (j + 1) * size);
    const { memory } = this;
    // Any start will do that has some of every eigenvector in it.
    for (let i = 0; i < size; i++) memory[size + i] = ((i * i * 0.6180339887 + i * 0.4142135) % 1) - 0.4;
    const { apply } = size > LONG ? balanced(map, vector(1)) : map;
    let next = vector(0);
    apply(vector(1), next);
    let length = lengthOf(next);
    let earlier: Complex = [Infinity, 0];
    for (let j = 0, checkAt = this.needed; ; j++) {
      const [latest, column] = [next, j * (MOST_VECTORS + 1)];
      for (let i = 0; i < size; i++) latest[i] /= length;
      apply(latest, (next = vector(j + 1)));
      const before = lengthOf(next);
      columns.fill(0, column, column + j + 1);
      // Where nearly all of the vector cancels, rounding leaves some behind for a second pass.
      for (let pass = 0; pass === 0 || (pass === 1 && length < 1e-3 * before); pass++) {
        for (let k = 0; k <= j; k++) {
          let along = 0;
          for (let i = 0, at = k * size; i < size; i++, at++) along += memory[at] * next[i];
          for (let i = 0, at = k * size; i < size; i++, at++) next[i] -= along * memory[at];
          columns[column + k] += along;
        }
        length = columns[column + j + 1] = lengthOf(next);
      }
      const isWhole = j + 1 === most || !(length > 1e-14 * before);
      if (j + 1 < checkAt && !isWhole) continue;
      const values = this.ritzValues(j + 1);
      // A vibration may swell vastly within a period, and a small residual then proves little. The value must also rest.
      const moved = Math.sqrt(squaredSize(minus(values[0], earlier)));
      const error = isWhole ? 0 : Math.max(moved / 10, length / this.ritzLength(values[0], j + 1));
      if (error < TOLERANCE * Math.max(1, Math.hypot(...values[0]))) {
        this.needed = Math.max(3, j - 1 - (j >> 3) - (moved < TOLERANCE ? 1 + (j >> 4) : 0));
        return values;
      }
      earlier = values[0];
      checkAt = j + 3 + (j >> 3);
    }
  }

  private ritzValues(n: number): Complex[] {
    const { square, columns } = this;
    for (let row = 0; row < n; row++) {
      for (let j = 0; j < n; j++) square[row * n + j] = row > j + 1 ? 0 : columns[j * (MOST_VECTORS + 1) + row];
    }
    return hessenbergEigenvalues(square, n).sort(
      (one, other) => squaredSize(other) - squaredSize(one) || other[1] - one[1],
    );
  }

  /** Of the small matrix's eigenvector whose last entry is 1. */
  private ritzLength([re, im]: Complex, n: number): number {
    const { ritz, columns } = this;
    ritz[2 * n - 2] = 1;
    ritz[2 * n - 1] = 0;
    for (let row = n - 1; row > 0; row--) {
      let sumRe = re * ritz[2 * row] - im * ritz[2 * row + 1];
      let sumIm = re * ritz[2 * row + 1] + im * ritz[2 * row];
      for (let j = row; j < n; j++) {
        sumRe -= columns[j * (MOST_VECTORS + 1) + row] * ritz[2 * j];
        sumIm -= columns[j * (MOST_VECTORS + 1) + row] * ritz[2 * j + 1];
      }
      const below = columns[(row - 1) * (MOST_VECTORS + 1) + row];
      ritz[2 * row - 2] = sumRe / below;
      ritz[2 * row - 1] = sumIm / below;
    }
    return lengthOf(ritz.subarray(0, 2 * n));
  }
}
