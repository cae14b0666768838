import { AXIS_NAMES } from "../../model/axes.js";
import { rounded, say } from "../../phrase.js";
import { warning } from "../../warnings.js";
import { soughtModes } from "../mode-search.js";
import type { Explanation, Finding } from "./declaration.js";

/** The axes that ring, named as the plots name them, each with its frequency. */
function resonances({ mapping, ringing }: Finding["reading"]["sensor"]): string[] {
  return mapping.flatMap(({ channel }, axis) => {
    const mode = ringing?.source === "modes" ? ringing.modes[AXIS_NAMES[channel]] : undefined;
    const name = `F${AXIS_NAMES[axis]}${axis === channel ? "" : ` (the dynamometer's ${AXIS_NAMES[channel]})`}`;
    return mode ? `${name} near ${rounded(10 * Math.round(mode.frequency / 10))} Hz` : [];
  });
}

export const ringing: Explanation = {
  title: "the dynamometer's ringing",
  whose: "rig",
  distorts: true,
  again: true,
  decides: "Tap the workpiece, which shows the dynamometer's own frequencies.",
  trials: (now) =>
    (now.hasShapes && !now.problem.unknowns.ringing ? (["plain", "by size", "struck"] as const) : [])
      // A blow doubles a mode's price, which a faint channel never earns.
      .flatMap(
        (seeking) => soughtModes(now.problem, now, seeking, { reach: 3, share: seeking === "struck" ? 0.1 : 0 }) ?? [],
      )
      .map((modes) => ({
        ...modes,
        warn: ({ reading, evidence }) => [
          warning(
            "ringing",
            say`A resonance distorts the cycle: ${resonances(reading.sensor).join(", ")}. It changes peaks and waveform fits, but no mean. ${evidence}`,
          ),
        ],
      })),
};
