import { type Warning, warning } from "../warnings.js";
import type { RunAnalysis } from "./run-analysis.js";
import { distance, meanOf, varianceOf } from "./statistics.js";
import { rippleShare, STEADY } from "./teeth.js";
import { type Phrase, quantity, type Quantity, say } from "../phrase.js";

const FEWEST_REVOLUTIONS = 8;
/** An induction spindle slips by up to about this share under load. */
const SPEED_TOLERANCE = 0.03;
/** As a share of the mean force. */
const DRIFT_TOLERANCE = 0.5;
const STEP_TOLERANCE = 0.1;
/** The RMS change from one sample to the next, over the RMS ripple. A sine of seven samples a period gives this. */
const SAMPLING_TOLERANCE = 0.87;

export function checkSpeed(run: RunAnalysis, nominal: number, hasTachometer: boolean): Warning[] {
  const { rpm, speedSource } = run;
  const warnings: Warning[] = [];
  if (hasTachometer && speedSource !== "tachometer") {
    warnings.push(warning("tachometer", "The tachometer gives no regular pulses during the cut, so it was not used."));
  }
  if (speedSource === "nominal") {
    warnings.push(
      warning(
        "no-ripple",
        "The force shows no ripple at the spindle's frequency, so nothing confirms the speed, or that this is a cut.",
      ),
    );
  } else if (Math.abs(rpm / nominal - 1) > SPEED_TOLERANCE) {
    warnings.push(
      warning(
        "speed",
        `The ${speedSource} put${speedSource === "forces" ? "" : "s"} the spindle at ${rpm.toFixed(0)} rpm, not the stated ${nominal} rpm.`,
        // Only teeth that show can be miscounted.
        rippleShare(run) < STEADY ? { cure: "Check the speed, the spindle override and the sample rate." } : {},
      ),
    );
  }
  return warnings;
}

/** Half as many will do where an entry was seen to settle and the revolutions' means agree within 1 %. */
export function checkRevolutionCount({ revolutions, entryTime, groups, mean }: RunAnalysis): Warning[] {
  const [whole, ...parts] = [{ mean }, ...groups].map((each) => each.mean.map((force) => force ?? 0));
  const confirmed = entryTime && parts.every((part) => distance(part, whole) < 0.01 * Math.hypot(...whole));
  if (revolutions >= FEWEST_REVOLUTIONS / (confirmed ? 2 : 1)) return [];
  return [
    warning(
      "few-revolutions",
      `Only ${revolutions} whole ${revolutions > 1 ? "revolutions were" : "revolution was"} averaged.`,
    ),
  ];
}

/** Compares the first and last eighth of the window, and each eighth between, with the whole. */
export function checkSteadiness({ groups, mean, cycle }: RunAnalysis, neverSteady = false): Warning[] {
  if (neverSteady) {
    const message = "The cut is never steady: the cutter begins to leave the work before it is fully engaged.";
    return [warning("short-cut", message)];
  }
  const whole = mean.map((value) => value ?? 0);
  const load = Math.hypot(...whole, ...cycle.map((axis) => (axis ? Math.sqrt(varianceOf(axis)) : 0)));
  const size = Math.ceil(groups.length / 8);
  let worst = 0;
  for (let first = 0; first + size <= groups.length; first++) {
    const part = groups.slice(first, first + size);
    const level = whole.map((_, axis) => meanOf(part.map((group) => group.mean[axis] ?? 0)));
    worst = Math.max(worst, distance(level, whole) / load);
  }
  if (!(worst > 0.15)) return [];
  return [
    warning(
      "unsteady",
      `The mean force strays by ${(100 * worst).toFixed(0)} % within the window, so the cut there is not steady.`,
    ),
  ];
}

/**
 * The zero is known only in air. The further it moves across the cut, the less a straight line is to be trusted, and
 * least of all where the air's own `drift`, in N/s, does not account for it.
 */
export function checkDrift({ zero, air, mean, window }: RunAnalysis, drift: number[]): Warning[] {
  if (air.length === 0) return [];
  const load = Math.hypot(...mean.map((force) => force ?? 0));
  const newtons = (force: number): Quantity => quantity(force, "N", 3, force.toFixed(1));
  const across = (moved: number): Phrase => say`${newtons(moved)} across a cut whose mean force is ${newtons(load)}`;
  if (air.length === 1) {
    const moved = Math.hypot(...drift) * Math.abs(meanOf(window) - meanOf(air[0]));
    const message = say`The zero drifts by some ${across(moved)}, and no air on the other side confirms it.`;
    return moved > STEP_TOLERANCE * load ? [warning("drift", message)] : [];
  }
  const [before, after] = zero.map(({ level }) => level.map((force) => force ?? 0));
  const moved = distance(before, after);
  if (moved > DRIFT_TOLERANCE * load)
    return [warning("drift", say`The zero moved by ${across(moved)}. It was taken to move evenly.`)];
  const drifted = before.map((level, axis) => level + drift[axis] * (zero[1].time - zero[0].time));
  if (Math.min(moved, distance(after, drifted)) <= Math.max(STEP_TOLERANCE * load, moved / 2)) return [];
  const message = say`The zero stepped by ${across(moved)}, as when coolant starts or stops with the cut. It was taken
    to move evenly.`;
  return [warning("zero-step", message)];
}

/** A pulse that falls between samples is caught in one revolution and missed in the next, and its mean is not sure. */
export function checkSampling({ cycle, rate, rpm, speedSource }: RunAnalysis): Warning[] {
  if (speedSource === "nominal") return [];
  let [change, ripple] = [0, 0];
  for (const axis of cycle.filter((each) => each !== null)) {
    const shift = Math.round((axis.length * rpm) / (60 * rate));
    change += meanOf(axis.map((force, i) => (axis[(i + shift) % axis.length] - force) ** 2));
    ripple += varianceOf(axis);
  }
  if (!(change > SAMPLING_TOLERANCE ** 2 * ripple)) return [];
  return [
    warning(
      "undersampled",
      `At ${Math.round(rate)} Hz, a tooth's force rises and falls within a few samples, so its peak and mean are not sure.`,
    ),
  ];
}
