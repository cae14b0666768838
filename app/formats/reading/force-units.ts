import { type Warning, warning } from "../../../calibration/warnings.js";
import type { ReadOptions } from "../../../calibration/read-options.js";
import { newtonsPer, voltsPer } from "../table/units.js";

/** Charge amplifiers and acquisition cards stay within ±10 V; this leaves room for overrange. */
const LARGEST_VOLTAGE = 15;

/** Newtons per unit of the file for the force along `axis` (0 to 2). A given scale takes the place of the unit. */
export function forceGain(axis: number, unit: string, scale: ReadOptions["scale"]): number {
  return (Array.isArray(scale) ? scale[axis] : scale) ?? newtonsPer(unit) ?? 1;
}

/**
 * Judges force columns that were given no scale, by their unit and the largest size of their values. Returns false
 * where they are not newtons.
 */
export function confirmNewtons(
  forces: { unit: string; peak: number }[],
  warn: (warning: Warning) => void,
  refuse: (obstacle: Warning) => void,
): boolean {
  const open = forces.filter(({ unit }) => newtonsPer(unit) === undefined);
  if (open.length === 0) return true;
  const peak = Math.max(...open.map((force) => force.peak));
  const unit = (open.find((force) => force.unit !== "" && !voltsPer(force.unit)) ?? open.find((force) => force.unit))
    ?.unit;
  if (unit === undefined) {
    if (peak > LARGEST_VOLTAGE) return true;
    const message = `The forces have no unit and stay within ±${Number(peak.toPrecision(3))}. They were taken as newtons.`;
    warn(warning("force-unit", message));
    return true;
  }
  if (peak * (voltsPer(unit) ?? 0) > LARGEST_VOLTAGE) {
    const message = `The file says ${unit}, but values up to ${Number(peak.toPrecision(3))} are no amplifier's voltage. They were taken as newtons.`;
    warn(
      warning("force-unit", message, {
        cure: "If they are not, give the scale in N per unit; a scale of 1 confirms it.",
      }),
    );
    return true;
  }
  refuse(
    warning("no-scale", `The forces are in ${unit}, not in newtons.`, {
      cure: `Give the scale in N per ${unit}; 1 if the values are newtons already.`,
    }),
  );
  return false;
}
