import type { NotedCut } from "../../calibration/model/noted-cut.js";
import { withoutRoundingNoise } from "./numbers.js";

type Quantity = "rpm" | "feed" | "tableFeed" | "depth" | "width";

const INCH = 25.4;
const LENGTHS = {
  ...{ mm: 1, um: 1e-3, µm: 1e-3, μm: 1e-3, cm: 10 },
  ...{ inches: INCH, inch: INCH, in: INCH, '"': INCH, thou: INCH / 1000, mils: INCH / 1000, mil: INCH / 1000 },
};
const PER_MINUTE = { mmpm: 1, mmmin: 1, mmpmin: 1, mmpermin: 1, ipm: INCH, inmin: INCH, inpermin: INCH };
/** Each quantity's labels, and what each of its units is worth in mm and minutes. */
const QUANTITIES: [Quantity, string, Record<string, number>][] = [
  ["rpm", "n|s|rpm", { rpm: 1, krpm: 1000, k: 1000 }],
  ["feed", "fz|ft|fpt", { ...LENGTHS, mmpt: 1, ipt: INCH }],
  ["tableFeed", "vf|f|feed", { ...PER_MINUTE, ...LENGTHS }],
  ["depth", "ap|depth|doc", LENGTHS],
  ["width", "ae|width|woc", LENGTHS],
];
/** `0p05` is how a decimal mark survives in a file name. `005` could be anything, and is passed over. */
const NUMBER = String.raw`((?:0|[1-9]\d*)(?:[.,p]\d+)?(?:e[-+]?\d+)?)`;
/** What may follow a number and its unit: the next label, a word for the cut, or nothing that sticks. */
const END = String.raw`(?=$|(?![ep]\d|in\d)[a-z]{1,5}\d|up|down|climb|conventional|slot|dry|wet|(?:ap|ae|fz?)[-_= ]\d|[^\p{L}\d%"/.,]|[.,](?!\d))`;
/** After a break these may still be a unit: one that we do not convert, or the word "in". */
const OTHER_UNIT = /^[-_ ](in|ipr|sfm|pct|percent|(per[-_ ]?)?(rev|s|sec))(?![a-z\d]|[-_= ]\d{3})/;
const IN_INCHES = /\d(in|thou|mils?|")(?![a-z]{3})|(?<![a-z])(inch|imperial|ip[mtr](?![a-z])|sfm)/;
/** In a name, a lower `n` or `s` is more likely the number of a test or a sample. */
const SLOWEST_RPM = 50;
/** Beyond every cut, as when `ap3e25` is no exponent. */
const LARGEST = 1e6;

/** In mm and minutes; NaN where the name has no such number, or leaves its unit in doubt. */
function valueIn(text: string, quantity: Quantity, labels: string, factors: Record<string, number>): number {
  const units = Object.keys(factors).sort((a, b) => b.length - a.length);
  const unit = `(?:(?:[-_ ](?!in(?![a-z])|k(?!rpm)|rpm\\d))?(${units.join("|")}))`;
  const unlabelled = (suffix: string): string => String.raw`(?<![\d.,a-z]|\de[-+])${NUMBER}[-_ ]?(${suffix})`;
  const patterns = [String.raw`(?:(?<![a-z])|(?<=\d(?:mm|um|in|rpm|ipm)))(?:${labels})[-_= ]?${NUMBER}${unit}?${END}`];
  if (quantity === "rpm") patterns.unshift(unlabelled("k?rpm"));
  if (quantity === "tableFeed") patterns.push(unlabelled("ipm"));
  const match = patterns.map((pattern) => new RegExp(pattern, "u").exec(text)).find(Boolean);
  if (!match) return NaN;
  const inDoubt = match[2] === undefined && quantity !== "rpm" && IN_INCHES.test(text);
  if (inDoubt || (!match[2]?.endsWith("rpm") && OTHER_UNIT.test(text.slice(match.index + match[0].length)))) return NaN;
  return withoutRoundingNoise(Number(match[1].replace(/[,p]/, ".")) * (factors[match[2]] ?? 1));
}

/** What a name such as `n6000f300ap3ae25` or `8000rpm_fz0p05_down` says of the cut. */
export function cutFromName(name: string): NotedCut {
  const text = name.toLowerCase();
  const cut: NotedCut = {};
  for (const [quantity, labels, factors] of QUANTITIES) {
    const value = valueIn(text, quantity, labels, factors);
    if (!(value > 0 && value < LARGEST) || (quantity === "rpm" && value < SLOWEST_RPM)) continue;
    // A bare f is the machine's F word, unless it is far too small for mm/min.
    if (quantity === "tableFeed" && value < 1) cut.feed ??= value;
    else if (quantity !== "tableFeed" || value >= 10) cut[quantity] = value;
  }
  const direction = /(?<![a-z])(?:(up|conventional)|down|climb)(?:milling)?(?![a-z])/.exec(text);
  if (direction) cut.direction = direction[1] ? "up" : "down";
  return cut;
}
