import type { Cut, Tool } from "../model/tool-and-cut.js";
import { sliceCutter } from "../model/engagement.js";
import { engagedRadius } from "../model/profile.js";
import { rounded } from "../phrase.js";
import type { CalibratedRange } from "./result.js";

type Conditions = Record<keyof CalibratedRange, number>;

/** How each condition is named, and how far past the range still counts as inside. */
const CONDITIONS: Record<keyof CalibratedRange, { label: string; unit: string; slack: number }> = {
  feed: { label: "The feed", unit: " mm per tooth", slack: 0.01 },
  depth: { label: "The depth", unit: " mm", slack: 0.01 },
  immersion: { label: "The width over the diameter", unit: "", slack: 0.01 },
  cuttingSpeed: { label: "The cutting speed", unit: " m/min", slack: 0.1 },
  chipThickness: { label: "The thickest chip", unit: " mm", slack: 0.02 },
};
const KEYS = Object.keys(CONDITIONS) as (keyof CalibratedRange)[];

export function conditionsOf(tool: Tool, cut: Cut): Conditions {
  const slices = sliceCutter(tool, cut);
  const chips = slices.map(({ entryAngle, exitAngle, sinKappa }) => {
    const thickestAt = Math.max(entryAngle, Math.min(exitAngle, Math.PI / 2));
    return cut.feed * Math.sin(thickestAt) * sinKappa;
  });
  return {
    feed: cut.feed,
    chipThickness: Math.max(0, ...chips),
    depth: cut.depth,
    immersion: Math.min(1, (cut.width ?? Infinity) / (2 * engagedRadius(tool, cut))),
    cuttingSpeed: Math.max(0, ...slices.map(({ element }) => element.speed)),
  };
}

export function rangeOf(tool: Tool, cuts: Cut[]): CalibratedRange {
  const all = cuts.map((cut) => conditionsOf(tool, cut));
  const span = (key: keyof CalibratedRange): [number, number] => {
    const values = all.map((conditions) => conditions[key]);
    return [Math.min(...values), Math.max(...values)];
  };
  return Object.fromEntries(KEYS.map((key) => [key, span(key)])) as Record<keyof CalibratedRange, [number, number]>;
}

/** One sentence for each condition of a cut that lies outside the calibrated range. */
export function outOfRange(range: CalibratedRange, tool: Tool, cut: Cut): string[] {
  const conditions = conditionsOf(tool, cut);
  const outside = KEYS.filter((key) => {
    const { slack } = CONDITIONS[key];
    return conditions[key] < range[key][0] * (1 - slack) || conditions[key] > range[key][1] * (1 + slack);
  });
  // The chip follows the feed, so it is news only when the feed is in range.
  return outside
    .filter((key) => key !== "chipThickness" || !outside.includes("feed"))
    .map((key) => {
      const { label, unit } = CONDITIONS[key];
      const calibrated = [...new Set(range[key].map((value) => rounded(value)))].join(" to ");
      const side = conditions[key] < range[key][0] ? "below" : "above";
      return `${label}, ${rounded(conditions[key])}${unit}, is ${side} the calibrated ${calibrated}${unit}.`;
    });
}
