import type { Cut, Tool } from "../model/tool-and-cut.js";
import { perAxis, type PerAxis } from "../model/axes.js";
import type { ForceLaw } from "../model/force-law.js";
import { peakOf, predictRevolution } from "../model/forces.js";

/** Room for what the model leaves out: runout, wear, ringing and the entry's impact. */
const HEADROOM = 2;
/** The axial force is the least certain, and is zero in the model without a helix. */
const LEAST_AXIAL_SHARE = 0.25;

/** Forces in N. */
export interface AmplifierRange {
  /** The largest predicted magnitude on each of the model's axes. */
  peak: PerAxis<number>;
  /** The full scale to set, as ± this. x and y are alike, so it holds whichever way the feed runs. */
  range: PerAxis<number>;
}

function nextOf125(least: number): number {
  const decade = 10 ** Math.floor(Math.log10(Math.max(1, least)));
  return decade * ([1, 2, 5].find((step) => step * decade >= least) ?? 10);
}

/** The amplifier range that holds every cut of a test plan with room to spare. */
export function suggestAmplifierRange(tool: Tool, cuts: readonly Cut[], law: ForceLaw): AmplifierRange {
  const revolutions = cuts.map((cut) => predictRevolution(tool, cut, law).forces);
  const peak = perAxis((axis) => peakOf(revolutions.map((forces) => peakOf(forces[axis]))));
  const inPlane = peakOf(revolutions.map(([x, y]) => peakOf(x.map((fx, i) => Math.hypot(fx, y[i])))));
  const side = nextOf125(HEADROOM * inPlane);
  return { peak, range: [side, side, nextOf125(HEADROOM * Math.max(peak[2], LEAST_AXIAL_SHARE * inPlane))] };
}
