import { inverse, Matrix } from "ml-matrix";
import { AXIS_NAMES } from "../../calibration/model/axes.js";
import type { Channel, RawBlock, Rescaling, RunSetup, Scaling } from "./run.js";

/** Each channel is one input times its gain. */
export function diagonalScaling(gains: readonly number[]): Scaling {
  return {
    matrix: gains.map((gain, channel) => gains.map((_, input) => (input === channel ? gain : 0))),
    zero: gains.map(() => 0),
  };
}

/** The forces' rows of a scaling with one crosstalk put back in, and another taken out. */
function withCrosstalk(
  matrix: number[][],
  channels: Channel[],
  { was, is }: NonNullable<Rescaling["crosstalk"]>,
): number[][] {
  const rows = AXIS_NAMES.map((axis) => channels.findIndex(({ role }) => role === axis));
  const axes = [0, 1, 2].filter((axis) => rows[axis] >= 0);
  const [before, after] = [was, is].map((crosstalk) => new Matrix(crosstalk).selection(axes, axes));
  const forces = inverse(after)
    .mmul(before)
    .mmul(new Matrix(axes.map((axis) => matrix[rows[axis]])));
  return matrix.map((gains, row) => (rows.includes(row) ? forces.getRow(axes.indexOf(rows.indexOf(row))) : gains));
}

/** A run's scaling with these corrections in place of any earlier ones. With none, it is exactly what it began as. */
export function correctedScaling(
  { scaling, correction, channels }: RunSetup,
  { scales, crosstalk }: Rescaling,
): Pick<RunSetup, "scaling" | "correction"> {
  const original = correction?.original ?? scaling.matrix;
  const scaled = original.map((gains) =>
    gains.map((gain, place) => {
      const corrected = scales.find(({ input }) => input === place);
      return corrected ? (gain / corrected.was) * corrected.is : gain;
    }),
  );
  return {
    scaling: { ...scaling, matrix: crosstalk ? withCrosstalk(scaled, channels, crosstalk) : scaled },
    correction: scales.length > 0 || crosstalk ? { scales, crosstalk, original } : undefined,
  };
}

/**
 * Raw readings as channels. A gap in an input spreads only to the channels that depend on that input. A caller that
 * keeps no channel may lend the same `room` each time, and so leaves no garbage.
 */
export function applyScaling({ matrix, zero }: Scaling, raw: RawBlock, room: Float64Array[] = []): Float64Array[] {
  const { length } = raw[0];
  return matrix.map((gains, place) => {
    const channel =
      room[place]?.length >= length
        ? room[place].subarray(0, length).fill(0)
        : (room[place] = new Float64Array(length));
    gains.forEach((gain, input) => {
      if (gain === 0) return;
      const readings = raw[input];
      const offset = zero[input];
      for (let i = 0; i < channel.length; i++) channel[i] += gain * (readings[i] - offset);
    });
    return channel;
  });
}
