import { type Random, randomFrom } from "./random.js";
import type { Has } from "./scenes.js";

/** A flat end mill, its cuts and its rig, as they really are. */
export interface Setup {
  /** Ktc, Krc and Kac in N/mm², then Kte, Kre and Kae in N/mm. */
  k: number[];
  diameter: number;
  /** From each flute to the next. */
  pitch: number[];
  helix: number;
  /** As programmed, like the feeds per tooth. */
  rpm: number;
  feeds: number[];
  depth: number;
  /** The width of cut over the diameter. */
  immersion: number;
  direction: "up" | "down";
  rate: number;
  /** N RMS. */
  noise: number;
  eccentricity?: { size: number; angle: number };
  /** Kienzle's m. The cutting coefficients then hold at a chip of 0.1 mm. */
  exponent?: number;
}

const round = (value: number, decimals: number) => Number(value.toFixed(decimals));
const UNEQUAL_PITCH: Record<number, number[]> = { 2: [170, 190], 3: [110, 120, 130], 4: [83, 97, 83, 97] };

/** One seed gives the same tool and cut in every scene, except for what the scene names. */
export function drawSetup(has: Has, seed: number): Setup {
  const { between, pick, whole } = randomFrom(seed);
  const [Ktc, Kte, flutes] = [between(650, 2300), between(12, 35), pick(2, 3, 4)];
  const cutting = [Ktc, Ktc * between(0.25, 0.5), Ktc * between(0.1, 0.3)];
  const edge = [Kte, Kte * between(0.8, 1.4), Kte * between(0.05, 0.3)];
  const [diameter, part] = [pick(6, 8, 10, 12), pick(0.25, 0.4, 0.5, 0.75)];
  const [lowest, step] = [between(0.03, 0.05), between(0.015, 0.03)];
  const s: Setup = {
    k: [...cutting, ...edge],
    diameter,
    pitch: Array(flutes).fill(360 / flutes),
    helix: pick(30, 35, 38, 45),
    rpm: 100 * whole(35, 90),
    feeds: Array.from({ length: pick(4, 5) }, (_, i) => round(lowest + i * step, 3)),
    depth: round(diameter * between(0.1, 0.4), 1),
    immersion: seed % 3 === 1 ? 1 : part,
    direction: seed % 3 === 2 ? "up" : "down",
    rate: pick(5000, 10_000, 20_000),
    noise: between(0.5, 3),
  };
  const change = (changes: Partial<Setup>) => Object.assign(s, changes);
  if (has("narrow-up", "narrow-down")) {
    change({ immersion: round(between(0.05, 0.1), 2), direction: has("narrow-up") ? "up" : "down" });
  }
  if (has("wrong-direction", "wrong-width")) change({ immersion: Math.min(part, 0.5) });
  if (has("four-flute-slot")) {
    change({ pitch: [90, 90, 90, 90], immersion: 1, eccentricity: { size: between(0, 0.001), angle: 0 } });
  }
  if (has("long-entry", "short-block")) {
    change({ diameter: pick(20, 25), immersion: 1, rate: 5000, feeds: s.feeds.map((feed) => round(feed + 0.02, 3)) });
  }
  if (has("micro")) {
    change({ diameter: 1, pitch: [180, 180], rpm: 1000 * whole(30, 46), depth: round(between(0.1, 0.2), 2) });
    change({ rate: 20_000, noise: between(0.1, 0.3), feeds: s.feeds.map((feed) => round(feed / 10, 4)) });
    change({ k: s.k.map((value, i) => value * (i < 3 ? 1.5 : 0.3)) });
  }
  if (has("variable-pitch")) change({ pitch: UNEQUAL_PITCH[flutes] });
  if (has("runout")) change({ eccentricity: { size: between(0.003, 0.008), angle: between(0, 360) } });
  if (has("size-effect")) change({ exponent: between(0.2, 0.35), k: [...s.k.slice(0, 3), 0, 0, 0] });
  return s;
}

/** The study as its author types it, with the mixture's mistakes. */
export function typedStudy(s: Setup, has: Has, { pick, whole }: Random) {
  const flutes = s.pitch.length;
  const tool = {
    shape: "flat" as const,
    diameter: s.diameter,
    flutes: has("wrong-flutes") ? pick(...[2, 3, 4].filter((count) => count !== flutes)) : flutes,
    helix: has("no-helix") ? undefined : s.helix,
    pitch: new Set(s.pitch).size > 1 ? s.pitch : undefined,
  };
  const width = round(s.immersion * s.diameter, 4);
  const side = {
    width: has("wrong-width") ? round(width * pick(0.5, 0.75, 1.33, 1.9), 2) : width,
    direction: has("wrong-direction") ? ({ up: "down", down: "up" } as const)[s.direction] : s.direction,
  };
  const runs = s.feeds.map((feed, i) => ({ file: `run-${i + 1}.csv`, feed }));
  const i = whole(0, runs.length - 1);
  if (has("feed-typo")) runs[i + whole(0, 2)].feed *= pick(0.5, 0.8, 1.25, 10);
  if (has("runs-swapped")) [runs[i].file, runs[i + 1].file] = [runs[i + 1].file, runs[i].file];
  if (has("feed-per-rev")) for (const run of runs) run.feed = round(run.feed * flutes, 4);
  const axes = has("xy-swapped") ? ["-y", "-x", "-z"] : ["-x", "-y", "-z"];
  if (has("axis-sign")) axes[i % 2] = axes[i % 2][1];
  return { tool, cut: { rpm: s.rpm, depth: s.depth, ...(s.immersion < 1 && side) }, axes: axes.join(), runs };
}
