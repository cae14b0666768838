import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { TestContext } from "vitest";
import { parseStudy } from "../../calibration/index.js";
import { runPython } from "./python.js";
import { referenceData } from "./reference-data.js";
import { scratchFolder } from "./scratch.js";

/** A flat cutter's forces are linear in its coefficients, so each cut is integrated once, however many seeds have it. */
const WRITE = `
import sys, json
sys.dont_write_bytecode = True
lab, scene, first, count, folder, recordings = sys.argv[1:]
sys.path.insert(0, lab)
import cuts, numpy as np
from pathlib import Path
slow, known = cuts.revolution, {}
def quick(tool, cut, law):
    key = json.dumps([tool, cut["feed"]])
    if key not in known:
        known[key] = np.array([slow(tool, cut, lambda kappa: unit) for unit in np.eye(6)])
    return np.tensordot(law(0), known[key], 1)
if scene != "ball-edge":
    cuts.revolution = quick
for seed in range(int(first), int(first) + int(count)):
    cuts.write(scene, seed, Path(folder) / str(seed), recordings == "true")
`;

/** Cases from the independent lab beside the real measurements. */
export function labCases(context: TestContext, scene: string, count: number, recordings: boolean) {
  const [folder, first] = [scratchFolder(), 101];
  runPython(
    context,
    ["numpy"],
    WRITE,
    referenceData(context, "../lab"),
    scene,
    `${first}`,
    `${count}`,
    folder,
    `${recordings}`,
  );
  return Array.from({ length: count }, (_, i) => {
    const [path, truth] = ["study", "truth"].map((name) => join(folder, `${first + i}`, `${name}.json`));
    return {
      path,
      study: parseStudy(JSON.parse(readFileSync(path, "utf8"))),
      truth: JSON.parse(readFileSync(truth, "utf8")),
    };
  });
}
