import { EigenvalueDecomposition, Matrix } from "ml-matrix";
import { sum } from "../numbers.js";
import type { BlindSpots } from "./result.js";

type Vector = ArrayLike<number>;

/** One run's part of a problem: measured minus model, and the model's derivative by each parameter. */
export interface Part {
  residual: Float64Array;
  columns: Float64Array[];
}

/** A shorter vector counts as padded with zeros. */
export function dot(a: Vector, b: Vector): number {
  if (a.length === b.length && a instanceof Float64Array && b instanceof Float64Array) return longDot(a, b);
  let total = 0;
  for (let i = 0, n = Math.min(a.length, b.length); i < n; i++) total += a[i] * b[i];
  return total;
}

/** Bytes. */
const SLAB = 1 << 18;
let [slab, used] = [new ArrayBuffer(0), 0];

/** A fit makes thousands of short vectors. Cut from one slab, they cost the allocator and the collector far less. */
export function zeros(length: number): Float64Array {
  if (used + 8 * length > slab.byteLength) [slab, used] = [new ArrayBuffer(Math.max(SLAB, 8 * length)), 0];
  used += 8 * length;
  return new Float64Array(slab, used - 8 * length, length);
}

function addScaled(total: Float64Array, vector: Float64Array, weight: number): void {
  for (let i = 0; i < total.length; i++) total[i] += weight * vector[i];
}

/** Σ weights[i] · vectors[i]. */
export function combine(vectors: Vector[], weights: Vector): Float64Array {
  const total = vectors[0].length > 8 ? zeros(vectors[0].length) : new Float64Array(vectors[0].length);
  for (let j = 0; j < vectors.length; j++) {
    const vector = vectors[j];
    const weight = weights[j];
    // A loop that has met plain arrays too boxes every number.
    if (vector instanceof Float64Array) addScaled(total, vector, weight);
    else for (let i = 0; i < total.length; i++) total[i] += weight * vector[i];
  }
  return total;
}

/** The first item with the lowest score. */
export function leastBy<T>(items: T[], score: (item: T) => number): T {
  const scores = items.map(score);
  return items[Math.max(0, scores.indexOf(Math.min(...scores)))];
}

/** JᵀJ and Jᵀr. */
export interface NormalEquations {
  gram: number[][];
  pull: number[];
}

/** `dot` for long vectors of one length. Two running sums halve the wait for each addition. */
function longDot(a: Float64Array, b: Float64Array): number {
  let even = a.length % 2 ? a[0] * b[0] : 0;
  let odd = 0;
  for (let i = a.length % 2; i < a.length; i += 2) {
    even += a[i] * b[i];
    odd += a[i + 1] * b[i + 1];
  }
  return even + odd;
}

/** Takes from each column, in place, what lies along `direction`. */
export function removeAlong(direction: Float64Array, columns: Float64Array[]): void {
  const size = longDot(direction, direction);
  for (const column of columns) {
    const share = longDot(column, direction) / size;
    for (let i = 0; i < column.length; i++) column[i] -= share * direction[i];
  }
}

export function normalEquations({ residual, columns }: Part): NormalEquations {
  const lower = columns.map((a, i) => columns.slice(0, i + 1).map((b) => longDot(a, b)));
  return {
    gram: lower.map((row, i) => lower.map((other, j) => (j <= i ? row[j] : other[i]))),
    pull: columns.map((column) => longDot(column, residual)),
  };
}

export function addEquations(parts: NormalEquations[]): NormalEquations {
  const ones = parts.map(() => 1);
  const add = (pick: (part: NormalEquations) => number[]): number[] => [...combine(parts.map(pick), ones)];
  return { gram: parts[0].gram.map((_, i) => add(({ gram }) => gram[i])), pull: add(({ pull }) => pull) };
}

/** For each part, the sum of all the others. There must be two or more. */
export function eachLeftOut(parts: NormalEquations[]): NormalEquations[] {
  const runningSums = (some: NormalEquations[]): NormalEquations[][] => {
    const sums: NormalEquations[][] = [[]];
    some.forEach((part, i) => sums.push([addEquations([...sums[i], part])]));
    return sums;
  };
  // Taking a part from the whole would leave rounding errors where the others know nothing.
  const [before, after] = [parts, parts.toReversed()].map(runningSums);
  return parts.map((_, i) => addEquations([...before[i], ...after[parts.length - 1 - i]]));
}

/** Σ weight · left · rightᵀ, of `size` rows and columns. */
export function sumOfProducts(size: number, terms: [weight: number, left: Vector, right: Vector][]): number[][] {
  const matrix = Array.from({ length: size }, () => Array<number>(size).fill(0));
  for (const [weight, left, right] of terms) {
    for (let i = 0; i < left.length; i++)
      for (let j = 0; j < right.length; j++) matrix[i][j] += weight * left[i] * right[j];
  }
  return matrix;
}

/** vectorᵀ · matrix · vector, for a matrix that cannot make it negative but by rounding. */
export function quadratic(matrix: number[][], vector: Vector): number {
  const size = Math.min(matrix.length, vector.length);
  let total = 0;
  for (let i = 0; i < size; i++) for (let j = 0; j < size; j++) total += vector[i] * matrix[i][j] * vector[j];
  return Math.max(0, total);
}

/** Whether the data determine gradient · parameters at all. */
export function determines({ scales, directions }: BlindSpots, gradient: Vector): boolean {
  const scaled = scales.map((scale, i) => scale * (gradient[i] ?? 0));
  return sum(directions.map((direction) => dot(direction, scaled) ** 2)) <= 1e-8 * dot(scaled, scaled);
}

export interface Solver {
  /** The shortest solution of (JᵀJ + damping) · x = pull. */
  solve(pull: Vector, damping?: number): number[];
  blindSpots: BlindSpots;
}

/** Solves normal equations that may be singular, as they are when an axis is missing. */
export function solverOf(gram: number[][]): Solver {
  // Parameters come in different units, so each is scaled to move the model equally, unless it does not move it.
  const largest = Math.max(...gram.map((row, i) => row[i]), Number.MIN_VALUE);
  const scales = gram.map((row, i) => 1 / Math.sqrt(row[i] > 1e-22 * largest ? row[i] : largest));
  const scaled = new Matrix(gram.map((row, i) => row.map((value, j) => value * scales[i] * scales[j])));
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(scaled, { assumeSymmetric: true });
  const modes = realEigenvalues.map((value, i) => ({ value, vector: eigenvectorMatrix.getColumn(i) }));
  const felt = modes.filter(({ value }) => value > 1e-11);
  const unfelt = modes.filter((mode) => !felt.includes(mode));
  const scale = (vector: Vector): number[] => scales.map((factor, i) => factor * (vector[i] ?? 0));
  return {
    solve(pull, damping = 0) {
      const target = scale(pull);
      const weights = felt.map(({ value, vector }) => dot(vector, target) / (value + damping));
      return scale(
        felt.length > 0
          ? combine(
              felt.map(({ vector }) => vector),
              weights,
            )
          : [],
      );
    },
    blindSpots: { scales, directions: unfelt.map(({ vector }) => vector) },
  };
}

/** Something to be made least by steps of linear least squares. */
export interface Objective {
  cost(parameters: number[]): number;
  linearise(parameters: number[]): Part[];
  /** Brings a trial step back within bounds. */
  limit(trial: number[], from: number[]): number[];
}

export interface Minimum {
  parameters: number[];
  cost: number;
}

export interface Patience {
  /** What gain is not worth another step, at a given cost. */
  negligible?(cost: number): number;
  steps?: number;
}

/** Levenberg–Marquardt. */
export function minimise(
  objective: Objective,
  start: number[],
  { negligible = (cost) => 1e-6 * cost, steps = 40 }: Patience = {},
): Minimum {
  let best: Minimum = { parameters: start, cost: objective.cost(start) };
  let damping = 1e-6;
  for (let iteration = 0; iteration < steps; iteration++) {
    const before = best;
    const stepped = (step: number[]): number[] =>
      objective.limit(
        before.parameters.map((value, i) => value + step[i]),
        before.parameters,
      );
    const { gram, pull } = addEquations(objective.linearise(before.parameters).map(normalEquations));
    // A parameter that is pulled against its bound is held there, or every step would be cut short.
    const free = stepped(pull).map((value, i) => Number(value !== before.parameters[i] || pull[i] === 0));
    const solver = solverOf(gram.map((row, i) => row.map((value, j) => value * free[i] * free[j])));
    if (dot(pull, solver.solve(pull)) <= negligible(before.cost)) break;
    while (best === before && damping < 1e3) {
      const parameters = stepped(solver.solve(pull, damping));
      const cost = objective.cost(parameters);
      if (cost < before.cost) best = { parameters, cost };
      damping *= best === before ? 20 : 0.2;
    }
    if (before.cost - best.cost <= negligible(before.cost)) break;
  }
  return best;
}
