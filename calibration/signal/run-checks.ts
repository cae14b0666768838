import type { Warning } from "../warning.js";
import type { RunAnalysis } from "./run-analysis.js";
import { distance, meanOf, varianceOf } from "./statistics.js";

const FEWEST_REVOLUTIONS = 8;
/** An induction spindle slips by up to about this share under load. */
const SPEED_TOLERANCE = 0.03;

export function checkSpeed({ rpm, speedSource }: RunAnalysis, nominal: number, hasTachometer: boolean): Warning[] {
  const warnings: Warning[] = [];
  if (hasTachometer && speedSource !== "tachometer") {
    warnings.push({
      code: "tachometer",
      message: "The tachometer gives no regular pulses during the cut, so it was not used.",
      cure: "Check the sensor's gap and cable. It should give one pulse per revolution.",
    });
  }
  if (speedSource === "nominal") {
    warnings.push({
      code: "no-ripple",
      message: "The force shows no ripple at the spindle's frequency, so the nominal speed was taken on trust.",
      cure: "The mean force is still good. Check the speed and sample rate; for a waveform fit, use a narrower cut.",
    });
  } else if (Math.abs(rpm / nominal - 1) > SPEED_TOLERANCE) {
    warnings.push({
      code: "speed",
      message: `The ${speedSource} put${speedSource === "forces" ? "" : "s"} the spindle at ${rpm.toFixed(0)} rpm, not the stated ${nominal} rpm.`,
      cure: "Check the speed, the spindle override, the flute count and the sample rate. At another speed the feed per tooth differs too.",
    });
  }
  return warnings;
}

export function checkRevolutions({ revolutions }: RunAnalysis): Warning[] {
  if (revolutions >= FEWEST_REVOLUTIONS) return [];
  return [
    {
      code: "few-revolutions",
      message: `Only ${revolutions} whole ${revolutions > 1 ? "revolutions were" : "revolution was"} averaged.`,
      cure: `Record a longer cut or widen the window, to ${FEWEST_REVOLUTIONS} revolutions or more.`,
    },
  ];
}

/** Compares the first and last eighth of the window, and each eighth between, with the whole. */
export function checkSteadiness({ groups, mean, cycle }: RunAnalysis): Warning[] {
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
    {
      code: "unsteady",
      message: `The mean force strays by ${(100 * worst).toFixed(0)} % within the window, so the cut there is not steady.`,
      cure: "Move the window off the entry and exit, or record a longer cut.",
    },
  ];
}
