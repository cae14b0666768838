export type Complex = [re: number, im: number];

export const times = ([a, b]: Complex, [c, d]: Complex): Complex => [a * c - b * d, a * d + b * c];
export const plus = ([a, b]: Complex, [c, d]: Complex): Complex => [a + c, b + d];
export const minus = ([a, b]: Complex, [c, d]: Complex): Complex => [a - c, b - d];
export const scaled = ([a, b]: Complex, factor: number): Complex => [a * factor, b * factor];
export const conjugate = ([a, b]: Complex): Complex => [a, -b];
export const squaredSize = ([a, b]: Complex): number => a * a + b * b;
export const over = (above: Complex, below: Complex): Complex =>
  scaled(times(above, conjugate(below)), 1 / squaredSize(below));

/** The root whose real part is not negative. */
export function squareRoot([re, im]: Complex): Complex {
  const larger = Math.sqrt((Math.sqrt(re * re + im * im) + Math.abs(re)) / 2);
  const smaller = larger && Math.abs(im) / (2 * larger);
  const sign = im < 0 ? -1 : 1;
  return re >= 0 ? [larger, sign * smaller] : [smaller, sign * larger];
}
