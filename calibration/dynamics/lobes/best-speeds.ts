import { z } from "zod";
import { chipVolume, engage } from "../../model/engagement.js";
import { predictMean } from "../../model/forces.js";
import { countBelow } from "../../numbers.js";
import type { BandedLimit } from "./band.js";
import { crossing, type Trial } from "./crossing.js";
import type { Milling } from "./regeneration.js";

export const spindleSchema = z
  .strictObject({
    maxRpm: z.number().positive().optional(),
    power: z
      .number()
      .positive()
      .max(500, "is too high for kW; divide W by 1000")
      .optional()
      .describe("At the tool, kW"),
    torque: z.number().positive().optional().describe("N·m"),
  })
  .describe("What the spindle can give. The best speeds keep within it");
export type Spindle = z.infer<typeof spindleSchema>;

export interface BestSpeed {
  rpm: number;
  /** The depth to cut at, mm. */
  depth: number;
  /** At the widest part of the cutter that is in the cut, m/min. */
  cuttingSpeed: number;
  /** cm³/min. */
  removalRate: number;
  /** The means at that depth: kW and N·m. */
  power: number;
  torque: number;
  limitedBy: "chatter" | "power" | "torque" | "flute length";
}

/** A depth is advised at this share of the least limit within `DRIFT` of its speed, since modes drift as a spindle warms. */
export const ADVISED_SHARE = 0.9;
export const DRIFT = 0.01;
const MOST_SPEEDS = 5;

function advise(
  { tool, cut, law }: Milling,
  rpm: number,
  safe: number,
  isCapped: boolean,
  spindle: Spindle,
): BestSpeed {
  const torqueAt = (depth: number): number => predictMean(tool, { ...cut, rpm, depth }, law).torque;
  const kilowattsPerTorque = (2 * Math.PI * rpm) / 60_000;
  const most = Math.min(spindle.torque ?? Infinity, (spindle.power ?? Infinity) / kilowattsPerTorque);
  const attempt = (at: number): Trial => ({ at, excess: torqueAt(at) - most });
  const full = attempt(safe);
  const depth = full.excess > 0 ? crossing(attempt, { at: 0, excess: -most }, full, 1e-4).at : safe;
  const engagement = engage(tool, { ...cut, rpm, depth });
  const torque = torqueAt(depth);
  return {
    rpm,
    depth,
    cuttingSpeed: Math.max(0, ...engagement.slices.map(({ element }) => element.speed)),
    removalRate: (chipVolume(engagement) * tool.flutes * rpm) / 1000,
    power: torque * kilowattsPerTorque,
    torque,
    limitedBy: full.excess > 0 ? (most === spindle.torque ? "torque" : "power") : isCapped ? "flute length" : "chatter",
  };
}

/** The speeds that remove the most, one to a lobe, the best first. */
export function bestSpeeds(milling: Milling, limits: BandedLimit[], spindle: Spindle = {}): BestSpeed[] {
  const sorted = limits.toSorted((one, other) => one.rpm - other.rpm);
  const speeds = sorted.map(({ rpm }) => rpm);
  const advised = sorted
    .filter(({ rpm }) => rpm <= (spindle.maxRpm ?? Infinity))
    .map(({ rpm }) => {
      const near = sorted.slice(countBelow(speeds, (1 - DRIFT) * rpm), countBelow(speeds, (1 + DRIFT + 1e-12) * rpm));
      const safe = Math.min(
        ...near.map(({ depth, low = depth, kind }) => (kind || low < depth ? ADVISED_SHARE * low : depth)),
      );
      return advise(
        milling,
        rpm,
        safe,
        near.every(({ depth, kind }) => !kind && safe === depth),
        spindle,
      );
    });
  const best: number[] = [];
  /** Whether a dip, or a stretch that was not solved, lies between two speeds. */
  const isApart = (i: number, j: number): boolean => {
    for (let k = Math.min(i, j); k < Math.max(i, j); k++)
      if (advised[k].removalRate < 0.85 * advised[i].removalRate || speeds[k + 1] > 1.05 * speeds[k]) return true;
    return false;
  };
  const order = advised.map((_, i) => i).sort((i, j) => advised[j].removalRate - advised[i].removalRate);
  for (const i of order) if (best.length < MOST_SPEEDS && best.every((j) => isApart(i, j))) best.push(i);
  return best.map((i) => advised[i]);
}
