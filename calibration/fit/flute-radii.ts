import type { Tool } from "../model/tool-and-cut.js";
import { chipOf, evenlyPitched, fluteAngles } from "../model/chip.js";
import { helixLag } from "../model/engagement.js";
import { DEGREE } from "../model/profile.js";
import { sum } from "../numbers.js";
import type { Observation } from "./observation.js";
import type { Block } from "./problem.js";

/**
 * Runout as values, all in mm: the radius of each flute after the first, less that of the first, halfway up the deepest
 * cut; then, where the helix wraps far enough to show it, the two components of an eccentricity.
 */
export interface RunoutModel {
  block: Block;
  /** A slot may have too little tooth ripple to fix the phase, so fits set out with the tool `size` mm off centre. */
  offCentre(size: number): number[][];
  /** Each flute's radius less their mean. */
  radii(values: number[]): number[];
  /** The same cutter with the largest flute first, where equal pitch leaves the choice open. */
  largestFirst(values: number[]): number[];
}

/** No value exceeds `most` mm. An eccentricity is fitted where the helix wraps `leastWrap` degrees. */
export function runoutModel(tool: Tool, runs: Observation[], leastWrap: number, most = Infinity): RunoutModel {
  const { flutes } = tool;
  const lagPerHeight = helixLag(tool);
  const { depth, tipOverhang = 0 } = runs.reduce((a, b) => (b.cut.depth > a.cut.depth ? b : a)).cut;
  const eccentric = flutes > 1 && Math.abs(lagPerHeight) * depth >= leastWrap * DEGREE;
  const angles = fluteAngles(tool);
  const lag = lagPerHeight * (tipOverhang + depth / 2);
  const none = Array<number>(flutes - 1 + (eccentric ? 2 : 0)).fill(0);
  // A flute that a long step takes out of the cut has no slope left to come back by.
  const feeds = runs.map(({ cut }) => cut.feed);
  const [reach, step] = [Math.max(...feeds) / 3, Math.min(...feeds) / 1000];

  const radii = (values: number[]): number[] => {
    const relative = [0, ...values.slice(0, flutes - 1)];
    return relative.map((radius) => radius - sum(relative) / flutes);
  };
  const runoutOf = (values: number[]): Tool["runout"] => {
    if (!eccentric) return { offsets: radii(values) };
    const [along, across] = values.slice(flutes - 1);
    const offsets = radii(values).map(
      (radius, j) => radius - along * Math.cos(angles[j] + lag) - across * Math.sin(angles[j] + lag),
    );
    return { eccentricity: Math.hypot(along, across), angle: Math.atan2(across, along) / DEGREE, offsets };
  };
  const directions = evenlyPitched(tool) ? [0, Math.PI / flutes] : [0, 1, 2, 3, 4, 5].map((i) => (i * Math.PI) / 3);
  return {
    block: {
      name: "runout",
      values: none,
      ranges: none.map(() => [-most, most, reach, step]),
      read: (now, values) =>
        now.tool.flutes === flutes ? { tool: { ...now.tool, runout: runoutOf(values) } } : undefined,
    },
    offCentre: (size) =>
      directions.map((direction) =>
        none.map((_, j) => (j < flutes - 1 ? size * (Math.cos(angles[j + 1] - direction) - Math.cos(direction)) : 0)),
      ),
    radii,
    largestFirst(values) {
      if (!evenlyPitched(tool)) return values;
      const before = radii(values);
      const first = before.indexOf(Math.max(...before));
      const relative = before.slice(1).map((_, j) => before[(first + j + 1) % flutes] - before[first]);
      if (!eccentric) return relative;
      const [along, across] = values.slice(flutes - 1);
      const [cos, sin] = [Math.cos(angles[first]), Math.sin(angles[first])];
      return [...relative, along * cos + across * sin, across * cos - along * sin];
    },
  };
}

/** Whether every flute takes more than a sliver at this feed, in a slot and at the tip. */
export function everyFluteCuts(tool: Tool, feedPerTooth: number): boolean {
  const angles = fluteAngles(tool);
  return angles.every((_, flute) => chipOf(tool, angles, flute, 0).leastAdvance < 0.9 * feedPerTooth);
}
