// Finds the hits in a record, and judges each.
import type { TimeWindow } from "../../signal/force-signal.js";
import { extremesOf, indexOfLargest, meanOf, median, varianceOf } from "../../signal/statistics.js";
import { significant } from "../../numbers.js";
import { LONGEST_DELAY } from "./delay.js";
import { hasQuantity, type Phrase, quantity, say, textOf, type Words } from "../../phrase.js";

export const MOTIONS = ["displacement", "velocity", "acceleration"] as const;
export type Motion = (typeof MOTIONS)[number];

/** One or more hits, as they were sampled. NaN is a lost sample. */
export interface TapRecord {
  name: string;
  /** Hz. */
  rate: number;
  /** N. */
  hammer: Float64Array;
  /** A sensor's motion in m, m/s or m/s²; or else a dynamometer's forces in N. */
  responses: Float64Array[];
  /** When the rig reported one, s. */
  overloads?: TimeWindow[];
}

export interface Refusal {
  cause: "double" | "clipped" | "lost-samples" | "cut-off" | "still-ringing" | "left-out";
  reason: string;
  /** The reason with its quantities as values, where it has any. */
  wording?: Phrase;
}

/** A hit from just before its pulse until the next, less the offsets. */
export interface Hit extends Omit<TapRecord, "overloads"> {
  /** Of its peak, in s from the record's start. */
  time: number;
  /** N. */
  peak: number;
  /** The samples in which the hammer touches, and those that hold all of its signal, any bounce included. */
  pulse: [from: number, to: number];
  hammered: number;
  refusal?: Refusal;
}

/** A second pulse of this share ripples the force's spectrum by 1 dB. Real single hits ring by 3 %. */
const BOUNCE = 0.06;
/** Seconds. A pulse this soon after a hit belongs to it; after the longer time it never does. */
export const [SOON, APART] = [0.1, 0.5];
const LONGEST_HIT = 4;
const LONGEST_PULSE = 0.05;
/** So many samples give a median as well as millions do. */
const MEDIAN_SAMPLES = 100_003;

interface Pulse {
  from: number;
  to: number;
  at: number;
  size: number;
}

/** Enough of the values for a median, evenly spread, and each put through `convert`. */
export function sampleOf(values: Float64Array, convert = (value: number, _index: number) => value): Float64Array {
  const length = Math.min(values.length, MEDIAN_SAMPLES);
  return new Float64Array(length).map((_, i) => {
    const index = Math.floor((i * values.length) / length);
    return convert(values[index], index);
  });
}

const known = (values: Float64Array): Float64Array =>
  values.includes(NaN) ? values.filter((value) => !Number.isNaN(value)) : values;
const spreadOf = (values: Float64Array, from: number, to: number): number =>
  Math.sqrt(varianceOf(known(values.subarray(Math.max(0, from), to)))) || 0;

/** The least step between samples: a converter's count, or next to nothing. */
function quantumOf(values: Float64Array): number {
  let least = Infinity;
  for (let i = 1; i < values.length; i++) {
    const step = Math.abs(values[i] - values[i - 1]);
    if (step > 0 && step < least) least = step;
  }
  return least;
}

/** The hammer's level at rest, the side to which a hit goes, and its noise. A long record's are judged by a part of it. */
function restOf(hammer: Float64Array): { rest: number; sign: number; noise: number; peak: number } {
  const some = known(sampleOf(hammer));
  const rest = median(some);
  const [min, max] = extremesOf(hammer);
  const noise = 1.48 * median(some.map((force) => Math.abs(force - rest)));
  return { rest, sign: max - rest >= rest - min ? 1 : -1, noise, peak: Math.max(max - rest, rest - min) };
}

/** How much a signal looks like a hammer's: the share of its energy in the one lobe around its peak. */
export function pulseShare(values: Float64Array): number {
  const { rest, sign, peak } = restOf(values);
  let [lobes, all] = [0, 0];
  for (let i = 0; i < values.length; i++) {
    const force = sign * (values[i] - rest);
    all += force * force || 0;
    if (Math.abs(force) > 0.05 * peak) lobes += force * Math.abs(force);
  }
  return lobes / all || 0;
}

/** Each ends where the force falls away, or at a dip from which it climbs again. */
function pulsesIn(push: Float64Array, level: number): Pulse[] {
  const pulses: Pulse[] = [];
  for (let i = 0; i < push.length; i++) {
    if (!(push[i] > level)) continue;
    const pulse = { from: i, to: i, at: i, size: push[i] };
    for (let dip = i; i < push.length && !(push[i] <= level / 2); i++) {
      if (push[dip] < 0.7 * pulse.size && push[i] - push[dip] > Math.max(0.15 * pulse.size, 2 * level)) {
        i = dip;
        break;
      }
      if (push[i] > pulse.size) [pulse.at, pulse.size, dip] = [i, push[i], i];
      else if (push[i] < push[dip]) dip = i;
    }
    pulses.push({ ...pulse, to: i });
  }
  return pulses;
}

/** Whether `pulse` is only the ringing of a filter beside `main`, which swings as far below zero as above. */
function isRinging(push: Float64Array, pulse: Pulse, main: Pulse): boolean {
  if (pulse.size > 0.3 * main.size || Math.abs(pulse.at - main.at) > 4 * (main.to - main.from) + 8) return false;
  return -extremesOf(push.subarray(Math.min(pulse.at, main.at), Math.max(pulse.at, main.at)))[0] > 0.7 * pulse.size;
}

const strongest = (pulses: Pulse[]): Pulse => pulses.reduce((most, pulse) => (pulse.size > most.size ? pulse : most));

/** How strongly the responses still move just before sample `at`, as a share of their motion just after `hit`. */
function ringingAt({ responses, rate }: TapRecord, hit: number, at: number): number {
  const span = Math.max(8, Math.round(0.01 * rate));
  const size = (from: number): number => Math.hypot(...responses.map((values) => spreadOf(values, from, from + span)));
  return size(at - span) / size(hit) || 0;
}

/** The pulses of each hit. */
function groupPulses(record: TapRecord, pulses: Pulse[]): Pulse[][] {
  const groups: Pulse[][] = [];
  for (const pulse of pulses) {
    const group = groups.at(-1);
    const pause = group ? (pulse.from - group[group.length - 1].from) / record.rate : Infinity;
    const before = pulse.from - Math.max(8, Math.round(LONGEST_DELAY * record.rate));
    if (group && (pause < SOON || (pause < APART && ringingAt(record, strongest(group).from, before) > 0.1))) {
      group.push(pulse);
    } else groups.push([pulse]);
  }
  const largest = strongest(pulses).size;
  return groups.filter((group) => strongest(group).size > BOUNCE * largest);
}

/** Whether more samples sit on an extreme than any rounded peak would leave there. */
function isCutFlat(values: Float64Array, quantum: number, limit: number): boolean {
  let [on, near] = [0, 0];
  for (const value of values) {
    if (value === limit) on++;
    else if (Math.abs(value - limit) < 4.5 * quantum) near++;
  }
  return on >= 3 && on > 2 * near;
}

function clippingOf(record: TapRecord, push: Float64Array, main: Pulse, [from, to]: number[]): Words | undefined {
  const { rate, responses, overloads = [] } = record;
  if (overloads.some(([start, end]) => start * rate < to && end * rate >= from)) return "The rig reported an overload.";
  const pulse = push.subarray(main.from, main.to);
  const above = (share: number): number => pulse.filter((force) => force >= share * main.size).length;
  // An amplifier that saturates leaves noise on the flat top.
  const isFlat = above(0.99) >= 4 && above(0.99) - 1 > 0.3 * above(0.5);
  if (isFlat || isCutFlat(pulse, quantumOf(push.subarray(from, to)), main.size)) {
    return say`The hammer's signal is clipped at ${quantity(main.size, "N")}.`;
  }
  const cuts = responses.map((values) => values.subarray(from, to));
  const reach = Math.max(...cuts.flatMap((cut) => extremesOf(cut).map((limit) => Math.abs(limit - cut[0]))));
  const isClipped = cuts.some((cut) =>
    extremesOf(cut).some((limit) => Math.abs(limit - cut[0]) > 0.4 * reach && isCutFlat(cut, quantumOf(cut), limit)),
  );
  return isClipped ? "The response is clipped." : undefined;
}

function refusalOf(record: TapRecord, push: Float64Array, group: Pulse[], span: number[]): Refusal | undefined {
  const main = strongest(group);
  const others = group.filter(
    (each) => each !== main && each.size > BOUNCE * main.size && !isRinging(push, each, main),
  );
  if (others.length > 0) {
    const { size, at } = strongest(others);
    const when = `${significant((1000 * Math.abs(at - main.at)) / record.rate, 2)} ms ${at > main.at ? "later" : "earlier"}`;
    return {
      cause: "double",
      reason: `Double hit: another pulse, of ${Math.round((100 * size) / main.size)} %, comes ${when}. Let the hammer rebound freely.`,
    };
  }
  const clipping = clippingOf(record, push, main, span);
  if (clipping) {
    const wording = say`${clipping} Hit more gently, or choose a larger range.`;
    return { cause: "clipped", reason: textOf(wording), ...(hasQuantity(wording) && { wording }) };
  }
  if (push[0] > BOUNCE * main.size && span[0] === 0) {
    return { cause: "cut-off", reason: "The record starts within the pulse. Keep some time before the trigger." };
  }
  if (span[1] - main.to < Math.max(64, 4 * (main.to - main.from))) {
    return { cause: "cut-off", reason: "The record ends just after the pulse. Record for longer." };
  }
  return undefined;
}

/** The sample by which the responses have died away into their noise, with time to spare. */
function endOfRinging(responses: Float64Array[], from: number, to: number): number {
  const block = Math.max(32, Math.floor((to - from) / 64));
  const sizes = Array.from({ length: Math.floor((to - from) / block) }, (_, k) =>
    Math.hypot(...responses.map((values) => spreadOf(values, from + k * block, from + (k + 1) * block))),
  );
  const floor = Math.max(1.5 * median(sizes.slice(-Math.ceil(sizes.length / 4))), 1e-5 * Math.max(...sizes));
  const loudest = indexOfLargest(sizes);
  const loud = sizes.findIndex((_, k) => k >= loudest && sizes.slice(k, k + 3).every((size) => size <= floor));
  return loud < 0 ? to : Math.min(to, from + (2 * loud + 4) * block);
}

/** None, if no pulse stands out of the hammer's signal. */
export function findHits(record: TapRecord): Hit[] {
  const { name, rate, hammer, responses } = record;
  const { rest: level, sign, noise, peak } = restOf(hammer);
  if (!(peak > 12 * noise) || pulseShare(hammer) < 0.4) return [];
  const push = hammer.map((force) => sign * (force - level));
  const pulses = pulsesIn(push, Math.max(0.02 * peak, 6 * noise));
  const groups = groupPulses(record, pulses).filter((group) => {
    const { from, to } = strongest(group);
    return to - from < LONGEST_PULSE * rate;
  });
  // Where it is the hammer that is late, the response begins before the pulse.
  const leadOf = ({ from, to }: Pulse): number => Math.max(16, to - from, Math.round(LONGEST_DELAY * rate));
  const starts = groups.map(([first]) => Math.max(0, first.from - leadOf(first)));
  return groups.map((group, i) => {
    const main = strongest(group);
    const from = starts[i];
    const latest = Math.min(starts[i + 1] ?? hammer.length, from + Math.round(LONGEST_HIT * rate));
    const last = group.findLast(({ size }) => size > BOUNCE * main.size) ?? main;
    const pulseEnd = Math.min(latest, last.to + 4 * (main.to - main.from) + Math.round(0.002 * rate));
    const to = Math.max(pulseEnd, endOfRinging(responses, from, latest));
    let refusal = refusalOf(record, push, group, [from, to]);
    if (!refusal && [hammer, ...responses].some((values) => values.subarray(from, to).some(Number.isNaN))) {
      refusal = { cause: "lost-samples", reason: "Samples were lost during this hit." };
    }
    if (!refusal && i > 0 && ringingAt(record, main.from, from) > 0.15) {
      refusal = { cause: "still-ringing", reason: "The hit before was still ringing. Wait longer between hits." };
    }
    // A pulse's foot lies below the level at which it is found, and a signal that is early stirs before the pulse.
    const cut = (values: Float64Array, after: number): Float64Array => {
      const [low, high] = extremesOf(values.subarray(from, to));
      const stirs = values
        .subarray(from, main.from)
        .findIndex((value) => Math.abs(value - values[from]) > 0.05 * (high - low));
      const rest = (stirs < 0 ? main.from : from + stirs) - Math.ceil((main.to - main.from) / 2);
      const quiet = [
        values.subarray(i > 0 ? from : Math.max(0, from - 1000), Math.max(0, rest)),
        values.subarray(after, to),
      ];
      const offset = meanOf(known(Float64Array.from(quiet.flatMap((part) => [...part])))) || 0;
      return values.subarray(from, to).map((value) => value - offset);
    };
    return {
      ...{ name, rate, time: main.at / rate, peak: main.size, refusal },
      pulse: [main.from - from, main.to - from],
      hammered: pulseEnd - from,
      hammer: cut(hammer, pulseEnd),
      responses: responses.map((values) => cut(values, Math.round((from + to) / 2))),
    };
  });
}
