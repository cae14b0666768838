// From the forces on the tool to what the channels read.
import type { Complex } from "../complex.js";
import { compensatedBand, compensationAt } from "../dynamics/dynamometer/compensation.js";
import { isCoupled, lastFrequency, responseAt, responseMatrix } from "../dynamics/dynamometer/response-table.js";
import { AXIS_NAMES, type AxesMapping, perAxis } from "../model/axes.js";
import { fluteAngles } from "../model/chip.js";
import { engagementAngles } from "../model/engagement.js";
import { modeResponse } from "../model/mode.js";
import { DEGREE } from "../model/profile.js";
import type { Cut, Tool } from "../model/tool-and-cut.js";
import type { Rotating } from "../signal/run-analysis.js";
import {
  advance,
  axisOf,
  type Harmonics,
  harmonicsFrom,
  highestOf,
  multiply,
  noHarmonics,
  placeOf,
  torquePlace,
} from "./harmonics.js";
import { combine, zeros } from "./least-squares.js";
import { isMeasured, type Measurement } from "./measurement.js";
import type { Calibration } from "./result.js";
import { spun } from "./rotation.js";

export type KnownRinging = Calibration["ringing"];

/** Measured over applied force. Its `values` are a block's, and stand for it while they are the same list. */
export interface Filter {
  values: number[];
  at(hertz: number): Complex;
  /** Seconds by which each channel is read after the one before it. */
  skew?: number;
}

export interface Sensor {
  mapping: AxesMapping;
  ringing: KnownRinging;
  rotating?: Rotating;
  /** What the amplifier and the converter do to the signal, one after the other. */
  filters?: Filter[];
}

/** The change to a reading that puts one more filter behind its sensor. */
export function filtering(sensor: Sensor, filter: Filter): { sensor: Sensor } {
  return { sensor: { ...sensor, filters: [...(sensor.filters ?? []), filter] } };
}

/** The model's axes as channels, or with `back` the channels as the model's axes. */
export function rearranged(forces: Harmonics, mapping: AxesMapping, back = false): Harmonics {
  const [moved, stride] = [zeros(forces.length), forces.length / 3];
  mapping.forEach(({ channel, sign }, axis) => {
    const [from, to] = back ? [channel * stride, axis * stride] : [axis * stride, channel * stride];
    for (let i = 0; i < stride; i++) moved[to + i] = sign * forces[from + i];
  });
  moved[1] = moved[stride + 1] = 0;
  moved[torquePlace(moved)] = forces[torquePlace(forces)];
  return moved;
}

/** A channel's response to its own force, if it has one. */
export function ringingOf(ringing: KnownRinging, channel: number): ((hertz: number) => Complex) | undefined {
  const mode = ringing?.source === "modes" ? ringing.modes[AXIS_NAMES[channel]] : undefined;
  if (mode) return (hertz) => modeResponse(mode, hertz);
  const table = ringing?.source === "response" ? ringing.response : {};
  return table[AXIS_NAMES[channel]] || isCoupled(table)
    ? (hertz) => responseAt(table, channel, channel, hertz)
    : undefined;
}

/** Each channel's factors on itself. If the channels are coupled, then those on the next one and on the one after. */
type Transfer = Harmonics[];

const [NOTHING, WHOLE]: Complex[] = [
  [0, 0],
  [1, 0],
];

/** The means pass as they are, and a channel that was not measured reads nothing. */
function transferFrom(
  run: Measurement,
  highest: number,
  count: number,
  at: (k: number, to: number, from: number) => Complex,
): Transfer {
  const measured = perAxis((channel) => isMeasured(run, channel));
  return Array.from({ length: count }, (_, onwards) =>
    harmonicsFrom(highest, (to, k) => {
      if (!measured[to]) return NOTHING;
      return k > 0 ? at(k, to, (to + onwards) % 3) : onwards ? NOTHING : WHOLE;
    }),
  );
}

function through(transfer: Transfer, channels: Harmonics): Harmonics {
  if (transfer.length === 1) return multiply(channels, transfer[0]);
  const parts = transfer.map((factors, onwards) => {
    const sources = zeros(channels.length);
    perAxis((to) => sources.set(axisOf(channels, (to + onwards) % 3), placeOf(sources, to)));
    return multiply(sources, factors);
  });
  return combine(parts, [1, 1, 1]);
}

/** A table is slow to look up, and is the same in every trial of a fit. */
const transfers = new WeakMap<object, WeakMap<Measurement, Transfer>>();

/** Of a coupled table, nothing is known past its last row. */
function ringingTransfer(run: Measurement, ringing: KnownRinging, highest: number): Transfer {
  const known = transfers.get(ringing ?? run) ?? new WeakMap<Measurement, Transfer>();
  const before = known.get(run);
  if (before && highestOf(before[0]) === highest) return before;
  const table = ringing?.source === "response" && isCoupled(ringing.response) ? ringing.response : undefined;
  const own = perAxis((channel) => ringingOf(ringing, channel));
  const matrices = Array.from({ length: table ? highest + 1 : 0 }, (_, k) => (k * run.rpm) / 60).map((hertz) =>
    table && hertz <= lastFrequency(table) ? responseMatrix(table, [0, 1, 2], hertz) : undefined,
  );
  const transfer = table
    ? transferFrom(run, highest, 3, (k, to, from) => matrices[k]?.[to][from] ?? NOTHING)
    : transferFrom(run, highest, 1, (k, to) => own[to]?.((k * run.rpm) / 60) ?? WHOLE);
  transfers.set(ringing ?? run, known.set(run, transfer));
  return transfer;
}

const filtered = new WeakMap<number[], Map<Measurement, Harmonics>>();

function factorsOf({ values, at, skew = 0 }: Filter, run: Measurement, highest: number): Harmonics {
  const known = filtered.get(values) ?? new Map<Measurement, Harmonics>();
  const before = known.get(run);
  if (before && highestOf(before) === highest) return before;
  const gains = Array.from({ length: highest + 1 }, (_, k) => at((k * run.rpm) / 60));
  const factors = harmonicsFrom(highest, (_, k) => gains[k]);
  for (const channel of skew ? [0, 2] : []) {
    factors.set(
      axisOf(advance(factors, ((channel - 1) * skew * Math.PI * run.rpm) / 30), channel),
      placeOf(factors, channel),
    );
  }
  filtered.set(values, known.set(run, factors));
  return factors;
}

/** Turns forces in the channels' axes into this run's readings. A rotating dynamometer responds in its own axes. */
export function responding(sensor: Sensor, run: Measurement, highest: number): (forces: Harmonics) => Harmonics {
  const { ringing, filters = [], rotating = run.analysis?.rotating } = sensor;
  const turns = rotating && highest > 0 && (ringing || filters.length > 0);
  const reach = turns ? highest + 1 : highest;
  const transfer = ringingTransfer(run, ringing, reach).map((factors) =>
    filters.reduce((product, filter) => multiply(product, factorsOf(filter, run, reach)), factors),
  );
  return (forces) => {
    const read = turns
      ? spun(
          through(transfer, spun(forces, rotating.sense, rotating.mounting, reach)),
          -rotating.sense,
          rotating.mounting,
          highest,
        )
      : through(transfer, forces);
    read[torquePlace(read)] = forces[torquePlace(forces)];
    return read;
  };
}

/** Once a revolution, every flute's blow of one N·s per mm² as its tip leaves the cut. It is the same on each axis. */
export function unitBlow(run: Measurement, tool: Tool, cut: Cut, highest: number): Harmonics {
  const exit = engagementAngles(tool, cut).exitAngle * DEGREE;
  const size = (Math.SQRT2 * cut.feed * cut.depth * run.rpm) / 60;
  const atZero = harmonicsFrom(highest, (_, k) => (k > 0 ? WHOLE : NOTHING));
  const blows = fluteAngles(tool).map((angle) => advance(atZero, -exit - angle));
  return combine(
    blows,
    blows.map(() => size),
  );
}

/** The blows of the modes that have any, in the channels' axes. They have no mean, so they leave every mean as it is. */
export function blowsOf(
  run: Measurement,
  tool: Tool,
  cut: Cut,
  ringing: KnownRinging,
  highest: number,
): Harmonics | undefined {
  if (ringing?.source !== "modes") return undefined;
  const blows = AXIS_NAMES.map((name) => ringing.modes[name]?.blow);
  if (!blows.some(Boolean)) return undefined;
  const [unit, struck] = [unitBlow(run, tool, cut, highest), noHarmonics(highest)];
  blows.forEach((blow, channel) => {
    if (blow)
      struck.set(
        combine([axisOf(advance(unit, -blow.angle * DEGREE), channel)], [blow.impulse]),
        placeOf(struck, channel),
      );
  });
  return struck;
}

/** Above its resonance a dynamometer passes mostly noise, so no harmonic is raised by more than this. */
const MOST_GAIN = 3;

/** The channels' readings with the ringing divided out. */
export function compensate(run: Measurement, readings: Harmonics, ringing: KnownRinging): Harmonics {
  const { sense, mounting = 0 } = run.analysis?.rotating ?? {};
  if (!sense) return divided(run, readings, ringing);
  const highest = highestOf(readings);
  return spun(divided(run, spun(readings, sense, mounting, highest + 1), ringing), -sense, mounting, highest);
}

function divided(run: Measurement, readings: Harmonics, ringing: KnownRinging): Harmonics {
  const highest = highestOf(readings);
  if (ringing?.source === "response" && isCoupled(ringing.response)) {
    const channels = [0, 1, 2].filter((channel) => isMeasured(run, channel));
    const band = compensatedBand(ringing.response);
    const matrices = Array.from({ length: highest + 1 }, (_, k) =>
      compensationAt(ringing.response, channels, (k * run.rpm) / 60, band),
    );
    const inverse = transferFrom(
      run,
      highest,
      3,
      (k, to, from) => matrices[k][channels.indexOf(to)]?.[channels.indexOf(from)] ?? NOTHING,
    );
    return through(inverse, readings);
  }
  const [transfer] = ringingTransfer(run, ringing, highest);
  const inverse = harmonicsFrom(highest, (channel, k) => {
    const [re, im] = transfer.subarray(placeOf(transfer, channel, k));
    const squared = Math.max(re * re + im * im, MOST_GAIN ** -2);
    return [re / squared, -im / squared];
  });
  return multiply(readings, inverse);
}
