import { entryLength } from "../../model/engagement.js";
import type { Tool } from "../../model/tool-and-cut.js";
import { quantity, say } from "../../phrase.js";
import { type Warning, warning } from "../../warnings.js";
import type { Observation } from "../observation.js";

/** How long a whole pass was, in mm and in entries. It lasts for the block's length and one entry. */
function passOf(tool: Tool, { analysis, cut }: Observation): { length: number; entries: number } | undefined {
  if (!analysis?.extent) return undefined;
  const length = ((analysis.extent[1] - analysis.extent[0]) * cut.feed * tool.flutes * cut.rpm) / 60;
  return { length, entries: length / entryLength(tool, cut) };
}

/** A recording knows only that its shape never settled. In a pass that is long enough, holes and the like do that. */
export function knowingLength(tool: Tool, run: Observation, found: Warning): Warning {
  if (found.code !== "short-cut" || !((passOf(tool, run)?.entries ?? 0) > 2.5)) return found;
  return warning("unsteady", "The shape of the revolution keeps changing, though the cutter is fully engaged.");
}

/**
 * In a block shorter than the entry, the cutter begins to leave before it is fully engaged. The recordings' own check
 * sees that too, unless noise or hum hides how their shape changes.
 */
export function checkBlockLength(tool: Tool, runs: Observation[]): Warning[] {
  const passes = runs.flatMap((run) => {
    const [{ analysis }, pass] = [run, passOf(tool, run)];
    if (!analysis || !pass || analysis.air.length < 2) return [];
    const [whole, steady] = [analysis.extent, analysis.window].map(([from, to]) => to - from);
    // The faint ends of a pass are missed, so it looks a little short.
    return [{ ...pass, isShort: pass.entries < 1.8 && steady < whole / 3 }];
  });
  if (passes.length === 0 || !passes.every(({ isShort }) => isShort)) return [];
  const message = say`A whole pass is only ${quantity(passes[0].length, "mm")} long, so the cutter is never fully engaged and no cut is steady.`;
  return [warning("short-cut", message)];
}
