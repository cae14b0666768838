/** What the run "Every encoding" in the format-1 fixture holds: a block each of i2, i4, d4, f4, and part of one of f8. */
export function everyEncoding(): Float64Array {
  const kinds = [
    (i: number) => (i % 2001) - 1000,
    (i: number) => (i * 70_001 - 1e8) / 1e6,
    (i: number) => (i % 100 === 7 ? NaN : i / 10),
    (i: number) => Math.fround(i / 3),
    (i: number) => i / 7,
  ];
  return Float64Array.from({ length: 4 * 4096 + 100 }, (_, i) => kinds[i >> 12](i % 4096));
}
