import type { Complex } from "../../complex.js";
import { rounded, say } from "../../phrase.js";
import { warning } from "../../warnings.js";
import { filtering } from "../sensor.js";
import type { Explanation } from "./declaration.js";

/** What sampling does to every recording: a converter may average over a sample, and a cubic then joins the samples. */
export const converter: Explanation = {
  title: "the sampling",
  whose: "rig",
  assumed: true,
  decides: "Record at a higher sample rate.",
  trials: ({ hasShapes }) =>
    (hasShapes ? [0.5] : []).map((start) => ({
      // The square of the time that it averages over, in samples.
      values: [start],
      ranges: [[0, 1.2, 1]],
      read({ sensor }, values, { analysis }) {
        const at = (hertz: number): Complex => {
          const x = (Math.PI * hertz) / (analysis?.rate ?? Infinity);
          const sinc = x === 0 ? 1 : Math.sin(x) / x;
          return [sinc * sinc * sinc * (3 * sinc - 2 * Math.cos(x)) * Math.exp((-values[0] * x * x) / 6), 0];
        };
        return filtering(sensor, { values, at });
      },
      warn: () => [],
    })),
};

/** Most converters read their channels in turn, within one sample. */
export const skew: Explanation = {
  title: "channels that are read in turn",
  whose: "rig",
  decides: "Record at a higher sample rate.",
  trials: ({ hasShapes }) =>
    (hasShapes ? [0] : []).map((start) => ({
      values: [start],
      ranges: [[-0.5, 0.5, 0.25]],
      read: ({ sensor }, values, { analysis }) =>
        filtering(sensor, { values, at: () => [1, 0], skew: values[0] / (analysis?.rate ?? Infinity) }),
      warn: ({ values: [share], evidence }) => [
        warning(
          "channel-time",
          say`The converter seems to read its channels ${rounded(Math.abs(share), 2)} samples apart. ${evidence}`,
          {
            cure: "Record at a higher sample rate, or fit the mean forces.",
          },
        ),
      ],
    })),
};
