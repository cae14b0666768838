// What a misfit costs: its plain sum of squares, or the likelihood by which explanations are ranked.
import { sum } from "../numbers.js";
import { varianceOf } from "../signal/statistics.js";
import { type Harmonics, highestOf, meansIn, placeOf, torqueIn, torquePlace } from "./harmonics.js";
import { combine, dot, leastBy, type Part, removeAlong } from "./least-squares.js";
import { isMeasured, type Measurement } from "./measurement.js";

interface Pair {
  measured: Harmonics;
  model: Harmonics;
}

export interface Weights {
  cost: number;
  /** The variances of a mean and of a harmonic, N². */
  mean: number;
  shape: number;
  /** The standard deviation of a run's strength, as a share, and the share by which each run is taken to be stronger. */
  scatter: number;
  gains: number[];
}

export type Weighing = (pairs: Pair[]) => Weights;

export const LEAST_SQUARES: Weighing = (pairs) => {
  const misses = pairs.map(({ measured, model }) => combine([measured, model], [1, -1]));
  return { cost: sum(misses.map((miss) => dot(miss, miss))), mean: 1, shape: 1, scatter: 0, gains: [] };
};

/** A run's part of the least-squares step. Whatever its own strength could mimic is taken from the columns. */
export function weighed(
  { measured, model, columns }: Pair & Pick<Part, "columns">,
  weights: Weights,
  place: number,
): Part {
  const { mean, shape, scatter } = weights;
  const gain = weights.gains[place] ?? 0;
  const weigh = (vectors: Harmonics[], factors: number[]): Harmonics => {
    const weighted = combine(
      vectors,
      factors.map((factor) => factor / Math.sqrt(shape)),
    );
    for (const axis of [0, 1, 2]) weighted[placeOf(weighted, axis)] *= Math.sqrt(shape / mean);
    weighted[torquePlace(weighted)] *= Math.sqrt(shape / mean);
    return weighted;
  };
  const part = {
    residual: weigh([measured, model], [1, -1 - gain]),
    columns: columns.map((column) => weigh([column], [1 + gain])),
  };
  if (scatter === 0) return part;
  // A mean has no imaginary part, so that place holds the row which keeps the gain small.
  const stronger = weigh([model], [1]);
  [stronger[1], part.residual[1]] = [1 / scatter, -gain / scatter];
  removeAlong(stronger, part.columns);
  return part;
}

/** No rig and no model is more exact than this share of a mean force, or of a ripple. */
const EXACT = { mean: 0.002, shape: 0.005 };
/** Every run misses the shape alike, and neighbouring harmonics do too. So a shape counts as so many measurements. */
const SHAPE_COUNT = 30;
/** How much the strength of one material may differ from run to run, as standard deviations. */
const SCATTERS = [0, 0.005, 0.015, 0.04];

/** a·b of the means, and of the ripples. */
function products(a: Harmonics, b: Harmonics): [mean: number, shape: number] {
  const ofMeans = dot(meansIn(a), meansIn(b)) + torqueIn(a) * torqueIn(b);
  return [ofMeans, dot(a, b) - ofMeans];
}

/** The noise that averaging has left in a run's means and in its shape, N². The groups of revolutions show it. */
function noiseOf({ analysis, cycle }: Measurement): [mean: number, shape: number] {
  const groups = analysis?.groups ?? [];
  if (!analysis || groups.length < 2) return [0, 0];
  let [mean, whole] = [0, 0];
  analysis.cycle.forEach((average, axis) => {
    if (!average) return;
    mean += varianceOf(groups.map((group) => group.mean[axis] ?? 0));
    const misses = groups.map((group) => combine([group.cycle[axis] ?? average, average], [1, -1]));
    whole += sum(misses.map((miss) => dot(miss, miss))) / average.length / groups.length;
  });
  return [mean / (groups.length - 1), cycle ? Math.max(0, whole - mean) / (groups.length - 1) : 0];
}

export interface Likelihood {
  weighing: Weighing;
  /** The cost at which nothing is left to explain. */
  least: number;
  /** How many measurements the variances rest on. */
  freedom: number;
  /** The RMS misfit of the shapes beyond the noise, as a share of the whole force. */
  misfit(weights: Weights): number;
}

/**
 * −2 ln of the chance of the measurements. The means, the shapes and the runs' strengths each scatter by an amount that
 * is found from the misfit, and is never less than the noise. So an explanation gains by the factor by which it shrinks
 * a misfit: one that mends a tenth of a real rig's imperfections gains next to nothing.
 */
export function likelihoodOf(runs: Measurement[], measured: Harmonics[]): Likelihood {
  const sizes = measured.map((each) => products(each, each));
  const noises = runs.map(noiseOf).map(([mean, shape], i) => [mean, highestOf(measured[i]) > 0 ? shape : 0]);
  const total = (pairs: number[][], part: number): number => sum(pairs.map((pair) => pair[part]));
  const floors = [EXACT.mean, EXACT.shape].map(
    (share, part) => total(noises, part) + share ** 2 * total(sizes, part) + 1e-24,
  );
  const forces = sum(runs.map((run) => [0, 1, 2].filter((channel) => isMeasured(run, channel)).length));
  const means = forces + measured.filter(torqueIn).length;
  const shapes = Math.min(SHAPE_COUNT, 2 * Math.max(...measured.map(highestOf)));
  // The lines through the means use up two runs' worth of them, and the shapes give one back.
  const spare = Math.max(1, runs.length - (shapes > 0 ? 1 : 2)) / runs.length;
  const counts = [spare * means, shapes];
  const costOf = (squares: number[]): number =>
    dot(
      counts,
      squares.map((square, part) => Math.log(square + floors[part])),
    );

  const weighing: Weighing = (pairs) => {
    const sums = pairs.map(({ measured: read, model }) => {
      const miss = combine([read, model], [1, -1]);
      return { miss: products(miss, miss), along: products(miss, model), size: products(model, model) };
    });
    const withScatter = (scatter: number): Weights => {
      let gains = sums.map(({ along, size }) => (scatter && sum(along) / sum(size)) || 0);
      for (let round = 0; ; round++) {
        const squares = [0, 1].map((part) =>
          Math.max(
            0,
            sum(
              sums.map(({ miss, along, size }, i) => miss[part] - gains[i] * (2 * along[part] - gains[i] * size[part])),
            ),
          ),
        );
        const [mean, shape] = squares.map((square, part) => (square + floors[part]) / (counts[part] || 1));
        const shown = sums.map(({ size }) => scatter ** 2 * (size[0] / mean + size[1] / shape));
        if (scatter === 0 || round === 3) {
          const ofGains = scatter && dot(gains, gains) / scatter ** 2 + spare * sum(shown.map(Math.log1p));
          return { cost: costOf(squares) + ofGains, mean, shape, scatter, gains };
        }
        gains = sums.map(({ along }, i) => (scatter ** 2 * (along[0] / mean + along[1] / shape)) / (1 + shown[i]));
      }
    };
    return leastBy(SCATTERS.map(withScatter), ({ cost }) => cost);
  };
  const force = sum(sizes.flatMap((size, i) => (highestOf(measured[i]) > 0 ? size : [])));
  return {
    weighing,
    least: costOf([0, 0]),
    freedom: sum(counts),
    misfit: ({ shape }) => Math.sqrt(Math.max(0, shape * shapes - floors[1] - total(noises, 1)) / force) || 0,
  };
}
