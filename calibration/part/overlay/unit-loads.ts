// The mean force of each step for one unit of each coefficient. Any linear law's forces are a sum of these.
import { perUnit } from "../../fit/observation.js";
import type { Engagement } from "../../model/engagement.js";
import type { Conventions } from "../../model/force-law.js";
import { meanLoadOf } from "../../model/forces.js";
import { type Cut, isSameTool, type Tool } from "../../model/tool-and-cut.js";
import { cutStock, inMachineAxes } from "../cut-stock.js";
import type { Part, Steps } from "../steps.js";
import { straightCutOf } from "../straight-cut.js";

/** In place of a cutter's index. */
export const [AIR, UNMODELLED] = [-1, -2];

export interface UnitLoads {
  /** The different cutters that cut. Each has coefficients of its own. */
  cutters: Tool[];
  /** For each step, an index into those. */
  cutter: Int16Array;
  /** 18 for each step: x, y and z in the machine's axes, for each of Ktc to Kae. At the programmed feed. */
  units: Float32Array;
  /** The straight cut that is most like each step, where that was asked for. */
  cuts: (Cut | undefined)[];
}

export function unitLoadsOf(
  part: Part,
  steps: Steps,
  conventions: Conventions,
  { withCuts = false, progress }: { withCuts?: boolean; progress?(done: number): void } = {},
): UnitLoads {
  const cutters: Tool[] = [];
  const loads: UnitLoads = {
    cutters,
    cutter: new Int16Array(steps.count).fill(AIR),
    units: new Float32Array(18 * steps.count),
    cuts: [],
  };
  let last: { of: Engagement; index: number; units: Float64Array[]; cut?: Cut };
  cutStock(
    part,
    steps,
    ({ step, move, pose, engagement }) => {
      if (!engagement) loads.cutter[step] = UNMODELLED;
      if (!engagement?.slices.length) return;
      if (last?.of !== engagement) {
        const { tool } = engagement;
        const known = last?.of.tool === tool ? last.index : cutters.findIndex((other) => isSameTool(other, tool));
        last = {
          of: engagement,
          index: known < 0 ? cutters.push(tool) - 1 : known,
          units: perUnit(engagement, conventions, (law) => meanLoadOf(engagement, law).force),
          cut: withCuts ? straightCutOf(engagement, move.rpm) : undefined,
        };
      }
      loads.cutter[step] = last.index;
      if (withCuts) loads.cuts[step] = last.cut;
      last.units.forEach((force, j) => loads.units.set(inMachineAxes(pose, force), 18 * step + 3 * j));
    },
    progress,
  );
  return loads;
}
