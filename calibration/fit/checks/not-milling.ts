import { perAxis } from "../../model/axes.js";
import { predictRevolution } from "../../model/forces.js";
import { rounded, say } from "../../phrase.js";
import { meanOf } from "../../signal/statistics.js";
import { rippleShare, STEADY } from "../../signal/teeth.js";
import type { Study } from "../../study.js";
import { type Warning, warning } from "../../warnings.js";
import { axisOf, highestOf } from "../harmonics.js";
import { lawOf, type Observation } from "../observation.js";
import { upTo } from "../problem.js";

/** The stated cut must pulse by this many times as much as a steady force may. */
const CLEARLY = 3;

/** A line at the teeth's frequency is theirs from this share of the mean force, or where it is most of the ripple. */
const TOOTH_LINE = 0.01;

/** Whether teeth still show behind a filter. A drill's lips do too, but push nowhere across its axis. */
function showsTeeth({ channels, mean, analysis }: Observation, flutes: number): boolean {
  const [x, y, z] = mean.map((force) => force ?? 0);
  if (!analysis || highestOf(channels) < flutes || Math.hypot(x, y) < STEADY * Math.abs(z)) return false;
  const parts = perAxis((axis) => axisOf(channels, axis).subarray(2 * flutes, 2 * flutes + 2));
  const line = Math.hypot(...parts.flatMap((part) => [...part])) / Math.hypot(x, y, z);
  return line > Math.min(TOOTH_LINE, Math.SQRT1_2 * rippleShare(analysis));
}

/** Turning and drilling give a steady force, where the teeth of a milling cutter come and go. */
export function checkMilling({ tool, fit = {} }: Study, runs: Observation[]): Warning[] {
  if (runs.some((run) => showsTeeth(run, tool.flutes))) return [];
  const law = lawOf([1, 0.4, 0.2, 0, 0, 0], { conventions: {} });
  const shares = runs.flatMap(({ analysis, cut }) => {
    // Flutes that overlap are steady too, but can still be counted.
    if (!analysis || rippleShare(analysis) > STEADY || analysis.warnings?.some(({ code }) => code === "flutes"))
      return [];
    const cycle = predictRevolution(tool, { ...cut, bending: undefined }, law).forces;
    const stated = rippleShare({ cycle, mean: [meanOf(cycle[0]), meanOf(cycle[1]), meanOf(cycle[2])] });
    return stated < CLEARLY * STEADY ? [] : [[rippleShare(analysis), stated]];
  });
  if (shares.length === 0 || shares.length < runs.filter(({ analysis }) => analysis).length) return [];
  const [measured, stated] = [0, 1].map((which) => rounded(100 * meanOf(shares.map((pair) => pair[which])), 2));
  const message = say`The force is steady, as in turning or drilling: it pulses by ${measured} % with the spindle, where this milling cut would by ${stated} %.`;
  // A low filter does this to milling too. It keeps the means, but leaves a waveform nothing to fit.
  return [warning("not-milling", message, fit.method === "waveform" || fit.runout ? { severity: "fault" } : {})];
}

/** The runs as the explanations should see them. The ripple of a steady force is no tooth's, so only its means count. */
export function withTellingShapes(runs: Observation[], found: Warning[]): Observation[] {
  if (!found.some(({ code }) => code === "not-milling")) return runs;
  return runs.map((run) => ({ ...run, cycle: null, channels: upTo(run.channels, 0) }));
}
