// Dynamic time warping: which frame of the model each frame of a recording shows. Coarse first, then finer nearby.

/** Frames of three forces each, scaled so that a usual cut is 1. */
export interface Series {
  forces: Float64Array;
  /** For each frame: whether its force is unknown, and in the model whether the machine may wait there. */
  flags: Uint8Array;
}
export const [UNKNOWN, OPEN] = [1, 2];

export interface Warp {
  /** For each of the recording's frames, the model's. */
  path: Int32Array;
  /** The mean of the frames' misses and penalties. */
  cost: number;
}

/** The most frames that are all compared with one another. */
const COARSEST = 600;
/** How far a finer path may stray from a coarser one, in frames. */
const BAND = 12;
/** In misses of a usual cut's force: a frame that is held or skipped, a force that is unknown, and a cut that is left out.
 * The last is the least, so that it never pays to hurry through a cut. */
const [OUT_OF_STEP, BLIND, LEFT_OUT] = [0.15, 0.2, 0.05];

function halved({ forces, flags }: Series): Series {
  const count = Math.ceil(flags.length / 2);
  const other = (frame: number): number => Math.min(2 * frame + 1, flags.length - 1);
  return {
    forces: Float64Array.from({ length: 3 * count }, (_, i) => {
      const [frame, axis] = [Math.floor(i / 3), i % 3];
      return (forces[6 * frame + axis] + forces[3 * other(frame) + axis]) / 2;
    }),
    flags: Uint8Array.from({ length: count }, (_, frame) => flags[2 * frame] | flags[other(frame)]),
  };
}

function bestPath(measured: Series, model: Series, near?: Int32Array): Warp {
  const [n, m] = [measured.flags.length, model.flags.length];
  const [a, b] = [measured.forces, model.forces];
  // A recording may begin late or end early, at a price for the cuts that it then lacks.
  const before = new Float64Array(m + 1);
  for (let j = 0; j < m; j++) before[j + 1] = before[j] + LEFT_OUT * Math.hypot(b[3 * j], b[3 * j + 1], b[3 * j + 2]);
  const guide = (i: number): number => 2 * (near?.[Math.max(0, Math.min(near.length - 1, i >> 1))] ?? 0);
  const rows: { first: number; came: Uint8Array }[] = [];
  let [last, lastFirst] = [new Float64Array(0), 0];
  for (let i = 0; i < n; i++) {
    const first = near ? Math.max(0, guide(i - BAND) - BAND) : 0;
    const costs = new Float64Array((near ? Math.min(m, guide(i + BAND) + BAND) : m) - first);
    const came = new Uint8Array(costs.length);
    const [x, y, z] = [a[3 * i], a[3 * i + 1], a[3 * i + 2]];
    const size = Math.sqrt(x * x + y * y + z * z);
    for (let j = first; j < first + costs.length; j++) {
      const isOpen = model.flags[j] & OPEN;
      let miss = Math.sqrt((x - b[3 * j]) ** 2 + (y - b[3 * j + 1]) ** 2 + (z - b[3 * j + 2]) ** 2);
      if (model.flags[j] & UNKNOWN) miss = Math.min(miss, BLIND);
      if (measured.flags[i] & UNKNOWN) miss = 0;
      // A tool that waits takes no force.
      const held = Math.min(miss, size);
      let least = i === 0 ? before[j] + miss : Infinity;
      for (let back = 0; back <= 3 && i > 0; back++) {
        const from = j - back - lastFirst;
        if (from < 0 || from >= last.length) continue;
        const isFree = back === 0 ? isOpen : model.flags[j - 1] & OPEN;
        const cost =
          last[from] + (isFree ? 0 : OUT_OF_STEP * Math.abs(back - 1)) + (isOpen || back === 0 ? held : miss);
        if (cost < least) [least, came[j - first]] = [cost, back];
      }
      costs[j - first] = least;
    }
    rows.push({ first, came });
    [last, lastFirst] = [costs, first];
  }
  const totals = last.map((cost, j) => cost + before[m] - before[lastFirst + j + 1]);
  const best = totals.reduce((least, cost, j) => (cost < totals[least] ? j : least), 0);
  const path = new Int32Array(n);
  for (let i = n - 1, j = lastFirst + best; i >= 0; j -= rows[i].came[j - rows[i].first], i--) path[i] = j;
  return { path, cost: totals[best] / n };
}

/** With `roughly`, only the coarsest frames are matched, for their cost. */
export function warp(measured: Series, model: Series, roughly = false): Warp {
  if (measured.flags.length * model.flags.length <= COARSEST ** 2) return bestPath(measured, model);
  const coarse = warp(halved(measured), halved(model), roughly);
  return roughly ? coarse : bestPath(measured, model, coarse.path);
}
