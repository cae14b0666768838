import { misscaledChannels } from "../../dynamics/dynamometer/compensation.js";
import type { Ringing } from "../../study.js";
import { type Warning, warning } from "../../warnings.js";
import { rounded } from "../../phrase.js";
import type { KnownRinging } from "../sensor.js";

/** Doubts about a compensation that was asked for. `withheld` says that no mode was sought, for a mistake in the study. */
export function checkCompensation(asked: Ringing, used: KnownRinging, withheld: boolean): Warning[] {
  if (withheld) {
    const message = "No ringing was fitted, because a mode would soak up the mistake in the study.";
    return [warning("no-mode", message, { cure: "Correct the study first." })];
  }
  if (!used) return [warning("no-mode", "No mode improves the fit, so no ringing was compensated.")];
  if (used.source !== "modes" || !Object.values(used.modes).some((mode) => mode?.blow)) return [];
  const message =
    "Each tooth was given a blow that the force law lacks, to explain how strongly the dynamometer rings. " +
    "That term is empirical: it describes these cuts on this rig, and it moves the coefficients of a waveform fit.";
  return [warning("blow", message)];
}

export function checkResponseScale(asked?: Ringing): Warning[] {
  return misscaledChannels(asked?.source === "response" ? asked.response : {}).map(
    ({ channel, hertz, gain, phase }) => {
      const start =
        Math.abs(gain - 1) > 0.2
          ? `a gain of ${rounded(gain)} at ${rounded(hertz)} Hz, not near 1`
          : `a phase of ${rounded(phase)}°, so its sign is wrong`;
      return warning("response-scale", `The frequency response of F${channel} starts with ${start}.`);
    },
  );
}
