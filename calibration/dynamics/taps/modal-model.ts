// A measured receptance as a sum of real modes, with a constant for the modes above and a 1/f² term for those below.
import { CholeskyDecomposition, Matrix } from "ml-matrix";
import type { Complex } from "../../complex.js";
import { modeResponse, type Pole } from "../../model/mode.js";

/** A line of the measurement in µm/N. Its squared error counts `weight` times. */
export interface Line {
  hertz: number;
  re: number;
  im: number;
  weight: number;
}

export interface ModalModel {
  poles: Pole[];
  /** Each pole's 1 / stiffness in µm/N, and then the sizes of the two residual terms. */
  sizes: number[];
  /** Of the window that the measurement was made under, 1/s. */
  decay: number;
}

const DAMPING = [2e-5, 0.3];

/** Fills `into` with each term for a size of 1; and, if it has room, each pole's slopes by its two logarithms. */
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
}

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

/** Measured less model. */
export function misfitOf(model: ModalModel, lines: Line[]): Line[] {
  return modelAt(model, lines).map(([re, im], i) => {
    const line = lines[i];
    return { hertz: line.hertz, re: line.re - re, im: line.im - im, weight: line.weight };
  });
}

export const powerOf = (lines: Line[]): number =>
  lines.reduce((sum, { re, im, weight }) => sum + weight * (re * re + im * im), 0);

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
function withSizes(poles: Pole[], decay: number, lines: Line[]): ModalModel & { cost: number } {
  const model = { poles, decay, sizes: solverFor({ poles, decay, sizes: [] }, lines, poles.length + 2)(1e-11) };
  return { ...model, cost: powerOf(misfitOf(model, lines)) };
}

/** The model that fits best near these poles, by Levenberg and Marquardt's method. */
export function refine(poles: Pole[], decay: number, measured: Line[], tolerance = 1e-4): ModalModel {
  // Far from every resonance the response is smooth, and a mean of many lines serves as well as they do.
  const lines = merged(measured, (hertz) =>
    Math.min(
      hertz / 30,
      ...poles.map((pole) => (Math.abs(hertz - pole.frequency) + halfWidthOf(pole, decay) / 2) / 12),
    ),
  );
  const spacing = (measured[measured.length - 1].hertz - measured[0].hertz) / measured.length;
  const within = (value: number, low: number, high: number): number => Math.max(low, Math.min(high, value));
  let best = withSizes(poles, decay, lines);
  for (let iteration = 0, damping = 1e-4; iteration < 40 && poles.length > 0; iteration++) {
    const before = best;
    const solve = solverFor(before, misfitOf(before, lines), 3 * poles.length + 2);
    while (best === before && damping < 1e4) {
      const step = solve(damping).slice(poles.length + 2);
      const moved = before.poles.map((pole, m) => {
        const reach = Math.max(spacing, halfWidthOf(pole, decay)) / pole.frequency;
        return {
          frequency: pole.frequency * Math.exp(within(step[2 * m], -reach, reach)),
          damping: within(pole.damping * Math.exp(within(step[2 * m + 1], -1, 1)), DAMPING[0], DAMPING[1]),
        };
      });
      const trial = withSizes(moved, decay, lines);
      if (trial.cost < before.cost) best = trial;
      damping *= best === before ? 10 : 0.2;
    }
    if (!(before.cost - best.cost > tolerance * before.cost)) break;
  }
  return best;
}
