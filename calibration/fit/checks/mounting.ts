import { rounded, say } from "../../phrase.js";
import type { Study } from "../../study.js";
import { type Warning, warning } from "../../warnings.js";
import type { Calibration } from "../result.js";

/** The forces give the size of Ktc and Krc together, and the torque gives Ktc. Krc is what is left, so it feels the torque's scale. */
export function checkMounting(
  study: Study,
  { mounting, coefficients: { Ktc, Krc } }: Pick<Calibration, "mounting" | "coefficients">,
): Warning[] {
  if (mounting === undefined || study.mounting !== undefined || !Ktc || !Krc) return [];
  const message = say`The mounting angle was found from the torque. If the torque's scale is 1 % off against the forces', Krc is off by about ${rounded(Math.abs(Ktc / Krc), 2)} % of Ktc.`;
  return [warning("mounting", message)];
}
