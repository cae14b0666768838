import type { Ringing } from "../../study.js";
import type { Warning } from "../../warnings.js";
import { rounded } from "../range.js";
import type { KnownRinging } from "../ringing.js";

/** Doubts about a compensation that was asked for. */
export function checkCompensation(asked: Ringing, used: KnownRinging): Warning[] {
  if (!used) {
    const cure = "Turn the compensation off, or give the natural frequency and damping from a tap test.";
    return [{ code: "no-mode", message: "No mode improves the fit, so no ringing was compensated.", cure }];
  }
  return Object.entries(asked.source === "response" ? asked.response : {}).flatMap(([channel, rows]) => {
    const [frequency, gain] = rows?.[0] ?? [0, 1];
    if (Math.abs(gain - 1) <= 0.2) return [];
    const message = `The frequency response of F${channel} starts with a gain of ${rounded(gain)} at ${rounded(frequency)} Hz, not near 1.`;
    return [
      {
        code: "response-scale",
        message,
        cure: "Give it as measured over applied force, from well below the resonance.",
      },
    ];
  });
}
