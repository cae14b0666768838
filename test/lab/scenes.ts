// The lab writes whole recordings with known coefficients. Nothing in this folder imports the product, so a fault in
// the product's model cannot hide here. Units: mm, s, N, N/mm², rpm and degrees.

/** Each scene with what a warning about its cause would match. An ordinary scene needs the right answer. */
export const ORDINARY = {
  clean: null,
  drift: /^drift/,
  runout: /runout/,
  ringing: /^ringing/,
  droop: /^speed/,
  "speed-off": /^speed/,
  hum: /mains/,
  coolant: /coolant|zero/,
  "narrow-up": null,
  "narrow-down": null,
  "four-flute-slot": /^no-ripple/,
  "stops-mid-cut": /no air/,
  "starts-mid-cut": /no air/,
  "two-passes": /^several-cuts/,
  "rapid-bump": /bump|zero/,
  "hand-touch": /touch|zero/,
  "reset-step": /reset|zero/,
  "long-entry": null,
  micro: /^undersampled/,
  "variable-pitch": null,
  harsh: /runout|^ringing|^speed|mains|coolant|bump|zero/,
};

/** A mistake needs the right answer, or such a warning. */
export const MISTAKES = {
  "wrong-flutes": /^flutes/,
  "no-helix": /helix/,
  "wrong-direction": /^direction/,
  "feed-typo": /its feed/,
  wear: /wear|worn/,
  "runs-swapped": /its feed|swapped/,
  "feed-per-rev": /per rev/,
  "axis-sign": /^axes/,
  "xy-swapped": /^axes/,
  clipped: /^clip/,
  chatter: /^chatter/,
  "wrong-width": /width/,
  "size-effect": /Kienzle/,
  "zeroed-in-cut": /zero/,
  "short-block": /steady|engage/,
};

export const SCENES = { ...ORDINARY, ...MISTAKES };
export type Scene = keyof typeof SCENES;

/** Whether any of these is in the mixture. */
export type Has = (...scenes: Scene[]) => boolean;

const HARSH: Scene[] = ["drift", "runout", "ringing", "droop", "hum", "coolant", "rapid-bump"];

export function mixtureOf(scenes: Scene[]): Has {
  const effects = scenes.flatMap((scene) => (scene === "harsh" ? HARSH : scene));
  return (...sought) => sought.some((scene) => effects.includes(scene));
}
