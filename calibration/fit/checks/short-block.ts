import { entryLength } from "../../model/engagement.js";
import { type Warning, warning } from "../../warnings.js";
import type { Reading } from "../observation.js";
import { rounded } from "../range.js";

/**
 * A pass lasts for the block's length and one entry. In a block shorter than the entry, the cutter begins to leave
 * before it is fully engaged. The recordings' own check sees that too, unless noise or hum hides how their shape changes.
 */
export function checkBlockLength({ setup: { tool }, runs }: Reading): Warning[] {
  const passes = runs.flatMap(({ analysis, cut }) => {
    if (!analysis?.extent || analysis.air.length < 2) return [];
    const [whole, steady] = [analysis.extent, analysis.window].map(([from, to]) => to - from);
    const length = (whole * cut.feed * tool.flutes * cut.rpm) / 60;
    // The faint ends of a pass are missed, so it looks a little short.
    return [{ length, isShort: length < 1.8 * entryLength(tool, cut) && steady < whole / 3 }];
  });
  if (passes.length === 0 || !passes.every(({ isShort }) => isShort)) return [];
  const message = `A whole pass is only ${rounded(passes[0].length)} mm long, so the cutter is never fully engaged and no cut is steady.`;
  return [warning("short-cut", message)];
}
