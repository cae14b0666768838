// What a drilling cycle does in one hole.
import { LineFault, PROGRAM_LIMITS } from "./limits.js";

export const CYCLES = [73, 74, 81, 82, 83, 84, 85, 86, 89];

/** Heights and the peck are in mm, and the dwell in seconds. */
export interface Hole {
  code: number;
  /** Where the feed begins, the hole's bottom, and where the tool ends. */
  start: number;
  bottom: number;
  clear: number;
  peck?: number;
  dwell?: number;
}

/** mm above the last peck, where the feed begins again. A machine has it as a setting; this is LinuxCNC's. */
const PECK_CLEARANCE = 0.254;

export type Stroke = [kind: "rapid" | "feed", z: number] | [kind: "wait", seconds: number];

/** The strokes from `start` down and back to `clear`. */
export function strokesOf({ code, start, bottom, clear, peck = 0, dwell = 0 }: Hole): Stroke[] {
  if (bottom > start) throw new LineFault("The hole's bottom Z lies above its R plane.");
  const strokes: Stroke[] = [];
  if (code === 73 || code === 83) {
    if (!(peck > (start - bottom) / PROGRAM_LIMITS.moves)) throw new LineFault(`G${code} needs the peck's depth, Q.`);
    for (let z = start - peck; z > bottom + 1e-9; z -= peck) {
      strokes.push(["feed", z]);
      if (code === 83) strokes.push(["rapid", start]);
      strokes.push(["rapid", z + PECK_CLEARANCE]);
    }
  }
  strokes.push(["feed", bottom]);
  if (dwell > 0 && [74, 82, 84, 86, 89].includes(code)) strokes.push(["wait", dwell]);
  if ([74, 84, 85, 89].includes(code)) strokes.push(["feed", code === 85 ? start : clear]);
  return [...strokes, ["rapid", clear]];
}
