import { quantity, rounded, say } from "../../phrase.js";
import { extremesOf, meanOf } from "../../signal/statistics.js";
import { warning } from "../../warnings.js";
import { EXPONENTS } from "../choose-terms.js";
import { combine } from "../least-squares.js";
import type { Explanation } from "./declaration.js";

/** The cutting coefficients change with the speed. The refined ones hold at the runs' geometric mean. */
export const cuttingSpeed: Explanation = {
  title: "the cutting speed",
  whose: "material",
  decides: "Repeat one feed at another speed.",
  trials({ runs }) {
    const logs = runs.map(({ cut }) => Math.log(cut.rpm));
    const [[low, high], middle] = [extremesOf(logs), meanOf(logs)];
    if (high - low < 0.05) return [];
    return [
      {
        values: [0, 0, 0],
        units: (cutting, { cut }) =>
          cutting
            .units()
            .slice(0, 3)
            .map((unit) => combine([unit], [Math.log(cut.rpm) - middle])),
        holds: ([change], [Ktc]) => change / Ktc > EXPONENTS[0] && change / Ktc < EXPONENTS[1],
        spread: ([change], [Ktc]) => Math.abs(change / Ktc) * Math.max(high - middle, middle - low),
        warn({ values: [change], coefficients: [Ktc], evidence }) {
          const [slow, fast] = [low, high].map(
            (log) => say`${quantity(Ktc + change * (log - middle), "N/mm²")} at ${rounded(Math.exp(log), 5)} rpm`,
          );
          return [
            warning(
              "cutting-speed",
              say`The coefficients change with the speed: Ktc is ${slow}, and ${fast}. ${evidence}`,
            ),
          ];
        },
      },
    ];
  },
};
