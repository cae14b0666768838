// A tool and a dynamometer, integrated in time by Runge and Kutta's method. They share no code with the product.
import type { Random } from "../../lab/random.js";

const SUBSTEPS = 4;

/** The place and acceleration at each sample of a mode whose static answer to `push(time)` is 1. */
function integrate(frequency: number, damping: number, push: (time: number) => number, rate: number, count: number) {
  const [omega, h] = [2 * Math.PI * frequency, 1 / rate / SUBSTEPS];
  const pull = (force: number, q: number, v: number) => omega * omega * (force - q) - 2 * damping * omega * v;
  const [place, acceleration] = [new Float64Array(count), new Float64Array(count)];
  for (let step = 0, q = 0, v = 0, now = push(0); step < SUBSTEPS * count; step++) {
    const [middle, next] = [push((step + 0.5) * h), push((step + 1) * h)];
    const a1 = pull(now, q, v);
    if (step % SUBSTEPS === 0) [place[step / SUBSTEPS], acceleration[step / SUBSTEPS]] = [q, a1];
    const a2 = pull(middle, q + (h / 2) * v, v + (h / 2) * a1);
    const a3 = pull(middle, q + (h / 2) * (v + (h / 2) * a1), v + (h / 2) * a2);
    const a4 = pull(next, q + h * (v + (h / 2) * a2), v + h * a3);
    q += h * v + (h * h * (a1 + a2 + a3)) / 6;
    v += (h * (a1 + 2 * a2 + 2 * a3 + a4)) / 6;
    now = next;
  }
  return { place, acceleration };
}

/** When, in s, and how hard, in N. */
export type Blow = [time: number, peak: number];

export interface Tapping {
  blows?: Blow[];
  rate?: number;
  seconds?: number;
  /** Of each blow, s. */
  contact?: number;
  /** RMS, as a share of each channel's peak. */
  noise?: number;
  /** By how much the responses lag the hammer, s. */
  delay?: number;
}

function hammering(
  { blows = [[0.01, 200]], rate = 25_600, seconds = 0.2, contact = 4e-4, noise = 5e-4, delay = 0 }: Tapping,
  random: Random,
) {
  const push = (time: number) =>
    blows.reduce(
      (sum, [at, peak]) =>
        time > at && time < at + contact ? sum + peak * Math.sin((Math.PI * (time - at)) / contact) ** 2 : sum,
      0,
    );
  const count = Math.round(rate * seconds);
  const measure = (channels: Float64Array[]) => {
    const peak = Math.max(
      ...channels.map((values) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0)),
    );
    return channels.map((values, i) =>
      values.map((value) => value + peak * (noise * random.normal() + 0.01 * (i + 1))),
    );
  };
  return {
    push: (time: number) => push(time - delay),
    rate,
    count,
    measure,
    hammer: measure([Float64Array.from({ length: count }, (_, i) => push(i / rate))])[0],
  };
}

/** The response is in m/s². Stiffnesses are N/µm. */
export function tappedTool(
  modes: { frequency: number; damping: number; stiffness: number }[],
  random: Random,
  tapping: Tapping = {},
) {
  const { push, rate, count, measure, hammer } = hammering(tapping, random);
  const sum = new Float64Array(count);
  for (const { frequency, damping, stiffness } of modes) {
    integrate(frequency, damping, push, rate, count).acceleration.forEach(
      (value, i) => (sum[i] += value / (1e6 * stiffness)),
    );
  }
  return { name: "hit", rate, hammer, responses: measure([sum]) };
}

/** Three modes, each of which moves all three channels. */
const DYNAMOMETER: [frequency: number, damping: number, shape: number[]][] = [
  [850, 0.03, [2 / 3, 2 / 3, 1 / 3]],
  [1100, 0.03, [-2 / 3, 1 / 3, 2 / 3]],
  [1900, 0.04, [1 / 3, -2 / 3, 2 / 3]],
];

export function dynamometerReadings(force: (time: number) => number[], rate: number, count: number): Float64Array[] {
  const channels = [0, 1, 2].map(() => new Float64Array(count));
  for (const [frequency, damping, shape] of DYNAMOMETER) {
    const along = (time: number) => force(time).reduce((sum, part, axis) => sum + part * shape[axis], 0);
    const { place } = integrate(frequency, damping, along, rate, count);
    channels.forEach((values, axis) => place.forEach((value, i) => (values[i] += shape[axis] * value)));
  }
  return channels;
}

/** `aim` is the force on the workpiece for each N that the hammer reads. */
export function tappedDynamometer(aim: number[], random: Random, tapping: Tapping = {}) {
  const { push, rate, count, measure, hammer } = hammering({ contact: 3e-4, ...tapping }, random);
  const responses = measure(dynamometerReadings((time) => aim.map((part) => part * push(time)), rate, count));
  return { name: `along ${aim}`, rate, hammer, responses };
}
