import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { nearestLinearLaw } from "./forces.js";
import { randomFrom } from "./random.js";
import { record } from "./recording.js";
import { mixtureOf, type Scene } from "./scenes.js";
import { drawSetup, type Setup, typedStudy } from "./setup.js";

const NAMES = ["Ktc", "Krc", "Kac", "Kte", "Kre", "Kae"] as const;
export type Truth = Record<(typeof NAMES)[number], number>;

export const namedCoefficients = (k: number[]) => Object.fromEntries(NAMES.map((name, i) => [name, k[i]])) as Truth;

/** One study of a scene, or of a mixture of scenes. `changes` overrule what the seed draws. */
export function labCase(scenes: Scene | Scene[], seed: number, changes: Partial<Setup> = {}) {
  const has = mixtureOf([scenes].flat());
  const setup = { ...drawSetup(has, seed), ...changes };
  const luck = randomFrom("luck", seed, String(scenes));
  const recordings = setup.feeds.map((_, run) => {
    // The truth is the sharp tool. Each cut adds a tenth to its edge forces.
    const k = setup.k.map((value, i) => (has("wear") && i >= 3 ? value * (1 + 0.1 * run) : value));
    return record({ ...setup, k }, has, run, randomFrom("rig", seed, String(scenes)), luck);
  });
  if (has("clipped")) {
    const peakOf = (axis: Float64Array) => axis.reduce((peak, force) => Math.max(peak, Math.abs(force)), 0);
    const range = luck.between(0.6, 0.85) * Math.max(...recordings.at(-1)!.signal.forces.map(peakOf));
    for (const axis of recordings.flatMap(({ signal }) => signal.forces)) {
      axis.forEach((force, i) => (axis[i] = Math.max(-range, Math.min(range, force))));
    }
  }
  const means = recordings.map(({ mean }) => mean);
  const k = setup.exponent ? nearestLinearLaw(setup, means) : setup.k;
  const study = typedStudy(setup, has, luck);
  return {
    setup,
    truth: namedCoefficients(k),
    study,
    /** In the study's order. */
    recordings: study.runs.map(({ file }) => recordings[Number(/\d+/.exec(file)) - 1]),
  };
}

/** What either lab makes. */
export interface MadeCase {
  truth: Truth;
  study: { runs: { file: string }[] };
  recordings: { signal: { rate: number; forces: [Float64Array, Float64Array, Float64Array] } }[];
}

/** Writes the recordings and the study, and gives the study's path. */
export function writeCase({ study, recordings }: MadeCase, folder: string): string {
  recordings.forEach(({ signal: { rate, forces } }, run) => {
    const row = (i: number) => `${(i / rate).toFixed(5)},${forces.map((axis) => Math.round(1000 * axis[i]) / 1000)}\n`;
    const rows = Array.from(forces[0], (_, i) => row(i));
    writeFileSync(join(folder, study.runs[run].file), `Time [s],Fx [N],Fy [N],Fz [N]\n${rows.join("")}`);
  });
  writeFileSync(join(folder, "study.json"), JSON.stringify(study));
  return join(folder, "study.json");
}

/** Right is Ktc and Krc within 5 % of the true Ktc, and each edge coefficient within 15 % of the true Kte or 3 N/mm. */
export function missedCoefficients(truth: Truth, found: Record<keyof Truth, number | null>) {
  return NAMES.filter((name) => {
    const limit = name.endsWith("c") ? 0.05 * truth.Ktc : Math.max(0.15 * truth.Kte, 3);
    return name !== "Kac" && !(Math.abs((found[name] ?? NaN) - truth[name]) <= limit);
  });
}
