// Which of a run's channels is the torque. Its heading says so, wherever it was recorded or read from.
import type { ForceSignal } from "../../calibration/signal/force-signal.js";
import type { Heading } from "./headings.js";
import { newtonMetresPer } from "./units.js";

const NAMES = {
  torque: /^(spindle[ _]?)?(torque|drehmoment|m_?[cd])$/i,
  moment: /^(m|t|moment|torque)[ _.]?z$/i,
};

/** For the torque and for the moment about z, where there are any: the channel's place, and the N·m in one of its unit. */
export function torqueChannels(channels: Heading[]): { key: keyof typeof NAMES; index: number; gain: number }[] {
  return (["torque", "moment"] satisfies (keyof ForceSignal)[]).flatMap((key) => {
    const index = channels.findIndex(({ name, unit }) => NAMES[key].test(name) && newtonMetresPer(unit));
    return index < 0 ? [] : { key, index, gain: newtonMetresPer(channels[index].unit) ?? 1 };
  });
}
