import type { NotedCut } from "../../calibration/model/noted-cut.js";

type Quantity = "rpm" | "feed" | "tableFeed" | "depth" | "width";

/** `0p05` is how a decimal mark survives in a file name. `005` could be anything, and is passed over. */
const NUMBER = String.raw`((?:0|[1-9]\d*)(?:[.,p]\d+)?)(?!\d)`;
const labelled = (labels: string): RegExp =>
  new RegExp(`(?:(?<![a-z])|(?<=\\d(?:mm|rpm)))(?:${labels})[-_= ]?${NUMBER}([uµ]m)?`);
const PATTERNS: [Quantity, RegExp][] = [
  ["rpm", labelled("n|s|rpm")],
  ["feed", labelled("fz|ft|fpt")],
  ["tableFeed", labelled("vf|f|feed")],
  ["depth", labelled("ap|depth|doc")],
  ["width", labelled("ae|width|woc")],
];
/** In a name, a lower `n` or `s` is more likely the number of a test or a sample. */
const SLOWEST_RPM = 50;

/** What a name such as `n6000f300ap3ae25` or `8000rpm_fz0p05_down` says of the cut. */
export function cutFromName(name: string): NotedCut {
  const text = name.toLowerCase();
  const cut: NotedCut = {};
  for (const [quantity, pattern] of PATTERNS) {
    const match = (quantity === "rpm" && /(?<![\d.,a-z])([1-9]\d*)[-_ ]?rpm/.exec(text)) || pattern.exec(text);
    const value = Number(match?.[1].replace(/[,p]/, ".")) / (match?.[2] ? 1000 : 1);
    if (!(value > 0) || (quantity === "rpm" && value < SLOWEST_RPM)) continue;
    // A bare f is the machine's F word, unless it is far too small for mm/min.
    if (quantity === "tableFeed" && value < 1) cut.feed ??= value;
    else if (quantity !== "tableFeed" || value >= 10) cut[quantity] = value;
  }
  const direction = /(?<![a-z])(?:(up|conventional)|down|climb)(?:milling)?(?![a-z])/.exec(text);
  if (direction) cut.direction = direction[1] ? "up" : "down";
  return cut;
}
