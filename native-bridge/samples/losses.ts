// What the user is told about a counter or clock, and about lines that are lost, from a port or a file alike.
import { type Warning, warning } from "../../calibration/warnings.js";

/** Fewer lost samples than this may be a bad moment at the start. */
const FEWEST_LOST = 20;

export function isMostlyLost(lost: number, good: number): boolean {
  return lost >= FEWEST_LOST && lost > good;
}

export function restartWarning(place: string, from: number, to: number): Warning {
  const how = to < from ? "goes back" : "jumps too far to be a gap,";
  const message = `${place}: the count or time ${how} from ${from} to ${to}. One lost sample stands for the unknown time between.`;
  return warning("clock-restart", message);
}

export function wrapWarning(wrap: number): Warning {
  return warning("clock-wrap", `The counter or clock was taken to wrap round at ${wrap}, with no time lost there.`);
}
