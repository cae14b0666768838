// How the force in the plane follows the change of the tool's place from one flute to the next: F = W(θ)·Δu.
import { fluteAngles } from "../../model/chip.js";
import { chipsOf, engage, type Engagement, type Slice } from "../../model/engagement.js";
import type { ForceLaw, PerDirection } from "../../model/force-law.js";
import type { Cut, Tool } from "../../model/tool-and-cut.js";
import type { ToolTip } from "../tool-tip.js";

/** All that decides stability, but for the speed and the depth. */
export interface Milling {
  tool: Tool;
  /** The feed matters only to a law whose coefficients change with the chip. */
  cut: Omit<Cut, "rpm" | "depth">;
  law: ForceLaw;
  toolTip: ToolTip;
}

/** A slice, with the force along and across its path for each mm by which it moves into the material, N/mm. */
export interface Strip {
  slice: Slice;
  tangential: number;
  inward: number;
}

/** The slope of force against chip thickness, at the slice's mean chip. */
function slopes(law: ForceLaw, engagement: Engagement, slice: Slice): PerDirection {
  const cutting = law.cutting(slice.element);
  if (typeof cutting !== "function") return cutting;
  const chip = chipsOf(engagement, slice).mean;
  const [thin, thick] = [cutting(0.99 * chip), cutting(1.01 * chip)];
  const slope = (q: number): number => (1.01 * thick[q] - 0.99 * thin[q]) / 0.02;
  return [slope(0), slope(1), slope(2)];
}

export function stripsOf({ tool, cut, law }: Milling, rpm: number, depth: number): Strip[] {
  const axialSign = law.conventions?.axialSign === "textbook" ? -1 : 1;
  // Spreading the cut would take a tenth of a chart's time.
  const { feed, width, stepover, direction, offset, tipOverhang, lead, tilt } = cut;
  const engagement = engage(tool, { rpm, depth, feed, width, stepover, direction, offset, tipOverhang, lead, tilt });
  return engagement.slices.map((slice) => {
    const [tangential, radial, axial] = slopes(law, engagement, slice);
    const height = slice.width * slice.sinKappa;
    const inward = slice.sinKappa * radial + slice.cosKappa * axialSign * axial;
    return { slice, tangential: tangential * height, inward: inward * height };
  });
}

/** xx, xy, yx, yy. */
export type Directions = [number, number, number, number];

/** The mean of W over a revolution, N/mm. */
export function meanDirections(strips: Strip[], flutes: number): Directions {
  const mean: Directions = [0, 0, 0, 0];
  for (const { slice, tangential, inward } of strips) {
    const { entryAngle: from, exitAngle: to } = slice;
    const share = flutes / (2 * Math.PI);
    const c1 = (share * (to - from)) / 2;
    const c2 = (share * (Math.sin(2 * to) - Math.sin(2 * from))) / 4;
    const c3 = (share * (Math.cos(2 * to) - Math.cos(2 * from))) / 4;
    mean[0] += tangential * c3 - inward * (c1 - c2);
    mean[1] += inward * c3 - tangential * (c1 + c2);
    mean[2] += tangential * (c1 - c2) + inward * c3;
    mean[3] -= tangential * c3 + inward * (c1 + c2);
  }
  return mean;
}

export interface Flute {
  /** Behind flute 0, and behind the flute before it. Radians. */
  trails: number;
  pitch: number;
}

/** The flutes of the shortest pattern that repeats round the tool: one, if the pitch is even. */
export function flutePattern(tool: Tool): Flute[] {
  if (!tool.pitch) return [{ trails: 0, pitch: (2 * Math.PI) / tool.flutes }];
  const angles = fluteAngles(tool);
  const flutes = angles.map((trails, j) => ({
    trails,
    pitch: trails - (angles[j - 1] ?? angles[tool.flutes - 1] - 2 * Math.PI),
  }));
  const repeatsAfter = (count: number): boolean =>
    flutes.every(({ pitch }, j) => Math.abs(pitch - flutes[(j + count) % tool.flutes].pitch) < 2e-3);
  return flutes.slice(0, flutes.findIndex((_, j) => tool.flutes % (j + 1) === 0 && repeatsAfter(j + 1)) + 1);
}
