import type { NumberType } from "../binary/stored-numbers.js";

/** A TDMS timestamp is 128 bits: whole seconds since 1904, and a fraction in units of 2⁻⁶⁴ s. */
export function secondsSince(origin: number): NumberType {
  return {
    bytes: 16,
    get: (view, at, little) =>
      Number(view.getBigInt64(at + (little ? 8 : 0), little)) -
      origin +
      Number(view.getBigUint64(at + (little ? 0 : 8), little)) / 2 ** 64,
  };
}

/** Resolves only 0.5 µs at today's dates, so a time channel is read with `secondsSince` its first value. */
export const timestampType = secondsSince(0);
