import { expect, it } from "vitest";
import { calibrate, parseStudy, predictMean } from "../../../calibration/index.js";
import { LAW_KEYS, LAWS } from "../../../calibration/model/laws/index.js";
import { END_MILL, typedStudy } from "./simulated-study.js";

it.each(LAW_KEYS)("the law %s is read from a study, and recovered from its own mean forces", (key) => {
  const { law, example } = LAWS[key];
  const runs = [0.01, 0.02, 0.05, 0.1, 0.2, 0.3].map((feed) => ({ feed }));
  const mean = (i: number) => predictMean(END_MILL, { rpm: 3000, depth: 3, ...runs[i] }, law(example)).force;
  const study = typedStudy({ runs }, (_, i) => mean(i));
  expect(parseStudy({ ...study, [key]: example })[key]).toEqual(example);
  const result = calibrate(study);
  const found: Record<string, number | null> = result[key]!.coefficients;
  for (const name in example) expect(found[name]! / example[name]).toBeCloseTo(1, 2);
  expect(result[key]!.leaveOneOut!.better).toBe(key);
  expect(result.lines[0].axes[1]![key]![20]).toBeCloseTo(mean(5)[1], 1);
});
