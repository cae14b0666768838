import { AXIS_NAMES } from "../../model/axes.js";
import { rounded, say } from "../../phrase.js";
import { warning } from "../../warnings.js";
import { CAUTIOUS, soughtModes } from "../mode-search.js";
import type { Explanation, Finding } from "./declaration.js";

/** A blow doubles a mode's price, which a faint channel never earns. On few lines, it could mimic anything. */
const STRUCK = { ...CAUTIOUS, share: 0.1 };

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
      .flatMap((seeking) => soughtModes(now.problem, now, seeking, seeking === "struck" ? STRUCK : { reach: 3 }) ?? [])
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
