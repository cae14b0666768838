// Chooses the modes unaided: adds whichever explains most of what is left, and then drops those that do not stand out.
import type { Pole } from "../../model/mode.js";
import { countBelow, countWhile } from "../../numbers.js";
import { median } from "../../signal/statistics.js";
import {
  halfWidthOf,
  type Line,
  merged,
  misfitOf,
  type ModalModel,
  modelAt,
  powerOf,
  refine,
  type Timing,
} from "./modal-model.js";

export const MOST_FOUND = 24;
/** A mode must make this share of the response at its own peak, and so many times the misfit around it. */
const [LEAST_SHARE, LEAST_OVER_MISFIT] = [0.12, 3.5];
/** And its squares, in units of the lines' errors, must add up to this. Noise alone gives about a tenth of it. */
const LEAST_EVIDENCE = 100;
const MOST_DAMPING = 0.25;

/** The resonance that best explains a misfit, among those of every width whose frequency `isAllowed`. */
export function likeliestPole(misfit: Line[], decay: number, isAllowed: (hertz: number) => boolean): Pole | undefined {
  const highest = misfit[misfit.length - 1].hertz;
  const added = decay / (2 * Math.PI);
  let best: { pole?: Pole; gain: number } = { gain: 0 };
  for (let width = (highest - misfit[0].hertz) / misfit.length, lines = misfit; width < 0.15 * highest; width *= 2) {
    lines = merged(lines, () => 0.4 * width);
    for (let i = 0; i < lines.length; i++) {
      const frequency = (lines[i].hertz + (lines[i + 1] ?? lines[i]).hertz) / 2;
      if (width > 0.15 * frequency || !isAllowed(frequency)) continue;
      let [along, size] = [0, 0];
      for (let j = Math.max(0, i - 10); j < Math.min(lines.length, i + 12); j++) {
        const off = (frequency - lines[j].hertz) / width;
        along += (lines[j].weight * (lines[j].re * off - lines[j].im)) / (1 + off * off);
        size += lines[j].weight / (1 + off * off);
      }
      const gain = (along * along) / size;
      if (gain > best.gain)
        best = { gain, pole: { frequency, damping: Math.max(width - added, width / 4) / frequency } };
    }
  }
  return best.pole;
}

/** How clearly each mode shows. Below 1 it may as well be noise, or a patch on another's misfit. */
function clearness(model: ModalModel, lines: Line[]): number[] {
  const misfit = misfitOf(model, lines);
  const frequencies = lines.map(({ hertz }) => hertz);
  return model.poles.map((pole, m) => {
    const { frequency, damping } = pole;
    const width = halfWidthOf(pole, model.decay);
    const [from, to] = [-3, 3].map((widths) => countBelow(frequencies, frequency + widths * width));
    const near = misfit.slice(Math.max(0, from - 6), to + 6);
    const own = modelAt({ ...model, poles: [pole], sizes: [model.sizes[m]] }, near).map((value) =>
      Math.hypot(...value),
    );
    const peak = Math.max(...own);
    const there = lines[Math.max(0, from - 6) + own.indexOf(peak)];
    const error = Math.sqrt(powerOf(near) / near.reduce((sum, { weight }) => sum + weight, 0));
    // One line alone could be a spike of noise.
    const support = Math.sqrt(Math.min(1, own.reduce((sum, size) => sum + size * size, 0) / (2 * peak * peak)));
    const overNoise = Math.sqrt(own.reduce((sum, size, k) => sum + near[k].weight * size * size, 0) / LEAST_EVIDENCE);
    const clear = Math.min(
      overNoise,
      peak / (LEAST_SHARE * Math.hypot(there.re, there.im)),
      (support * peak) / (LEAST_OVER_MISFIT * error),
    );
    return damping > MOST_DAMPING ? Math.min(clear, 0.5) : clear || 0;
  });
}

/** Whether two modes lie so close that they may be one, whose peak is a little out of shape. */
function areTwins(one: Pole, other: Pole, decay: number): boolean {
  return Math.abs(one.frequency - other.frequency) < 1.2 * Math.max(halfWidthOf(one, decay), halfWidthOf(other, decay));
}

/** Whether no measurement could tell two modes apart: they share a line, or one only cancels part of the other. */
function areOne({ poles, sizes, decay }: ModalModel, pair: [number, number], spacing: number): boolean {
  const [one, other] = pair.map((m) => poles[m]);
  const overlap =
    sizes[pair[0]] * sizes[pair[1]] < 0 ? Math.min(halfWidthOf(one, decay), halfWidthOf(other, decay)) : 0;
  return Math.abs(one.frequency - other.frequency) < Math.max(spacing, overlap);
}

/** Where the hammer hits, every mode moves with the blow. */
export const isDirect = (size: number): boolean => size > 0;

export const without = (model: ModalModel, index: number, lines: Line[]): ModalModel =>
  refine(model.poles.toSpliced(index, 1), model, lines);

/** The model with every mode gone that is unclear, or needless beside its twin, or that `isWanted` rejects. */
export function pruned(start: ModalModel, lines: Line[], isWanted: (size: number) => boolean = () => true): ModalModel {
  for (let model = start; ;) {
    const { poles, sizes, decay } = model;
    const scores = clearness(model, lines).map((score, m) => (isWanted(sizes[m]) ? score : 0));
    const least = Math.min(...scores);
    if (least < 1) {
      model = without(model, scores.indexOf(least), lines);
      continue;
    }
    const peakOf = (m: number): number => Math.abs(sizes[m]) / poles[m].damping;
    const spacingAt = ({ frequency }: Pole): number => {
      const next = Math.max(
        1,
        countWhile(lines.length - 1, (k) => lines[k].hertz < frequency),
      );
      return lines[next].hertz - lines[next - 1].hertz;
    };
    const patch = poles.findIndex((pole, m) =>
      poles.some((_, j) => peakOf(j) > peakOf(m) && areOne(model, [m, j], spacingAt(pole))),
    );
    let fewer = patch < 0 ? undefined : without(model, patch, lines);
    for (let m = 0; m < poles.length && !fewer; m++) {
      const twin = poles.find((other, j) => peakOf(j) > peakOf(m) && areTwins(poles[m], other, decay));
      if (!twin) continue;
      const near = lines.filter(({ hertz }) => Math.abs(hertz - twin.frequency) < 3 * halfWidthOf(twin, decay));
      const trial = without(model, m, lines);
      const [lost, left] = [trial, model].map((each) => powerOf(misfitOf(each, near)));
      if (lost < Math.max(10 * left, 0.04 ** 2 * powerOf(near))) fewer = trial;
    }
    if (!fewer) return model;
    model = fewer;
  }
}

/** Two close modes are first found as one between them, and what that leaves looks like no mode at all. */
export function withPairsSplit(start: ModalModel, lines: Line[], isWanted?: (size: number) => boolean): ModalModel {
  let model = start;
  for (const { frequency: place } of start.poles) {
    const { poles, decay } = model;
    const pole = poles.find((each) => Math.abs(each.frequency - place) < halfWidthOf(each, decay));
    if (!pole || poles.length >= MOST_FOUND) continue;
    const near = lines.filter(({ hertz }) => Math.abs(hertz - place) < 3 * halfWidthOf(pole, decay));
    const before = powerOf(misfitOf(model, near));
    if (before <= 0.04 ** 2 * powerOf(near)) continue;
    const pair = [-0.7, 0.7].map((side) => ({
      frequency: pole.frequency * (1 + side * pole.damping),
      damping: pole.damping / 2,
    }));
    const trial = refine([...poles.filter((each) => each !== pole), ...pair], model, lines, 1e-2);
    if (powerOf(misfitOf(trial, near)) < before / 3) model = pruned(refine(trial.poles, trial, lines), lines, isWanted);
  }
  return model;
}

export function findModes(lines: Line[], timing: Timing, onProgress?: (fraction: number) => void): ModalModel {
  const { decay } = timing;
  // With no mode yet, a delay would be bent to stand in for one.
  let model: ModalModel = {
    ...refine([], { ...timing, isDelayKnown: true }, lines),
    isDelayKnown: timing.isDelayKnown,
  };
  let misfit = misfitOf(model, lines);
  const enough = 1e-5 * powerOf(lines);
  // The modes that yield most come first, as they decide the chatter. Then weak ones get their turn, by the lines' weights.
  const typical = median(lines.map(({ weight }) => weight)) / 100;
  for (const mostWeight of [typical, Infinity]) {
    const fruitless: Pole[] = [];
    const room = Math.min(mostWeight === typical ? MOST_FOUND / 2 : MOST_FOUND, lines.length / 4);
    while (model.poles.length < room && fruitless.length < 3 && powerOf(misfit) > enough) {
      onProgress?.(model.poles.length / MOST_FOUND);
      const pole = likeliestPole(
        misfit.map((line) => ({ ...line, weight: Math.min(line.weight, mostWeight) })),
        decay,
        (hertz) => fruitless.every((tried) => Math.abs(hertz - tried.frequency) > 2 * halfWidthOf(tried, decay)),
      );
      if (!pole) break;
      const trial = refine([...model.poles, pole], model, lines, 1e-2);
      const left = misfitOf(trial, lines);
      const needed = powerOf(left) < 0.98 * powerOf(misfit) ? 0.3 : 1;
      if (clearness(trial, lines)[model.poles.length] > needed) [model, misfit] = [trial, left];
      else fruitless.push(pole);
    }
  }
  return pruned(refine(model.poles, model, lines), lines);
}
