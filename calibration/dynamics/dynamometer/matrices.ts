// Complex matrices of up to three rows.
import { type Complex, conjugate, minus, over, plus, squaredSize, times } from "../../complex.js";

export type Square = Complex[][];

export const product = (left: Square, right: Square): Square =>
  left.map((row) => right.map((_, j) => row.map((value, k) => times(value, right[k][j])).reduce(plus)));

export const adjoint = (matrix: Square): Square => matrix.map((_, i) => matrix.map((row) => conjugate(row[i])));

/** By Gauss and Jordan. That of a singular matrix holds NaN. */
export function inverse(matrix: Square): Square {
  const size = matrix.length;
  let rows = matrix.map((row, i) => [...row, ...row.map((_, j): Complex => [Number(i === j), 0])]);
  for (let k = 0; k < size; k++) {
    const [largest, ...rest] = rows.slice(k).sort((one, other) => squaredSize(other[k]) - squaredSize(one[k]));
    const pivot = largest.map((value) => over(value, largest[k]));
    const cleared = (row: Complex[]): Complex[] => row.map((value, j) => minus(value, times(row[k], pivot[j])));
    rows = [...rows.slice(0, k).map(cleared), pivot, ...rest.map(cleared)];
  }
  return rows.map((row) => row.slice(size));
}

/** The most by which it lengthens a vector, to a few percent. */
export function largestGain(matrix: Square): number {
  const gram = product(adjoint(matrix), matrix);
  const fourth = product(product(gram, gram), product(gram, gram));
  return fourth.flat().reduce((sum, value) => sum + squaredSize(value), 0) ** (1 / 16);
}
