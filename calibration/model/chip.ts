import type { Tool } from "./tool-and-cut.js";
import { DEGREE } from "./profile.js";

/** How far each flute trails flute 0, in radians. */
export function fluteAngles(tool: Tool): number[] {
  let angle = 0;
  return Array.from({ length: tool.flutes }, (_, flute) => {
    const trails = angle;
    angle += (tool.pitch?.[flute] ?? 360 / tool.flutes) * DEGREE;
    return trails;
  });
}

function allEqual(values: number[] = []): boolean {
  return values.every((value) => value === values[0]);
}

export function evenlyPitched(tool: Tool): boolean {
  return allEqual(tool.pitch);
}

/** Whether every flute cuts the same chip. */
export function flutesAreAlike(tool: Tool): boolean {
  return evenlyPitched(tool) && allEqual(tool.runout?.offsets) && !tool.runout?.eccentricity;
}

/**
 * What one flute finds left by the flutes before it. Its radial chip thickness at immersion angle φ is the least of
 * teeth[m] · s + steps[m], in mm, where s is how far the edge advances into the material for each tooth of the cutter.
 * It is positive only while s exceeds `leastAdvance`.
 */
export interface Chip {
  teeth: number[];
  steps: number[];
  leastAdvance: number;
}

/** The chip of `flute` in a slice that lags the tip by `lag` radians. `angles` are the tool's `fluteAngles`. */
export function chipOf(tool: Tool, angles: number[], flute: number, lag: number): Chip {
  const { eccentricity = 0, angle = 0, offsets } = tool.runout ?? {};
  const radius = (j: number): number =>
    (offsets?.[j] ?? 0) + (eccentricity && eccentricity * Math.cos(angles[j] + lag - angle * DEGREE));
  const chip: Chip = { teeth: [], steps: [], leastAdvance: 0 };
  let leastStep = Infinity;
  for (let back = 1; back <= tool.flutes; back++) {
    const earlier = (flute - back + tool.flutes) % tool.flutes;
    const step = radius(flute) - radius(earlier);
    // A flute that passed longer ago matters only if it reached further out than all since.
    if (step >= leastStep) continue;
    leastStep = step;
    const turns = (angles[flute] - angles[earlier]) / (2 * Math.PI) + (earlier >= flute ? 1 : 0);
    chip.teeth.push(tool.flutes * turns);
    chip.steps.push(step);
    chip.leastAdvance = Math.max(chip.leastAdvance, -step / (tool.flutes * turns));
  }
  return chip;
}
