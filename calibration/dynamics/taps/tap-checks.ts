// Whether a fitted response can be that of a tool's tip, and if not, what is wrong with it.
import { plus, squaredSize } from "../../complex.js";
import { InputError } from "../../input-error.js";
import { countBelow, significant, sum } from "../../numbers.js";
import { type Warning, warning } from "../../warnings.js";
import type { ToolMode } from "../tool-tip.js";
import { findDelayedModes } from "./delay.js";
import { isDirect, pruned } from "./find-modes.js";
import { errorOf, halfWidthOf, type Line, type ModalModel, MOST_MISFIT } from "./modal-model.js";
import type { Receptance } from "./tool-response.js";

/** RMS, over the response. Careful hits differ by a few per cent. */
const MOST_SPREAD = 0.15;
/** N/µm. The main mode of a real tool lies within the inner pair; outside the outer pair, the unit is wrong. */
const STIFFNESS = { least: 0.002, low: 0.1, high: 1000, most: 20_000 };

/** The share of the resonances' motion that goes against the blow. */
function reversedShare({ poles, sizes }: ModalModel): number {
  const peaks = poles.map(({ damping }, m) => sizes[m] / damping);
  return (
    peaks.reduce((sum, peak) => sum + Math.max(0, -peak), 0) / peaks.reduce((sum, peak) => sum + Math.abs(peak), 0)
  );
}

/**
 * The model of a response that was measured where the hammer hit, or else nothing. A weak mode that moves against the blow
 * is a patch on the others, unless the fit falls apart without it.
 */
export function directModel(model: ModalModel, lines: Line[]): ModalModel | undefined {
  if (reversedShare(model) > 0.15) return undefined;
  const direct = pruned(model, lines, isDirect);
  return errorOf(direct, lines) > Math.max(MOST_MISFIT, 1.5 * errorOf(model, lines)) ? undefined : direct;
}

/** For a response that is not direct. Its sign is blamed only if the other sign makes it a direct one that fits. */
export function checkSign(model: ModalModel, lines: Line[], isFlipped?: boolean): void {
  const flipped = lines.map((line) => ({ ...line, re: -line.re, im: -line.im }));
  const cured = directModel({ ...model, sizes: model.sizes.map((size) => -size) }, flipped);
  if (!cured || errorOf(cured, flipped) > MOST_MISFIT) return;
  throw new InputError(
    "The response has the wrong sign: the tool seems to move against the blow. " +
      (isFlipped
        ? "It was right before it was flipped, so do not flip it."
        : "A sensor that faces the hammer does that. Flip the sign (--flip on the command line)."),
  );
}

/** Some analysers count a lag as positive, which mirrors the imaginary part. No modes fit that. */
export function checkPhase(model: ModalModel, lines: Line[]): void {
  if (errorOf(model, lines) <= MOST_MISFIT) return;
  const mirrored = lines.map((line) => ({ ...line, im: -line.im }));
  const error = errorOf(findDelayedModes(mirrored, model.decay), mirrored);
  if (error > Math.min(MOST_MISFIT, errorOf(model, lines) / 2)) return;
  throw new InputError(
    "The response's phase has the wrong sign: the tool seems to move before the blow. Reverse the sign of the phase, " +
      "or of the imaginary part, so that a lag is negative.",
  );
}

export function checkUnit(main: ToolMode): Warning[] {
  const { stiffness, frequency } = main;
  const said = `The main mode, at ${Math.round(frequency)} Hz, has a stiffness of ${significant(stiffness, 3)} N/µm`;
  if (stiffness < STIFFNESS.least || stiffness > STIFFNESS.most) {
    throw new InputError(
      `${said}, which no tool has. The unit of the response is wrong, or it is an acceleration that was read as a displacement, ` +
        "or the reverse. State its unit, such as m/N, µm/N or g/N for a response, and g or m/s² for hits.",
    );
  }
  const isUsual = stiffness >= STIFFNESS.low && stiffness <= STIFFNESS.high;
  return isUsual ? [] : [warning("tap-unit", `${said}, which is unusual for a tool. Its unit may be wrong.`)];
}

/** Hits along two directions, or with a loose sensor, average to a response that is neither's. */
export function checkAgreement({ frequencies, singles, decay }: Receptance, main: ToolMode): Warning[] {
  const [from, to] = [-1, 1].map((side) => countBelow(frequencies, main.frequency + side * halfWidthOf(main, decay)));
  const near = singles.map((single) => single().slice(Math.max(0, from - 1), to + 1));
  const shared = sum(near[0].map((_, k) => squaredSize(near.map((single) => single[k]).reduce(plus)))) / near.length;
  const all = sum(near.flat().map(squaredSize));
  const spread = Math.sqrt(1 - shared / all);
  const message = `At the main mode the hits differ from their average by ${Math.round(100 * spread)} %.`;
  return spread > MOST_SPREAD ? [warning("hits-disagree", message)] : [];
}
