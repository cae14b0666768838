// Decimals of 16 to 24 digits, as Python and MATLAB write them, without making a string of each.

/** The powers of ten that a double holds exactly. */
export const POWERS = Float64Array.from({ length: 23 }, (_, i) => Number(`1e${i}`));

const ZERO = 48;
/** Splits a double into halves whose products are exact (Dekker). */
const SPLITTER = 2 ** 27 + 1;
const HEAD_DIGITS = 15;
const MOST_DIGITS = 24;

/** What rounding takes from the product of `a` and `b`. */
function productError(a: number, b: number): number {
  const aHigh = SPLITTER * a - (SPLITTER * a - a);
  const bHigh = SPLITTER * b - (SPLITTER * b - b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  return aHigh * bHigh - a * b + aHigh * bLow + aLow * bHigh + aLow * bLow;
}

/**
 * The digits from `from` up to `to`, whatever sign and mark stand among them, over ten to the power `decimals`: the
 * nearest double, or NaN where that takes more than two doubles to decide.
 */
export function longDecimal(bytes: Uint8Array, from: number, to: number, decimals: number): number {
  let head = 0;
  let tail = 0;
  let digits = 0;
  for (let at = from; at < to; at++) {
    const digit = bytes[at] - ZERO;
    if (digit < 0) continue;
    if (digits++ < HEAD_DIGITS) head = head * 10 + digit;
    else tail = tail * 10 + digit;
  }
  if (digits > MOST_DIGITS || decimals < 0 || decimals >= POWERS.length) return NaN;
  const divisor = POWERS[decimals];
  if (digits <= HEAD_DIGITS) return head / divisor;
  // The whole number is exactly `high + low`.
  const high = head * POWERS[digits - HEAD_DIGITS];
  const low = productError(head, POWERS[digits - HEAD_DIGITS]) + tail;
  const quotient = high / divisor;
  const rest = (high - quotient * divisor - productError(quotient, divisor) + low) / divisor;
  const value = quotient + rest * (1 + 1e-12);
  return value === quotient + rest * (1 - 1e-12) ? value : NaN;
}
