// Parts from an independent simulation, which has an exact stock and shares no code with ours. It lies beside the real
// measurements, as `lab/part.py`. MILLFORCE_PART_SEEDS chooses others, as in "11,12,13".
import { dirname, join } from "node:path";
import { expect, it } from "vitest";
import { calibrateFile, programFile } from "../../app/io.js";
import { countBelow } from "../../calibration/numbers.js";
import { runPython } from "../support/python.js";
import { referenceData } from "../support/reference-data.js";
import { scratchFolder } from "../support/scratch.js";

const WRITE = `
import json, os, sys
os.environ["OPENBLAS_NUM_THREADS"] = "1"
sys.dont_write_bytecode = True
sys.path.insert(0, sys.argv[1])
import part, pathlib
folder = pathlib.Path(sys.argv[2])
truth = part.write(sys.argv[3], int(sys.argv[4]), folder, float(sys.argv[5]))
study = json.loads((folder / "study.json").read_text())
(folder / "known.json").write_text(json.dumps({**study, "coefficients": truth["coefficients"]}))
print(json.dumps(truth))`;

const SEEDS = (process.env.MILLFORCE_PART_SEEDS ?? "101").split(",").map(Number);
const CASES = SEEDS.flatMap((seed) =>
  ["slot", "pocket", "contour", "loops", "ball"].map(
    (scene, i) => [scene, seed, 0.8 + ((seed + 2 * i) % 5) / 10] as const,
  ),
);

it.for(CASES)("%s of seed %i, at an override of %f", async ([scene, seed, override], context) => {
  const [lab, folder] = [join(dirname(referenceData(context)), "lab"), scratchFolder()];
  const truth = runPython(context, ["numpy"], WRITE, lab, folder, scene, String(seed), String(override));
  const { path, removed, removedByEnd, recording, warnings } = await programFile(join(folder, "known.json"));
  const distances = path.map(({ distance }) => distance);
  const squares = (truth.path.distance as number[]).map((distance, i) => {
    const next = Math.max(1, Math.min(path.length - 1, countBelow(distances, distance)));
    const [a, b] = [path[next - 1], path[next]];
    const share = Math.max(0, Math.min(1, (distance - a.distance) / (b.distance - a.distance)));
    return (
      Math.hypot(
        ...a.mean.map((force, axis) => force! + share * (b.mean[axis]! - force!) - truth.path.mean[i][axis]),
      ) ** 2
    );
  });
  const largest = Math.max(...truth.path.mean.map((mean: number[]) => Math.hypot(...mean)));
  const { coefficients, intervals, verdict } = await calibrateFile(join(folder, "study.json"));
  const errors = {
    forces: Math.sqrt(squares.reduce((sum, each) => sum + each) / squares.length) / largest,
    // That simulation counts only what the side and the ball remove, and not what a flat end takes on a ramp.
    volume: (removed - removedByEnd) / truth.removed - 1,
    override: recording!.override / override - 1,
    Ktc: (coefficients.Ktc! - truth.coefficients.Ktc) / truth.coefficients.Ktc,
    Krc: (coefficients.Krc! - truth.coefficients.Krc) / truth.coefficients.Ktc,
  };
  const within = Object.entries(intervals).filter(
    ([name, ends]) => ends![0] <= truth.coefficients[name] && truth.coefficients[name] <= ends![1],
  );
  const figures = Object.entries(errors).map(([name, error]) => `${name} ${(100 * error).toFixed(2)} %`);
  console.log(`${scene} ${seed}: ${figures.join(", ")}; ${within.length} of 6 intervals hold the truth`);
  expect(errors.forces).toBeLessThan(scene === "ball" ? 0.05 : 0.03);
  expect(Math.abs(errors.volume)).toBeLessThan(0.02);
  expect(Math.abs(errors.override)).toBeLessThan(0.02);
  expect(Math.max(Math.abs(errors.Ktc), Math.abs(errors.Krc))).toBeLessThan(0.05);
  expect([warnings, verdict.level]).toEqual([[], "good"]);
});
