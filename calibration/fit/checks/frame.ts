// Forces in the wrong frame have the wrong means, so no other explanation can set out from them.
import { rounded, say } from "../../phrase.js";
import { asRead, steadyPart } from "../../signal/rotating.js";
import { type Warning, warning } from "../../warnings.js";
import { asFixed, asRotating, fitMounting, misfitOf, shapesOf } from "../mounting.js";
import type { Observation, Setup } from "../observation.js";
import { fitWaveform } from "../waveform-method.js";

/** The other frame must leave less than this share of the misfit. One flute's force looks much the same in both. */
const LEFT = { usual: 0.5, oneFlute: 0.15 };
const MOST_RUNS = 3;

/** Whether the readings hold enough of a force that stands still in the frame that is not stated. */
function mayBeOther({ analysis, cycle }: Observation): boolean {
  if (!cycle || !analysis?.cycle[0] || !analysis.cycle[1]) return false;
  const read = asRead(analysis);
  const [fixed, turning] = [steadyPart(read, 0), Math.max(steadyPart(read, 1), steadyPart(read, -1))];
  return analysis.rotating ? fixed > turning / 2 : turning > fixed / 2;
}

export function checkFrame({ tool, conventions, frame }: Setup, all: Observation[]): Warning[] {
  const runs = all.filter(mayBeOther).slice(0, MOST_RUNS);
  if (2 * runs.length <= Math.min(all.length, MOST_RUNS)) return [];
  const [still, turning] = [asFixed, asRotating].map((read) => shapesOf({ tool, conventions }, runs.map(read)));
  const misfits = [misfitOf(still, fitWaveform(still, {})), misfitOf(turning, fitMounting(turning))];
  const [stated, other] = frame === "rotating" ? misfits.toReversed() : misfits;
  if (!(other < stated * (tool.flutes > 1 ? LEFT.usual : LEFT.oneFlute))) return [];
  const found =
    frame === "rotating"
      ? "a dynamometer that stands still, not of one that turns with the tool"
      : "a dynamometer that turns with the tool, not of one that stands still";
  const proposed = frame === "rotating" ? "spindle" : "rotating";
  const message = say`The forces are those of ${found}. That leaves a misfit of ${rounded(100 * other, 2)} % in place of ${rounded(100 * stated, 2)} %.`;
  return [warning("frame", message, { cure: `Set the frame to "${proposed}".`, proposal: { frame: proposed } })];
}
