// The lab writes whole recordings with known coefficients. Nothing in this folder imports the product, so a fault in
// the product's model cannot hide here. Units: mm, s, N, N/mm², rpm and degrees.

/** What real rigs add. These need the right answer. */
// prettier-ignore
export const ORDINARY = [
  "clean", "drift", "runout", "ringing", "droop", "speed-off", "hum", "coolant", "narrow-up", "narrow-down",
  "four-flute-slot", "stops-mid-cut", "starts-mid-cut", "two-passes", "rapid-bump", "hand-touch", "reset-step",
  "long-entry", "micro", "variable-pitch", "harsh",
] as const;

/** These need the right answer, or a warning that names the cause. */
// prettier-ignore
export const MISTAKES = [
  "wrong-flutes", "no-helix", "wrong-direction", "feed-typo", "wear", "runs-swapped", "feed-per-rev", "axis-sign",
  "xy-swapped", "clipped", "chatter", "wrong-width", "size-effect", "zeroed-in-cut", "short-block",
] as const;

export const SCENES = [...ORDINARY, ...MISTAKES];
export type Scene = (typeof SCENES)[number];

/** Whether any of these is in the mixture. */
export type Has = (...scenes: Scene[]) => boolean;

const HARSH: Scene[] = ["drift", "runout", "ringing", "droop", "hum", "coolant", "rapid-bump"];

export function mixtureOf(scenes: Scene[]): Has {
  const effects = scenes.flatMap((scene) => (scene === "harsh" ? HARSH : scene));
  return (...sought) => sought.some((scene) => effects.includes(scene));
}
