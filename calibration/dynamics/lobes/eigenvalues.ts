import type { Complex } from "../../complex.js";

/** Of the 2 × 2 block that ends at `last`. */
function pairAt(h: Float64Array, n: number, last: number): Complex[] {
  const at = last * n + last;
  const mean = (h[at - n - 1] + h[at]) / 2;
  const square = (h[at] - mean) ** 2 + h[at - n] * h[at - 1];
  const root = Math.sqrt(Math.abs(square));
  return [root, -root].map((part): Complex => (square < 0 ? [mean, part] : [mean + part, 0]));
}

/** One of Francis's double steps on rows `first` to `last`, with the shifts that have this sum and product. */
function sweep(h: Float64Array, n: number, first: number, last: number, sum: number, product: number): void {
  const top = first * n + first;
  let x = h[top] * (h[top] - sum) + h[top + 1] * h[top + n] + product;
  let y = h[top + n] * (h[top] + h[top + n + 1] - sum);
  let z = h[top + n] * h[top + 2 * n + 1];
  for (let k = first; k < last; k++) {
    const isTriple = k < last - 1;
    const length = (x < 0 ? -1 : 1) * Math.sqrt(x * x + y * y + z * z);
    if (length !== 0) {
      // The reflection I − weight·v·vᵀ, with v = (1, second, third).
      const weight = (x + length) / length;
      const second = y / (x + length);
      const third = z / (x + length);
      for (let at = k * n + Math.max(first, k - 1); at <= k * n + last; at++) {
        const along = weight * (h[at] + second * h[at + n] + (isTriple ? third * h[at + 2 * n] : 0));
        h[at] -= along;
        h[at + n] -= along * second;
        if (isTriple) h[at + 2 * n] -= along * third;
      }
      for (let at = first * n + k, end = Math.min(last, k + 3) * n + k; at <= end; at += n) {
        const along = weight * (h[at] + second * h[at + 1] + (isTriple ? third * h[at + 2] : 0));
        h[at] -= along;
        h[at + 1] -= along * second;
        if (isTriple) h[at + 2] -= along * third;
      }
    }
    x = h[(k + 1) * n + k];
    y = isTriple ? h[(k + 2) * n + k] : 0;
    z = k < last - 2 ? h[(k + 3) * n + k] : 0;
  }
}

/**
 * The eigenvalues of an n × n upper Hessenberg matrix, which is stored by rows and is used up. A chart needs thousands
 * of these, and ml-matrix, which always finds the vectors too, would take most of its time.
 */
export function hessenbergEigenvalues(h: Float64Array, n: number): Complex[] {
  const found: Complex[] = [];
  let size = 0;
  for (let i = 0; i < n * n; i++) size = Math.max(size, Math.abs(h[i]));
  for (let last = n - 1, sweeps = 0; last >= 0;) {
    let first = last;
    const negligible = size * (sweeps < 40 ? 1e-14 : 1e-14 * 2 ** (sweeps - 40));
    while (first > 0 && Math.abs(h[first * n + first - 1]) > negligible) first--;
    const at = last * n + last;
    if (last - first < 2) {
      found.push(...(first === last ? [[h[at], 0] as Complex] : pairAt(h, n, last)));
      [last, sweeps] = [first - 1, 0];
    } else if (++sweeps % 10 === 0) {
      // An odd shift breaks a cycle.
      const shift = h[at] + Math.abs(h[at - 1]) + Math.abs(h[at - n - 2]);
      sweep(h, n, first, last, 1.5 * shift, shift * shift);
    } else sweep(h, n, first, last, h[at - n - 1] + h[at], h[at - n - 1] * h[at] - h[at - n] * h[at - 1]);
  }
  return found;
}
