import FFT from "fft.js";
import type { Complex } from "../complex.js";
import { perAxis, type PerAxis } from "../model/axes.js";
import { zeros } from "./least-squares.js";

/** The highest multiple of the spindle frequency that is fitted. */
export const HIGHEST_HARMONIC = 96;

/**
 * A revolution on three axes as harmonics of the spindle: real and imaginary parts from the mean up to some highest
 * one, for x, then y, then z. Their squares add up to the mean square force, so least squares here is least squares by
 * angle. A turn of the phase and a dynamometer's response are then both multiplications.
 */
export type Harmonics = Float64Array;

export const noHarmonics = (highest: number): Harmonics => zeros(6 * (highest + 1));
export const highestOf = (harmonics: Harmonics): number => harmonics.length / 6 - 1;

/** Where the real part of a harmonic is kept. The imaginary part follows it. */
export function placeOf({ length }: Harmonics, axis: number, harmonic = 0): number {
  return (axis * length) / 3 + 2 * harmonic;
}

/** A view of one axis. */
export function axisOf(harmonics: Harmonics, axis: number): Float64Array {
  return harmonics.subarray(placeOf(harmonics, axis), placeOf(harmonics, axis + 1));
}

export const meansIn = (harmonics: Harmonics): PerAxis<number> =>
  perAxis((axis) => harmonics[placeOf(harmonics, axis)]);

/** A mean has no imaginary part, so z's place for one holds the mean torque, as the force in N at the tool's radius. */
export const torquePlace = (harmonics: Harmonics): number => placeOf(harmonics, 2) + 1;
export const torqueIn = (harmonics: Harmonics): number => harmonics[torquePlace(harmonics)];

export function withTorque(harmonics: Harmonics, force: number): Harmonics {
  const copy = zeros(harmonics.length);
  copy.set(harmonics);
  copy[torquePlace(copy)] = force;
  return copy;
}

/** Forces that have these means, and no ripple. */
export function steady(means: ArrayLike<number | null>, highest: number): Harmonics {
  const harmonics = noHarmonics(highest);
  perAxis((axis) => (harmonics[placeOf(harmonics, axis)] = means[axis] ?? 0));
  return harmonics;
}

/** From a complex value for each axis and harmonic. */
export function harmonicsFrom(highest: number, valueOf: (axis: number, harmonic: number) => Complex): Harmonics {
  const harmonics = noHarmonics(highest);
  for (let axis = 0, at = 0; axis < 3; axis++) {
    for (let k = 0; k <= highest; k++) {
      const value = valueOf(axis, k);
      harmonics[at++] = value[0];
      harmonics[at++] = value[1];
    }
  }
  return harmonics;
}

/** A model is evaluated at this many angles for its harmonics: a power of two, and five or more to the highest. */
export const anglesFor = (highest: number): number => (highest > HIGHEST_HARMONIC / 2 ? 512 : 256);
const transforms = new Map([256, 512].map((angles) => [angles, new FFT(angles)]));
const transformed = new Float64Array(1024);

const circles = new Map<number, Float64Array>();

/** Cosine and sine, in turn, of `angles` evenly spaced angles. */
function circleOf(angles: number): Float64Array {
  const part = (_: unknown, i: number): number => (i % 2 ? Math.sin : Math.cos)((2 * Math.PI * (i >> 1)) / angles);
  const circle = circles.get(angles) ?? Float64Array.from({ length: 2 * angles }, part);
  circles.set(angles, circle);
  return circle;
}

/** The plain transform, for a number of angles that is no power of two. */
function transformDirectly(cycle: Float64Array, highest: number): void {
  const circle = circleOf(cycle.length);
  transformed.fill(0);
  for (let k = 0; k <= highest && 2 * k < cycle.length; k++) {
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
export function toHarmonics(cycles: PerAxis<Float64Array | null>, highest: number): Harmonics {
  const harmonics = noHarmonics(highest);
  cycles.forEach((cycle, axis) => {
    if (!cycle) return;
    const fft = transforms.get(cycle.length);
    if (fft) fft.realTransform(transformed, cycle);
    else transformDirectly(cycle, highest);
    const start = placeOf(harmonics, axis);
    harmonics[start] = transformed[0] / cycle.length;
    for (let i = 2; i < 2 * highest + 2; i++) harmonics[start + i] = (Math.SQRT2 * transformed[i]) / cycle.length;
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
    for (let place = 2, turn = 2 * i; place < parts.length; place += 2) {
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
  const product = zeros(a.length);
  for (let i = 0; i < product.length; i += 2) {
    product[i] = a[i] * b[i] - a[i + 1] * b[i + 1];
    product[i + 1] = a[i] * b[i + 1] + a[i + 1] * b[i];
  }
  return product;
}

/** The harmonics of F(θ + phase), with the phase in radians. */
export function advance(harmonics: Harmonics, phase: number): Harmonics {
  const [turned, stride] = [zeros(harmonics.length), harmonics.length / 3];
  const [cosStep, sinStep] = [Math.cos(phase), Math.sin(phase)];
  for (let place = 0, cos = 1, sin = 0; place < stride; place += 2) {
    for (let i = place; i < turned.length; i += stride) {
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
  const [slope, stride] = [zeros(harmonics.length), harmonics.length / 3];
  for (let i = 0; i < slope.length; i += 2) {
    const harmonic = (i % stride) / 2;
    slope[i] = -harmonic * harmonics[i + 1];
    slope[i + 1] = harmonic * harmonics[i];
  }
  return slope;
}

const [cross, folded, match] = perAxis(() => new Float64Array(512));

/** The phase, in radians, by which to `advance` the model so that it lies closest to the measurement. */
export function bestPhase(measured: Harmonics, model: Harmonics): number {
  const highest = highestOf(model);
  if (highest === 0) return 0;
  const [angles, stride] = [anglesFor(highest), model.length / 3];
  cross.fill(0);
  for (let start = 0; start < model.length; start += stride) {
    for (let at = 2, i = start + 2; at < stride; at += 2, i += 2) {
      cross[at] += measured[i] * model[i] + measured[i + 1] * model[i + 1];
      cross[at + 1] += measured[i] * model[i + 1] - measured[i + 1] * model[i];
    }
  }
  // Hartley's way: one real transform of the sum of both parts gives the correlation at every angle.
  for (let k = 1; k <= highest; k++) {
    folded[k] = cross[2 * k] + cross[2 * k + 1];
    folded[angles - k] = cross[2 * k] - cross[2 * k + 1];
  }
  folded.fill(0, highest + 1, angles - highest);
  transforms.get(angles)?.realTransform(transformed, folded);
  for (let i = 0; i <= angles / 2; i++) {
    match[i] = transformed[2 * i] + transformed[2 * i + 1];
    match[(angles - i) % angles] = transformed[2 * i] - transformed[2 * i + 1];
  }
  // A parabola through each peak tells apart flutes that differ by less than the grid does.
  const step = (2 * Math.PI) / angles;
  let [phase, tallest] = [0, -Infinity];
  for (let i = 0; i < angles; i++) {
    const here = match[i];
    const before = match[(i + angles - 1) % angles];
    const after = match[(i + 1) % angles];
    if (here <= before || here < after) continue;
    const offset = (after - before) / (2 * (2 * here - before - after));
    const height = here + (offset * (after - before)) / 4;
    if (height > tallest) [phase, tallest] = [(i + offset) * step, height];
  }
  // One Newton step on the exact correlation finishes it.
  const [cosStep, sinStep] = [Math.cos(phase), Math.sin(phase)];
  let slope = 0;
  let curvature = 0;
  for (let k = 1, cos = cosStep, sin = sinStep; k <= highest; k++) {
    slope -= k * (cross[2 * k] * sin + cross[2 * k + 1] * cos);
    curvature += k * k * (cross[2 * k] * cos - cross[2 * k + 1] * sin);
    const next = cos * cosStep - sin * sinStep;
    sin = sin * cosStep + cos * sinStep;
    cos = next;
  }
  return Math.abs(slope) < step * curvature ? phase + slope / curvature : phase;
}
