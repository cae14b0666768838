import type { Cut, Tool } from "../model/tool-and-cut.js";
import { AXIS_NAMES, perAxis } from "../model/axes.js";
import { fluteAngles } from "../model/chip.js";
import { engagementAngles } from "../model/engagement.js";
import { DEGREE } from "../model/profile.js";
import type { FrequencyResponse, Mode } from "../study.js";
import { multiply, noHarmonics, placeOf, type Harmonics } from "./harmonics.js";
import { sum } from "./least-squares.js";
import type { Measurement } from "./measurement.js";
import type { Calibration } from "./result.js";

export type KnownRinging = Calibration["ringing"];

/** Hz. Even under a heavy workpiece, no dynamometer rings slower. */
export const LOWEST_MODE = 250;
/** With less damping, a fitted mode could be tuned to one harmonic and predict nothing. With more, it is no resonance. */
export const MODE_DAMPING = [0.01, 0.25];

export type Complex = [re: number, im: number];

/** Measured over applied force at `frequency` (Hz), for a dynamometer with one mode. */
export function modeResponse({ frequency: natural, damping }: Mode, frequency: number): Complex {
  const ratio = frequency / natural;
  const stiff = 1 - ratio * ratio;
  const damped = 2 * damping * ratio;
  const squared = stiff * stiff + damped * damped;
  return [stiff / squared, -damped / squared];
}

/** Gain and phase run straight from row to row, from a true reading at 0 Hz. Past the last row they hold. */
function tableResponse(rows: FrequencyResponse, frequency: number): Complex {
  const next = rows.findIndex((row) => row[0] >= frequency);
  const to = rows.at(next) ?? rows[0];
  const from = next < 0 ? to : (rows[next - 1] ?? [0, 1, 0]);
  const share = next < 0 ? 0 : (frequency - from[0]) / (to[0] - from[0]);
  const gain = from[1] + share * (to[1] - from[1]);
  // Analysers wrap the phase at ±180°, so it goes the short way round.
  const turn = to[2] - from[2];
  const phase = (from[2] + share * (turn - 360 * Math.round(turn / 360))) * DEGREE;
  return [gain * Math.cos(phase), gain * Math.sin(phase)];
}

/** The response of the channel behind one of the model's axes, if it has one. */
export function responseOf(
  run: Measurement,
  axis: number,
  ringing: KnownRinging,
): ((hertz: number) => Complex) | undefined {
  const channel = AXIS_NAMES[run.mapping[axis].channel];
  const mode = ringing?.source === "modes" ? ringing.modes[channel] : undefined;
  const table = ringing?.source === "response" ? ringing.response[channel] : undefined;
  if (mode) return (frequency) => modeResponse(mode, frequency);
  return table && ((frequency) => tableResponse(table, frequency));
}

/** What turns true forces into this run's measurement: 1 for the mean, 0 for whatever was not measured. */
export function transferOf(run: Measurement, ringing: KnownRinging): Harmonics {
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
export function compensate(measured: Harmonics, transfer: Harmonics): Harmonics {
  const inverse = noHarmonics();
  for (let i = 0; i < inverse.length; i += 2) {
    const squared = Math.max(transfer[i] ** 2 + transfer[i + 1] ** 2, MOST_GAIN ** -2);
    inverse[i] = transfer[i] / squared;
    inverse[i + 1] = -transfer[i + 1] / squared;
  }
  return multiply(measured, inverse);
}
