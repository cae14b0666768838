// Cuts with physics that the plain force law leaves out. The study that is typed for them states none of it.
import { randomFrom } from "./random.js";

export interface RoughSetup {
  /** Ktc, Krc and Kac in N/mm², then Kte, Kre and Kae in N/mm. */
  k: number[];
  ball?: boolean;
  diameter: number;
  flutes: number;
  helix: number;
  rpm: number;
  /** Of each run, over `rpm`. The study does state these. */
  speeds?: number[];
  feeds: number[];
  depth: number;
  /** The width of cut over the diameter. */
  immersion: number;
  direction: "up" | "down";
  rate: number;
  /** N RMS. */
  noise: number;
  slices: number;
  /** Revolutions at full engagement, at the highest feed. */
  steady: number;

  /** From each flute to the next. */
  pitch?: number[];
  eccentricity?: number;
  /** The first flute lacks this much radius over this share of the depth. */
  chipped?: { radius: number; share: number };
  /** A left-hand helix on a right-hand cutter. */
  downCut?: boolean;
  /** A left-hand cutter in reverse: the mirror image in y. */
  leftHand?: boolean;
  /** Of the tool in x and y: Hz, a ratio and N/mm. */
  mode?: { frequency: number; damping: number; stiffness: number };
  /** How far a face mill sticks out on the side that the study takes as flush. */
  overhang?: number;
  holes?: { diameter: number; spacing: number };
  /** Kienzle's m. The cutting coefficients then hold at a chip of 0.1 mm. */
  sizeExponent?: number;
  /** The cutting coefficients fall with this power of the speed. */
  speedExponent?: number;
  /** The cutting coefficients are 1 + tipRise·cos²κ times `k`. */
  tipRise?: number;
  /** N with which each end tooth presses on the floor. */
  rubbing?: number;
  /** The chance that a tooth meets a loose chip in one revolution, at the highest feed. */
  recut?: number;
  /** Degrees between the dynamometer and the feed. */
  turned?: number;
  crosstalk?: number;
  /** Of the charge amplifier, s. */
  timeConstant?: number;
  /** Hz, of a second-order Butterworth filter. */
  lowPass?: number;
  /** Samples from one channel's conversion to the next. */
  skew?: number;
}

type Changes = Partial<RoughSetup> | ((setup: RoughSetup) => Partial<RoughSetup>);

const FACE_MILL: Partial<RoughSetup> = {
  ...{ diameter: 50, flutes: 5, helix: 0, slices: 1, rpm: 1200, rate: 5000 },
  ...{ feeds: [0.08, 0.12, 0.16, 0.2], immersion: 0.7, direction: "down" },
};
const UNEQUAL_PITCH: Record<number, number[]> = { 2: [170, 190], 3: [110, 120, 130], 4: [83, 97, 83, 97] };

export const ROUGH = {
  clean: {},
  "light-feeds": { feeds: [0.004, 0.007, 0.01, 0.013], noise: 0.05, rate: 5000, steady: 60 },
  trochoid: { diameter: 4, depth: 1, feeds: [0.05, 0.1, 0.15, 0.2] },
  "trochoid-narrow": { diameter: 6, immersion: 0.05, feeds: [0.06, 0.12, 0.18, 0.24] },
  bending: { diameter: 6, depth: 3, immersion: 0.1, mode: { frequency: 1200, damping: 0.2, stiffness: 2000 } },
  // Forced, just below the teeth's second harmonic, and stable.
  vibration: ({ flutes }) => ({
    ...{ diameter: 8, depth: 1, immersion: 0.3, rpm: 12_000, rate: 20_000, steady: 80 },
    mode: { frequency: 1.93 * 200 * flutes, damping: 0.04, stiffness: 4000 },
  }),
  "size-effect": { sizeExponent: 0.3, feeds: [0.02, 0.05, 0.1, 0.15] },
  "speed-shuffled": { speeds: [1, 1.5, 0.67, 1], speedExponent: 0.15 },
  "speed-with-feed": { speeds: [0.7, 0.9, 1.1, 1.3], speedExponent: 0.15 },
  "ball-varying": { ball: true, depth: 3, immersion: 1, slices: 24, tipRise: 0.8 },
  "floor-rubbing": { rubbing: 25, depth: 1 },
  recutting: { immersion: 1, recut: 0.6, slices: 3, steady: 25 },
  "pitch-not-entered": ({ flutes }) => ({ pitch: UNEQUAL_PITCH[flutes] }),
  chipped: { chipped: { radius: 0.3, share: 0.5 } },
  "holes-small": { holes: { diameter: 2, spacing: 6 }, steady: 80 },
  "holes-large": { holes: { diameter: 5, spacing: 12 }, steady: 80 },
  "turned-5": { turned: 5 },
  "turned-15": { turned: 15 },
  "turned-30": { turned: 30 },
  "crosstalk-3": { crosstalk: 0.03 },
  "crosstalk-8": { crosstalk: 0.08 },
  "time-constant-2": { timeConstant: 2 },
  "time-constant-10": { timeConstant: 10 },
  "low-pass-100": { lowPass: 100 },
  "low-pass-300": { lowPass: 300 },
  "adc-skew": { skew: 1 / 3, rate: 3000 },
  "face-centred": { ...FACE_MILL, overhang: 7.5 },
  "face-off-centre": { ...FACE_MILL, overhang: 2 },
  "left-hand": { leftHand: true },
  "down-cut": { downCut: true },
  "micro-runout": ({ k }) => ({
    ...{ diameter: 0.5, flutes: 2, rpm: 40_000, depth: 0.05, immersion: 1, feeds: [0.001, 0.002, 0.003, 0.004] },
    ...{ rate: 50_000, noise: 0.02, slices: 4, steady: 100, eccentricity: 0.005 },
    k: k.map((value, i) => value * (i < 3 ? 2 : 0.2)),
  }),
} satisfies Record<string, Changes>;
export type RoughScene = keyof typeof ROUGH;

/** Seeds 1, 2, 3 and so on are a slot, a down cut and an up cut in turn. */
export function drawRoughSetup(scenes: RoughScene[], seed: number): RoughSetup {
  const { between, whole } = randomFrom("rough", seed);
  const [Ktc, Kte, kind] = [between(700, 2000), between(12, 30), seed % 3];
  const cutting = [Ktc, Ktc * between(0.3, 0.45), Ktc * between(0.1, 0.25)];
  const setup: RoughSetup = {
    k: [...cutting, Kte, Kte * between(0.8, 1.3), Kte * between(0.05, 0.25)],
    ...{ diameter: 10, flutes: 2 + kind, helix: 35, rpm: 100 * whole(35, 60), feeds: [0.04, 0.07, 0.1, 0.13] },
    ...{ depth: 2, immersion: [0.3, 1, 0.4][kind], direction: kind === 0 ? "up" : "down" },
    ...{ rate: 10_000, noise: 1, slices: 12, steady: 40 },
  };
  for (const changes of scenes.map((scene): Changes => ROUGH[scene])) {
    Object.assign(setup, typeof changes === "function" ? changes(setup) : changes);
  }
  return setup;
}
