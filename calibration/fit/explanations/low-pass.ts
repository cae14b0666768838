import { type Complex, times } from "../../complex.js";
import { modeResponse } from "../../model/mode.js";
import { rounded, say } from "../../phrase.js";
import { warning } from "../../warnings.js";
import { filtering } from "../sensor.js";
import type { Explanation, Trial } from "./declaration.js";

/**
 * One or two sections of the second order. Their damping is Butterworth's times a factor, which also comes close to
 * Bessel's filter and to one of the first order.
 */
const SECTIONS = [[Math.SQRT1_2], [0.383, 0.924]];

/** An amplifier's filter, the same on every channel. */
export const lowPass: Explanation = {
  title: "a low-pass filter",
  whose: "rig",
  distorts: true,
  decides: "Look at the amplifier's low-pass filter, and record one cut with it off.",
  trials({ runs, tool, hasShapes }) {
    const toothRate = (runs[0].rpm * tool.flutes) / 60;
    const trial = (sections: number[], start: number): Trial => ({
      values: [Math.log(start * toothRate), 0],
      ranges: [
        [Math.log(toothRate / 20), Math.log(50 * toothRate), 0.4],
        [-0.3, 2, 0.4],
      ],
      read({ sensor }, values) {
        const [cutoff, softer] = values;
        const poles = sections.map((damping) => ({ frequency: Math.exp(cutoff), damping: damping * Math.exp(softer) }));
        const at = (hertz: number): Complex =>
          poles.reduce((gain, pole) => times(gain, modeResponse(pole, hertz)), [1, 0] as Complex);
        return filtering(sensor, { values, at });
      },
      warn({ values: [cutoff, softer], evidence }) {
        // A heavily damped section cuts off far below its natural frequency.
        const hertz = Math.exp(cutoff) / Math.max(1, Math.SQRT2 * Math.exp(softer) - Math.SQRT2 + 1);
        return [
          warning(
            "low-pass",
            say`The forces are rounded, as by a low-pass filter near ${rounded(hertz, 2)} Hz. That changes peaks and waveform fits, but no mean. ${evidence}`,
          ),
        ];
      },
    });
    return hasShapes
      ? SECTIONS.flatMap((sections) => [0.25, 0.5, 1, 2, 4, 9].map((start) => trial(sections, start)))
      : [];
  },
};
