import type { Ringing } from "../../study.js";
import { type Warning, warning } from "../../warnings.js";
import { rounded } from "../range.js";
import type { KnownRinging } from "../ringing.js";

/** Doubts about a compensation that was asked for. */
export function checkCompensation(asked: Ringing, used: KnownRinging): Warning[] {
  if (!used) {
    return [warning("no-mode", "No mode improves the fit, so no ringing was compensated.")];
  }
  return Object.entries(asked.source === "response" ? asked.response : {}).flatMap(([channel, rows]) => {
    const [frequency, gain] = rows?.[0] ?? [0, 1];
    if (Math.abs(gain - 1) <= 0.2) return [];
    const message = `The frequency response of F${channel} starts with a gain of ${rounded(gain)} at ${rounded(frequency)} Hz, not near 1.`;
    return [warning("response-scale", message)];
  });
}
