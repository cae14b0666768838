import { type Complex, scaled } from "../complex.js";
import { compensatedBand, compensationAt } from "../dynamics/dynamometer/compensation.js";
import {
  isCoupled,
  lastFrequency,
  responseAt,
  responseMatrix,
  type ResponseTable,
} from "../dynamics/dynamometer/response-table.js";
import type { Cut, Tool } from "../model/tool-and-cut.js";
import { AXIS_NAMES, perAxis } from "../model/axes.js";
import { fluteAngles } from "../model/chip.js";
import { engagementAngles } from "../model/engagement.js";
import { DEGREE } from "../model/profile.js";
import { sum } from "../numbers.js";
import type { Mode } from "../study.js";
import { axisOf, multiply, noHarmonics, placeOf, type Harmonics } from "./harmonics.js";
import { combine } from "./least-squares.js";
import type { Measurement } from "./measurement.js";
import type { Calibration } from "./result.js";

export type KnownRinging = Calibration["ringing"];

/** Hz. Even under a heavy workpiece, no dynamometer rings slower. */
export const LOWEST_MODE = 250;
/** With less damping, a fitted mode could be tuned to one harmonic and predict nothing. With more, it is no resonance. */
export const MODE_DAMPING = [0.01, 0.25];

/** Measured over applied force at `frequency` (Hz), for a dynamometer with one mode. */
export function modeResponse({ frequency: natural, damping }: Mode, frequency: number): Complex {
  const ratio = frequency / natural;
  const stiff = 1 - ratio * ratio;
  const damped = 2 * damping * ratio;
  const squared = stiff * stiff + damped * damped;
  return [stiff / squared, -damped / squared];
}

/** The response of the channel behind one of the model's axes, if it has one. */
export function responseOf(
  run: Measurement,
  axis: number,
  ringing: KnownRinging,
): ((hertz: number) => Complex) | undefined {
  const channel = AXIS_NAMES[run.mapping[axis].channel];
  const mode = ringing?.source === "modes" ? ringing.modes[channel] : undefined;
  if (mode) return (frequency) => modeResponse(mode, frequency);
  const table = ringing?.source === "response" ? ringing.response : {};
  const own = run.mapping[axis].channel;
  return table[channel] || isCoupled(table) ? (frequency) => responseAt(table, own, own, frequency) : undefined;
}

const coupledTable = (ringing: KnownRinging): ResponseTable | undefined =>
  ringing?.source === "response" && isCoupled(ringing.response) ? ringing.response : undefined;

/** For each of the model's axes, its factor on each axis. */
type Coupling = Harmonics[];

/** A matrix in the dynamometer's axes at each harmonic, turned into the model's. The means pass as they are. */
function couplingOf(run: Measurement, matrixAt: (hertz: number) => Complex[][] | undefined): Coupling {
  const coupling = perAxis(noHarmonics);
  for (let k = 0; k <= run.highestHarmonic; k++) {
    const matrix = k > 0 ? matrixAt((k * run.rpm) / 60) : undefined;
    run.mapping.forEach((to, axis) => {
      if (run.mean[axis] === null) return;
      if (k === 0) coupling[axis][placeOf(axis, 0)] = 1;
      if (!matrix) return;
      run.mapping.forEach((from, source) =>
        coupling[source].set(scaled(matrix[to.channel][from.channel], to.sign * from.sign), placeOf(axis, k)),
      );
    });
  }
  return coupling;
}

function couple(forces: Harmonics, coupling: Coupling): Harmonics {
  const parts = coupling.map((factors, source) => {
    const everywhere = noHarmonics();
    perAxis((axis) => everywhere.set(axisOf(forces, source), placeOf(axis, 0)));
    return multiply(everywhere, factors);
  });
  return combine(parts, [1, 1, 1]);
}

const couplings = new WeakMap<Measurement, { table: ResponseTable; coupling: Coupling }>();

/** Turns true forces into this run's measurement. Of a coupled table, nothing is known past its last row. */
export function showing(run: Measurement, ringing: KnownRinging): (forces: Harmonics) => Harmonics {
  const table = coupledTable(ringing);
  if (!table) {
    const transfer = transferOf(run, ringing);
    return (forces) => multiply(forces, transfer);
  }
  let known = couplings.get(run);
  if (known?.table !== table) {
    const last = lastFrequency(table);
    const coupling = couplingOf(run, (hertz) => (hertz <= last ? responseMatrix(table, [0, 1, 2], hertz) : undefined));
    couplings.set(run, (known = { table, coupling }));
  }
  const { coupling } = known;
  return (forces) => couple(forces, coupling);
}

/** Each axis's own factor: 1 for the mean, 0 for whatever was not measured. */
function transferOf(run: Measurement, ringing: KnownRinging): Harmonics {
  const transfer = noHarmonics();
  perAxis((axis) => {
    if (run.mean[axis] === null) return;
    const response = responseOf(run, axis, ringing);
    for (let k = 0; k <= run.highestHarmonic; k++) {
      if (response && k > 0) transfer.set(response((k * run.rpm) / 60), placeOf(axis, k));
      else transfer[placeOf(axis, k)] = 1;
    }
  });
  return transfer;
}

/** Once a revolution, every flute's blow of one N·s per mm² as its tip leaves the cut: harmonic k is unitBlow(k). */
export function unitBlow(run: Measurement, tool: Tool, cut: Cut): (harmonic: number) => Complex {
  const exit = engagementAngles(tool, cut).exitAngle * DEGREE;
  const angles = fluteAngles(tool).map((angle) => exit + angle);
  const size = (Math.SQRT2 * cut.feed * cut.depth * run.rpm) / 60;
  return (k) => [size * sum(angles.map((at) => Math.cos(k * at))), -size * sum(angles.map((at) => Math.sin(k * at)))];
}

/** The blows of the modes that have any, as true forces. They have no mean, so they leave every mean as it is. */
export function blowsOf(run: Measurement, tool: Tool, cut: Cut, ringing: KnownRinging): Harmonics {
  const blows = noHarmonics();
  run.mapping.forEach(({ channel, sign }, axis) => {
    const blow = ringing?.source === "modes" ? ringing.modes[AXIS_NAMES[channel]]?.blow : undefined;
    if (!blow) return;
    const unit = unitBlow(run, tool, cut);
    for (let k = 1; k <= run.highestHarmonic; k++) {
      const [re, im] = unit(k);
      const [cos, sin] = [Math.cos, Math.sin].map((part) => sign * blow.impulse * part(k * blow.angle * DEGREE));
      blows.set([re * cos + im * sin, im * cos - re * sin], placeOf(axis, k));
    }
  });
  return blows;
}

/** Above its resonance a dynamometer passes mostly noise, so no harmonic is raised by more than this. */
const MOST_GAIN = 3;

/** The measurement with the ringing divided out. */
export function compensate(run: Measurement, measured: Harmonics, ringing: KnownRinging): Harmonics {
  const table = coupledTable(ringing);
  if (table) {
    const channels = run.mapping.flatMap(({ channel }, axis) => (run.mean[axis] === null ? [] : channel));
    const matrixAt = (hertz: number): Complex[][] => {
      const part = compensationAt(table, channels, hertz, compensatedBand(table));
      return perAxis((to) =>
        perAxis((from): Complex => part[channels.indexOf(to)]?.[channels.indexOf(from)] ?? [0, 0]),
      );
    };
    return couple(measured, couplingOf(run, matrixAt));
  }
  const transfer = transferOf(run, ringing);
  const inverse = noHarmonics();
  for (let i = 0; i < inverse.length; i += 2) {
    const squared = Math.max(transfer[i] ** 2 + transfer[i + 1] ** 2, MOST_GAIN ** -2);
    inverse[i] = transfer[i] / squared;
    inverse[i + 1] = -transfer[i + 1] / squared;
  }
  return multiply(measured, inverse);
}
