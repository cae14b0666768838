import { AXIS_NAMES } from "../../model/axes.js";
import { COEFFICIENT_NAMES } from "../../model/force-law.js";
import { listed } from "../../verdict.js";
import { type Warning, warning } from "../../warnings.js";
import { isFitted } from "../observation.js";
import { rounded } from "../../phrase.js";
import type { Calibration } from "../result.js";

export type Result = Omit<Calibration, "warnings" | "verdict">;

/** Coefficients that the runs leave unknown, unbounded, or too loose to use. */
export function checkSeparation({ coefficients, intervals, runs, method }: Result): Warning[] {
  const warnings: Warning[] = [];
  const fitted = runs.filter(isFitted);
  const unknown = COEFFICIENT_NAMES.filter((name) => coefficients[name] === null);
  const unmeasured = AXIS_NAMES.filter((_, axis) => fitted.every(({ mean }) => mean[axis] === null));
  const more = "Add runs over a wider range of feeds, at least three to one";
  if (unknown.length > 0 && unmeasured.length > 0) {
    const message = `Without the force along ${listed(unmeasured)}, ${listed(unknown)} cannot be known.`;
    warnings.push(warning("missing-axis", message));
  } else if (unknown.length > 0) {
    warnings.push(warning("inseparable", `These runs cannot separate ${listed(unknown)}.`, { cure: `${more}.` }));
  }
  if (COEFFICIENT_NAMES.some((name) => coefficients[name] !== null && !intervals[name])) {
    const message = "The runs are only just enough for the coefficients, so nothing shows how far to trust them.";
    warnings.push(warning("too-few-runs", message));
  }
  const halves = (["Ktc", "Krc", "Kac"] as const).map((name) => {
    const [low, high] = intervals[name] ?? [0, 0];
    return { name, half: (high - low) / 2 };
  });
  const loose = halves.filter(
    ({ half }) => half > 0.5 * Math.hypot(coefficients.Ktc ?? 0, coefficients.Krc ?? 0, coefficients.Kac ?? 0),
  );
  if (loose.length > 0) {
    const doubts = listed(loose.map(({ name, half }) => `±${rounded(half)} N/mm² in ${name}`));
    const message = `These runs hardly separate the cutting from the edge coefficients: the doubt is ${doubts}.`;
    warnings.push(
      warning("inseparable", message, { cure: `${more}${method === "mean" ? ", or fit the waveform" : ""}.` }),
    );
  }
  return warnings;
}
