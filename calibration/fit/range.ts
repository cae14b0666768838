import type { Cut, Tool } from "../model/tool-and-cut.js";
import { chipsOf, engage } from "../model/engagement.js";
import { engagedRadius } from "../model/profile.js";
import { fromTo, type Phrase, quantity, say, textOf } from "../phrase.js";
import type { CalibratedRange } from "./result.js";

type Conditions = Record<keyof CalibratedRange, number>;

/** How each condition is named, and how far past the range still counts as inside. */
const CONDITIONS: Record<keyof CalibratedRange, { label: string; unit: string; per?: string; slack: number }> = {
  feed: { label: "The feed", unit: "mm", per: " per tooth", slack: 0.01 },
  depth: { label: "The depth", unit: "mm", slack: 0.01 },
  immersion: { label: "The width over the diameter", unit: "", slack: 0.01 },
  cuttingSpeed: { label: "The cutting speed", unit: "m/min", slack: 0.1 },
  chipThickness: { label: "The thickest chip", unit: "mm", slack: 0.02 },
};
const KEYS = Object.keys(CONDITIONS) as (keyof CalibratedRange)[];

export function conditionsOf(tool: Tool, cut: Cut): Conditions {
  const engagement = engage(tool, cut);
  const { slices } = engagement;
  const chips = slices.map((slice) => chipsOf(engagement, slice).thickest);
  return {
    feed: cut.feed,
    chipThickness: Math.max(0, ...chips),
    depth: cut.depth,
    immersion: Math.min(1, (cut.width ?? cut.stepover ?? Infinity) / (2 * engagedRadius(tool, cut))),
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
export function rangeReasons(range: CalibratedRange, tool: Tool, cut: Cut): Phrase[] {
  const conditions = conditionsOf(tool, cut);
  const outside = KEYS.filter((key) => {
    const { slack } = CONDITIONS[key];
    return conditions[key] < range[key][0] * (1 - slack) || conditions[key] > range[key][1] * (1 + slack);
  });
  // The chip follows the feed, so it is news only when the feed is in range.
  return outside
    .filter((key) => key !== "chipThickness" || !outside.includes("feed"))
    .map((key) => {
      const { label, unit, per = "" } = CONDITIONS[key];
      const [own, low, high] = [conditions[key], ...range[key]].map((value) => quantity(value, unit));
      const side = conditions[key] < range[key][0] ? "below" : "above";
      return say`${label}, ${own}${per}, is ${side} the calibrated ${fromTo(low, high)}${per}.`;
    });
}

/** The same sentences as plain text. */
export function outOfRange(range: CalibratedRange, tool: Tool, cut: Cut): string[] {
  return rangeReasons(range, tool, cut).map((reason) => textOf(reason));
}
