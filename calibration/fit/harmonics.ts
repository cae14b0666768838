import FFT from "fft.js";
import type { PerAxis } from "../model/axes.js";
import { zeros } from "./least-squares.js";

/** The highest multiple of the spindle frequency that is fitted. */
export const HIGHEST_HARMONIC = 96;
const AXIS_LENGTH = 2 * (HIGHEST_HARMONIC + 1);

/**
 * A revolution on three axes as harmonics of the spindle: real and imaginary parts from the mean upwards, for x, then
 * y, then z. Their squares add up to the mean square force, so least squares here is least squares by angle. A turn of
 * the phase and a dynamometer's response are then both multiplications.
 */
export type Harmonics = Float64Array;

/** How many angles the model is evaluated at before its transform. */
export const MODEL_ANGLES = 512;
const fft = new FFT(MODEL_ANGLES);
const transformed = new Float64Array(2 * MODEL_ANGLES);

export function noHarmonics(): Harmonics {
  return zeros(3 * AXIS_LENGTH);
}

/** Where the real part of a harmonic is kept. The imaginary part follows it. */
export function placeOf(axis: number, harmonic: number): number {
  return axis * AXIS_LENGTH + 2 * harmonic;
}

/** A view of one axis. */
export function axisOf(harmonics: Harmonics, axis: number): Float64Array {
  return harmonics.subarray(axis * AXIS_LENGTH, (axis + 1) * AXIS_LENGTH);
}

const circles = new Map<number, Float64Array>();

/** Cosine and sine, in turn, of `angles` evenly spaced angles. */
function circleOf(angles: number): Float64Array {
  const part = (_: unknown, i: number): number => (i % 2 ? Math.sin : Math.cos)((2 * Math.PI * (i >> 1)) / angles);
  const circle = circles.get(angles) ?? Float64Array.from({ length: 2 * angles }, part);
  circles.set(angles, circle);
  return circle;
}

/** The plain transform, for a number of angles that is no power of two. */
function transformDirectly(cycle: Float64Array): void {
  const circle = circleOf(cycle.length);
  transformed.fill(0);
  for (let k = 0; k <= HIGHEST_HARMONIC && 2 * k < cycle.length; k++) {
    let re = 0;
    let im = 0;
    for (let i = 0, turn = 0; i < cycle.length; i++) {
      re += cycle[i] * circle[turn];
      im -= cycle[i] * circle[turn + 1];
      turn += 2 * k;
      if (turn >= circle.length) turn -= circle.length;
    }
    transformed[2 * k] = re;
    transformed[2 * k + 1] = im;
  }
}

/** The harmonics of forces at evenly spaced angles. */
export function toHarmonics(cycles: PerAxis<Float64Array | null>): Harmonics {
  const harmonics = noHarmonics();
  cycles.forEach((cycle, axis) => {
    if (!cycle) return;
    if (cycle.length === MODEL_ANGLES) fft.realTransform(transformed, cycle);
    else transformDirectly(cycle);
    const start = placeOf(axis, 0);
    harmonics[start] = transformed[0] / cycle.length;
    for (let i = 2; i < AXIS_LENGTH; i++) harmonics[start + i] = (Math.SQRT2 * transformed[i]) / cycle.length;
  });
  return harmonics;
}

/** One axis at evenly spaced angles. */
export function toCycle(harmonics: Harmonics, axis: number, angles: number): Float64Array {
  const circle = circleOf(angles);
  const parts = axisOf(harmonics, axis);
  const cycle = new Float64Array(angles);
  for (let i = 0; i < angles; i++) {
    let ripple = 0;
    for (let place = 2, turn = 2 * i; place < AXIS_LENGTH; place += 2) {
      ripple += parts[place] * circle[turn] - parts[place + 1] * circle[turn + 1];
      turn += 2 * i;
      if (turn >= circle.length) turn -= circle.length;
    }
    cycle[i] = parts[0] + Math.SQRT2 * ripple;
  }
  return cycle;
}

/** The complex product, harmonic by harmonic. */
export function multiply(a: Harmonics, b: Harmonics): Harmonics {
  const product = noHarmonics();
  for (let i = 0; i < product.length; i += 2) {
    product[i] = a[i] * b[i] - a[i + 1] * b[i + 1];
    product[i + 1] = a[i] * b[i + 1] + a[i + 1] * b[i];
  }
  return product;
}

/** The harmonics of F(θ + phase), with the phase in radians. */
export function advance(harmonics: Harmonics, phase: number): Harmonics {
  const turned = noHarmonics();
  const [cosStep, sinStep] = [Math.cos(phase), Math.sin(phase)];
  for (let place = 0, cos = 1, sin = 0; place < AXIS_LENGTH; place += 2) {
    for (let i = place; i < turned.length; i += AXIS_LENGTH) {
      turned[i] = harmonics[i] * cos - harmonics[i + 1] * sin;
      turned[i + 1] = harmonics[i] * sin + harmonics[i + 1] * cos;
    }
    const next = cos * cosStep - sin * sinStep;
    sin = sin * cosStep + cos * sinStep;
    cos = next;
  }
  return turned;
}

/** The harmonics of dF/dθ. */
export function slopeOf(harmonics: Harmonics): Harmonics {
  const slope = noHarmonics();
  for (let i = 0; i < slope.length; i += 2) {
    const harmonic = (i % AXIS_LENGTH) / 2;
    slope[i] = -harmonic * harmonics[i + 1];
    slope[i + 1] = harmonic * harmonics[i];
  }
  return slope;
}

const cross = new Float64Array(2 * MODEL_ANGLES);

/** The phase, in radians, by which to `advance` the model so that it lies closest to the measurement. */
export function bestPhase(measured: Harmonics, model: Harmonics): number {
  cross.fill(0);
  for (let i = 0; i < model.length; i += 2) {
    cross[i % AXIS_LENGTH] += measured[i] * model[i] + measured[i + 1] * model[i + 1];
    cross[(i % AXIS_LENGTH) + 1] += measured[i] * model[i + 1] - measured[i + 1] * model[i];
  }
  fft.inverseTransform(transformed, cross);
  // A parabola through each peak tells apart flutes that differ by less than the grid does.
  const step = (2 * Math.PI) / MODEL_ANGLES;
  let [phase, highest] = [0, -Infinity];
  for (let i = 0; i < MODEL_ANGLES; i++) {
    const here = transformed[2 * i];
    const before = transformed[2 * ((i + MODEL_ANGLES - 1) % MODEL_ANGLES)];
    const after = transformed[2 * ((i + 1) % MODEL_ANGLES)];
    if (here <= before || here < after) continue;
    const offset = (after - before) / (2 * (2 * here - before - after));
    const height = here + (offset * (after - before)) / 4;
    if (height > highest) [phase, highest] = [(i + offset) * step, height];
  }
  // One Newton step on the exact correlation finishes it.
  let [slope, curvature] = [0, 0];
  for (let k = 1; k <= HIGHEST_HARMONIC; k++) {
    const cos = Math.cos(k * phase);
    const sin = Math.sin(k * phase);
    slope -= k * (cross[2 * k] * sin + cross[2 * k + 1] * cos);
    curvature += k * k * (cross[2 * k] * cos - cross[2 * k + 1] * sin);
  }
  return Math.abs(slope) < step * curvature ? phase + slope / curvature : phase;
}
