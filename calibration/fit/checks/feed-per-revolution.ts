// A feed per revolution that is typed as a feed per tooth fits every force, with cutting coefficients that are too low by
// the number of flutes. Only the time that the entry takes, or what is known of the material, can show it.
import { entryLength } from "../../model/engagement.js";
import { significant } from "../../numbers.js";
import { quantity, say } from "../../phrase.js";
import { median } from "../../signal/statistics.js";
import { type Warning, warning } from "../../warnings.js";
import type { Observation } from "../observation.js";
import type { Result } from "./separation.js";

/** N/mm²: generous bounds on Ktc in milling. A family is known by its name, or by a grade that is the whole name. */
const USUAL_KTC: [name: RegExp, family: string, least: number, most: number][] = [
  [/alumini?um(?![- ]bronze)|^al(?![b-df-z])|^(en aw-?)?(2024|6061|6082|7050|7075)(-?t\d+)?$/i, "aluminium", 450, 1400],
  [/titanium|^ti[-\s\d]/i, "titanium", 1100, 2800],
  [/inconel|^(in ?)?718$/i, "a nickel alloy", 1600, 5500],
  [/steel|stahl|^((c|ck|st) ?\d\de?|(aisi ?|sae ?)?(1018|1045|4140|4340|304|316)l?|\d+crmo\d*)$/i, "steel", 1100, 4500],
];

/** An entry of fewer revolutions is timed too coarsely. */
const LEAST_ENTRY = 10;
/** These also keep a cut from settling. */
const SLOWING = ["timeConstant", "rubbing", "interruptedCut"];

export function checkFeedPerRevolution(
  { tool, coefficients: { Ktc }, refined }: Result,
  runs: Observation[],
  found: Warning[],
  material = "",
): Warning[] {
  const { flutes } = tool;
  // How many times as long each entry took as it would through a face square to the feed.
  const ratios = runs.flatMap(({ analysis, cut, rpm }) => {
    const revolutions = ((analysis?.entryTime ?? 0) * rpm) / 60;
    return revolutions < LEAST_ENTRY ? [] : (revolutions * cut.feed * flutes) / entryLength(tool, cut);
  });
  const innocent =
    refined?.allowsFor.some((name) => SLOWING.includes(name)) || found.some(({ code }) => code === "several-cuts");
  const likeness = `With ${flutes} flutes, that is what a feed per revolution gives when it is typed as a feed per tooth.`;
  // A ramp, an arc or a slower feed also lengthens an entry, but hardly by just this factor at every feed.
  if (
    !innocent &&
    ratios.length > 1 &&
    ratios.every((ratio) => ratio > Math.max(1.5, 0.7 * flutes) && ratio < 1.3 * flutes)
  ) {
    const cuts = runs.map(({ index, cut }) => ({ run: index, feed: significant(cut.feed / flutes, 4) }));
    const message = `The entries take ${median(ratios).toFixed(1)} times as long as these feeds give. ${likeness}`;
    return [warning("feed-per-revolution", message, { proposal: { cuts } })];
  }
  const [, family, least = 0, most = 0] = USUAL_KTC.find(([name]) => name.test(material.trim())) ?? [];
  if (!Ktc || Ktc < 0 || Ktc >= least) return [];
  // A usual range proves nothing, so it offers no correction.
  const fits = Ktc * flutes >= least && Ktc * flutes <= most && !(median(ratios) < 1.5);
  return [
    warning(
      "low-coefficient",
      say`Ktc is ${quantity(Ktc, "N/mm²")}, and ${family ?? ""} usually has ${least} to ${most}.${fits ? ` ${likeness}` : ""}`,
    ),
  ];
}
