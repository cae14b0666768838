// Which of the dynamometer's channels is which axis of the machine, by the forces along a part.
import { dot, solverOf } from "../../fit/least-squares.js";
import { type AxesMapping, formatAxes, MAPPINGS, perAxis } from "../../model/axes.js";
import { type Alignment, isSeen, measuredOf, readingsOn, type Scene } from "./alignment.js";

export interface Mounting {
  mapping: AxesMapping;
  /** The best for that mapping, six for each cutter. */
  coefficients: number[][];
}

/**
 * The stated mapping, unless it makes the material drive the cutter or another explains the forces far better.
 * `axialSign` is that of a usual Kac, which alone tells the sign of z under a flat cutter.
 */
export function mountingOf(scene: Scene, alignment: Alignment, stated: AxesMapping, axialSign: number): Mounting {
  const channels = measuredOf({ ...scene, mapping: MAPPINGS[0] });
  const everyAxis = { ...scene, frames: { ...scene.frames, places: [0, 1, 2] } };
  const { cutter, units } = readingsOn(everyAxis, alignment);
  // For each cutter and axis: its unit loads against one another, and against each channel.
  const sums = scene.loads.cutters.map(() => perAxis(() => Array.from({ length: 6 }, () => new Float64Array(9))));
  cutter.forEach((index, i) => {
    for (let axis = 0; axis < 3 && index >= 0; axis++) {
      sums[index][axis].forEach((row, j) => {
        const unit = units[18 * i + 3 * j + axis];
        for (let k = 0; k < 9; k++) row[k] += unit * (k < 6 ? units[18 * i + 3 * k + axis] : channels[3 * i + k - 6]);
      });
    }
  });
  const total = channels.reduce((sum, force, i) => sum + (cutter[Math.floor(i / 3)] >= 0 ? force * force : 0), 0);
  const trials = MAPPINGS.map((mapping) => {
    const seen = [0, 1, 2].filter((axis) => isSeen({ ...scene, mapping }, axis));
    const fits = sums.map((own) => {
      const over = (term: (axis: number) => number): number => seen.reduce((sum, axis) => sum + term(axis), 0);
      const pull = own[0].map((_, j) => over((axis) => mapping[axis].sign * own[axis][j][6 + mapping[axis].channel]));
      const gram = pull.map((_, j) => pull.map((__, k) => over((axis) => own[axis][j][k])));
      const coefficients = solverOf(gram).solve(pull);
      // Each direction's force on the cuts as they were, which holds even where one feed cannot part Kc from Ke.
      const force = (j: number): number =>
        coefficients[j] + coefficients[j + 3] * Math.sqrt(gram[j + 3][j + 3] / (gram[j][j] || 1));
      return { coefficients, explained: dot(coefficients, pull), forces: perAxis(force) };
    });
    const { forces } = fits.reduce((main, fit) => (fit.explained > main.explained ? fit : main));
    const left = Math.max(0, 1 - fits.reduce((sum, fit) => sum + fit.explained, 0) / total);
    const oddity =
      Number(axialSign * forces[2] < 0) + 2 * Number(Math.max(forces[1], Math.abs(forces[2])) > 1.5 * forces[0]);
    const isPossible = forces[0] > 0 && forces[1] > -0.1 * forces[0];
    // Two percent of misfit may come from anything, and decides nothing.
    const misfit = Math.hypot(Math.sqrt(left), 0.02) * (isPossible ? 1 + 0.1 * oddity : 1e3);
    const isStated = formatAxes(mapping) === formatAxes(stated);
    return { mapping, coefficients: fits.map((fit) => fit.coefficients), score: misfit * (isStated ? 0.6 : 1) };
  });
  return trials.reduce((best, trial) => (trial.score < best.score ? trial : best));
}
