// A rotating dynamometer's forces are kept turned back, so that their means are those of a fixed one. But they are
// aligned and filtered in its own axes, where another phase also means another direction of the force.
import type { Rotating } from "../signal/run-analysis.js";
import { advance, axisOf, bestPhase, type Harmonics, highestOf, noHarmonics, placeOf, slopeOf } from "./harmonics.js";
import { combine } from "./least-squares.js";

/** With x and y turned anticlockwise by `angle` radians. */
function turned(harmonics: Harmonics, angle: number): Harmonics {
  const plane = [axisOf(harmonics, 0), axisOf(harmonics, 1)];
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  const result = combine([harmonics], [1]);
  result.set(combine(plane, [cos, -sin]));
  result.set(combine(plane, [sin, cos]), placeOf(result, 1));
  return result;
}

/** With x and y turned by `sense`·(θ + `angle`), up to this harmonic. Each one goes to its two neighbours. */
export function spun(harmonics: Harmonics, sense: number, angle: number, highest: number): Harmonics {
  const given = turned(harmonics, sense * angle);
  const [result, had] = [noHarmonics(highest), highestOf(harmonics)];
  /** Of the series that runs over negative harmonics too. */
  const part = (axis: number, k: number, imaginary: number): number =>
    Math.abs(k) > had
      ? 0
      : given[placeOf(given, axis, Math.abs(k)) + imaginary] *
        (k === 0 ? 1 - imaginary : (k < 0 && imaginary ? -1 : 1) * Math.SQRT1_2);
  for (let axis = 0; axis < 2; axis++) {
    // x·cos θ − y·sin θ, and y·cos θ + x·sin θ.
    const [other, sign] = [1 - axis, axis ? sense : -sense];
    for (let k = 0; k <= highest; k++) {
      const [at, half] = [placeOf(result, axis, k), k > 0 ? Math.SQRT1_2 : 0.5];
      result[at] =
        half * (part(axis, k - 1, 0) + part(axis, k + 1, 0) + sign * (part(other, k - 1, 1) - part(other, k + 1, 1)));
      result[at + 1] =
        half * (part(axis, k - 1, 1) + part(axis, k + 1, 1) - sign * (part(other, k - 1, 0) - part(other, k + 1, 0)));
    }
  }
  result.set(axisOf(given, 2).subarray(0, result.length / 3), placeOf(result, 2));
  return result;
}

/** A run's phase against the model, in radians. */
export function phaseOf(measured: Harmonics, model: Harmonics, rotating?: Rotating): number {
  if (!rotating) return bestPhase(measured, model);
  const { sense, turned: back, mounting } = rotating;
  const highest = highestOf(model);
  return bestPhase(spun(measured, sense, back, highest), spun(model, sense, mounting, highest));
}

/** The measurement with the model's angle, and so in the model's plane. Means alone stay as they were turned. */
export function aligned(measured: Harmonics, phase: number, rotating?: Rotating): Harmonics {
  const shifted = advance(measured, -phase);
  if (!rotating || highestOf(measured) === 0) return shifted;
  return turned(shifted, rotating.sense * (rotating.turned - phase - rotating.mounting));
}

/** What one radian more of the phase adds to the model. */
export function byPhase(model: Harmonics, rotating?: Rotating): Harmonics {
  if (!rotating || highestOf(model) === 0) return slopeOf(model);
  return combine(
    [slopeOf(model), turned(model, Math.PI / 2), turned(model, -Math.PI / 2)],
    [1, rotating.sense / 2, -rotating.sense / 2],
  );
}
