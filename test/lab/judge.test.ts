import { expect, it } from "vitest";
import { type Case, judge, type Result, tally } from "./judge.js";
import { namedCoefficients } from "./lab.js";

const truth = namedCoefficients([1000, 400, 200, 20, 20, 2]);

function missed(lab: Case["lab"], scene: string, Krc: number, level: string, ...warnings: Result["warnings"]) {
  const coefficients = { Ktc: 1000, Krc };
  const result = { coefficients, refined: { coefficients }, verdict: { level, summary: "" }, warnings };
  return tally(lab, [judge({ lab, scenes: [scene], seed: 1 }, truth, result).marks], true).missed.join();
}

it("fails a verdict that misleads, and no other", () => {
  expect(missed("rough", "clean", 460, "good")).toBe("");
  expect(missed("rough", "clean", 480, "good")).toMatch(/false trust/);
  expect(missed("rough", "turned-15", 650, "good")).toBe("");
  expect(missed("rough", "holes-small", 400, "caution", { code: "chatter" })).toMatch(/false blame/);
  expect(missed("rough", "holes-small", 400, "unusable")).toMatch(/false alarm/);
  expect(missed("untidy", "drift", 400, "caution")).toMatch(/are good/);
  expect(missed("untidy", "wear", 500, "caution", { code: "unexplained" })).toMatch(/is named/);
  expect(missed("untidy", "wear", 500, "caution", { code: "ambiguous", explanations: ["wear", "feed"] })).toBe("");
  expect(missed("untidy", "runout", 500, "caution", { code: "runout" })).toMatch(/refined is right/);
});
