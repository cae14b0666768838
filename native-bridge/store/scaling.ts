import type { RawBlock, Scaling } from "./run.js";

/** Each channel is one input times its gain. */
export function diagonalScaling(gains: readonly number[]): Scaling {
  return {
    matrix: gains.map((gain, channel) => gains.map((_, input) => (input === channel ? gain : 0))),
    zero: gains.map(() => 0),
  };
}

/** Raw readings as channels. A gap in an input spreads only to the channels that depend on that input. */
export function applyScaling({ matrix, zero }: Scaling, raw: RawBlock): Float64Array[] {
  return matrix.map((gains) => {
    const channel = new Float64Array(raw[0].length);
    gains.forEach((gain, input) => {
      if (gain === 0) return;
      const readings = raw[input];
      const offset = zero[input];
      for (let i = 0; i < channel.length; i++) channel[i] += gain * (readings[i] - offset);
    });
    return channel;
  });
}
