// A measured receptance as a sum of real modes, with a constant for the modes above and a 1/f² term for those below.
// All of it comes late by the sensor's delay.
import { CholeskyDecomposition, Matrix } from "ml-matrix";
import { type Complex, times } from "../../complex.js";
import { modeResponse, type Pole } from "../../model/mode.js";

/** A line of the measurement in µm/N. Its squared error counts `weight` times. */
export interface Line {
  hertz: number;
  re: number;
  im: number;
  weight: number;
}

export interface Timing {
  /** Of the window that the measurement was made under, 1/s. */
  decay: number;
  /** By how much the sensor's signal lags the hammer's, s. */
  delay: number;
  /** The delay is then not fitted. */
  isDelayKnown?: boolean;
}

export interface ModalModel extends Timing {
  poles: Pole[];
  /** Each pole's 1 / stiffness in µm/N, and then the sizes of the two residual terms. */
  sizes: number[];
}

const DAMPING = [2e-5, 0.3];

/** What takes the delay out of a line. The window has also made a late signal smaller. */
export function advanceAt({ decay, delay }: Timing, hertz: number): Complex {
  const [gain, turn] = [Math.exp(decay * delay), 2 * Math.PI * hertz * delay];
  return [gain * Math.cos(turn), gain * Math.sin(turn)];
}

/** The lines as a sensor with no delay would have given them. */
export function undelayed(lines: Line[], timing: Timing): Line[] {
  if (timing.delay === 0) return lines;
  return lines.map(({ hertz, re, im, weight }) => {
    const value = times([re, im], advanceAt(timing, hertz));
    return { hertz, re: value[0], im: value[1], weight };
  });
}

/** Fills `into` with each term for a size of 1; and, if it has room, each pole's slopes by its two logarithms, and the delay's. */
function termsAt({ poles, sizes, decay }: ModalModel, hertz: number, into: Float64Array): void {
  const added = decay / (2 * Math.PI);
  const slopes = 2 * poles.length + 4;
  for (let m = 0; m < poles.length; m++) {
    const response = modeResponse(poles[m], hertz, decay);
    const re = (into[2 * m] = response[0]);
    const im = (into[2 * m + 1] = response[1]);
    if (into.length === slopes) continue;
    const { frequency, damping } = poles[m];
    const a = added / frequency;
    const r = hertz / frequency;
    const squareRe = sizes[m] * (re * re - im * im);
    const squareIm = sizes[m] * 2 * re * im;
    const byRe = 2 * (a * a - r * r + damping * a);
    const byIm = 2 * r * (2 * a + damping);
    into[slopes + 4 * m] = squareRe * byRe - squareIm * byIm;
    into[slopes + 4 * m + 1] = squareRe * byIm + squareIm * byRe;
    into[slopes + 4 * m + 2] = -2 * damping * (squareRe * a - squareIm * r);
    into[slopes + 4 * m + 3] = -2 * damping * (squareRe * r + squareIm * a);
  }
  const squared = (hertz * hertz + added * added) ** 2;
  into[slopes - 4] = 1;
  into[slopes - 3] = 0;
  into[slopes - 2] = (added * added - hertz * hertz) / squared;
  into[slopes - 1] = (-2 * added * hertz) / squared;
  if (into.length <= slopes + 4 * poles.length) return;
  let [re, im] = [0, 0];
  for (let j = 0; j < sizes.length; j++) {
    re += sizes[j] * into[2 * j];
    im += sizes[j] * into[2 * j + 1];
  }
  into[into.length - 2] = 2 * Math.PI * hertz * im - decay * re;
  into[into.length - 1] = -2 * Math.PI * hertz * re - decay * im;
}

/** Without the delay. */
export function modelAt(model: ModalModel, lines: readonly Pick<Line, "hertz">[]): Complex[] {
  const terms = new Float64Array(2 * model.poles.length + 4);
  return lines.map(({ hertz }) => {
    termsAt(model, hertz, terms);
    const value: Complex = [0, 0];
    for (let j = 0; j < model.sizes.length; j++) {
      value[0] += model.sizes[j] * terms[2 * j];
      value[1] += model.sizes[j] * terms[2 * j + 1];
    }
    return value;
  });
}

/** Measured less model, without the delay. */
export function misfitOf(model: ModalModel, measured: Line[]): Line[] {
  const lines = undelayed(measured, model);
  return modelAt(model, lines).map(([re, im], i) => {
    const line = lines[i];
    return { hertz: line.hertz, re: line.re - re, im: line.im - im, weight: line.weight };
  });
}

export const powerOf = (lines: Line[]): number =>
  lines.reduce((sum, { re, im, weight }) => sum + weight * (re * re + im * im), 0);

/** Beyond this `errorOf`, the modes do not explain the response. */
export const MOST_MISFIT = 0.3;

/** RMS of the misfit over RMS of the response. */
export const errorOf = (model: ModalModel, lines: Line[]): number =>
  Math.sqrt(powerOf(misfitOf(model, lines)) / powerOf(lines));

/** Half of a resonance's width as it was measured, Hz. */
export const halfWidthOf = ({ frequency, damping }: Pole, decay: number): number =>
  frequency * damping + decay / (2 * Math.PI);

/** Neighbouring lines as their weighted means, over stretches no longer than `reach` says, in Hz. */
export function merged(lines: Line[], reach: (hertz: number) => number): Line[] {
  const fewer: Line[] = [];
  for (let i = 0; i < lines.length;) {
    const sum = { hertz: 0, re: 0, im: 0, weight: 0 };
    const end = lines[i].hertz + reach(lines[i].hertz);
    do {
      const { hertz, re, im, weight } = lines[i++];
      sum.hertz += weight * hertz;
      sum.re += weight * re;
      sum.im += weight * im;
      sum.weight += weight;
    } while (i < lines.length && lines[i].hertz < end);
    fewer.push({ hertz: sum.hertz / sum.weight, re: sum.re / sum.weight, im: sum.im / sum.weight, weight: sum.weight });
  }
  return fewer;
}

/** Gives the solution of the normal equations in the first `count` terms, for any of Marquardt's dampings. */
function solverFor(model: ModalModel, lines: Line[], count: number): (damping: number) => number[] {
  const terms = new Float64Array(2 * count);
  const gram = Array.from({ length: count }, () => new Float64Array(count));
  const pull = new Float64Array(count);
  for (const { hertz, re, im, weight } of lines) {
    termsAt(model, hertz, terms);
    for (let i = 0; i < count; i++) {
      const a = weight * terms[2 * i];
      const b = weight * terms[2 * i + 1];
      const row = gram[i];
      pull[i] += a * re + b * im;
      for (let j = 0; j <= i; j++) row[j] += a * terms[2 * j] + b * terms[2 * j + 1];
    }
  }
  const scales = gram.map((row, i) => 1 / Math.sqrt(row[i] || 1));
  return (damping) => {
    const matrix = Matrix.eye(count, count, 1 + damping);
    for (let i = 0; i < count; i++) {
      for (let j = 0; j < i; j++) matrix.set(i, j, gram[i][j] * scales[i] * scales[j]).set(j, i, matrix.get(i, j));
    }
    const factored = new CholeskyDecomposition(matrix);
    if (!factored.isPositiveDefinite()) return scales.map(() => 0);
    return factored
      .solve(Matrix.columnVector(scales.map((scale, i) => scale * pull[i])))
      .to1DArray()
      .map((value, i) => value * scales[i]);
  };
}

/** The sizes are linear, so they are solved for afresh at every trial of the poles. */
function withSizes(poles: Pole[], timing: Timing, measured: Line[]): ModalModel & { cost: number } {
  const lines = undelayed(measured, timing);
  const model: ModalModel = { poles, decay: timing.decay, delay: 0, sizes: [] };
  model.sizes = solverFor(model, lines, poles.length + 2)(1e-11);
  return { ...model, delay: timing.delay, cost: powerOf(misfitOf(model, lines)) };
}

/** The model that fits best near these poles and this delay, by Levenberg and Marquardt's method. */
export function refine(poles: Pole[], timing: Timing, measured: Line[], tolerance = 1e-4): ModalModel {
  const { decay, isDelayKnown } = timing;
  const unknowns = 3 * poles.length + (isDelayKnown ? 2 : 3);
  // Far from every resonance the response is smooth, and a mean of many lines serves as well as they do.
  const lines = merged(undelayed(measured, timing), (hertz) =>
    Math.min(
      hertz / 30,
      ...poles.map((pole) => (Math.abs(hertz - pole.frequency) + halfWidthOf(pole, decay) / 2) / 12),
    ),
  );
  const spacing = (measured[measured.length - 1].hertz - measured[0].hertz) / measured.length;
  const within = (value: number, low: number, high: number): number => Math.max(low, Math.min(high, value));
  const twelfthOfTurn = 1 / (12 * measured[measured.length - 1].hertz);
  let best = withSizes(poles, { decay, delay: 0 }, lines);
  for (let iteration = 0, damping = 1e-4; iteration < 40 && unknowns > 2; iteration++) {
    const before = best;
    const solve = solverFor(before, misfitOf(before, lines), unknowns);
    while (best === before && damping < 1e4) {
      const step = solve(damping).slice(poles.length + 2);
      const moved = before.poles.map((pole, m) => {
        const reach = Math.max(spacing, halfWidthOf(pole, decay)) / pole.frequency;
        return {
          frequency: pole.frequency * Math.exp(within(step[2 * m], -reach, reach)),
          damping: within(pole.damping * Math.exp(within(step[2 * m + 1], -1, 1)), DAMPING[0], DAMPING[1]),
        };
      });
      const delay = before.delay + within(step[2 * poles.length] ?? 0, -twelfthOfTurn, twelfthOfTurn);
      const trial = withSizes(moved, { decay, delay }, lines);
      if (trial.cost < before.cost) best = trial;
      damping *= best === before ? 10 : 0.2;
    }
    if (!(before.cost - best.cost > tolerance * before.cost)) break;
  }
  return { ...best, isDelayKnown, delay: timing.delay + best.delay };
}
