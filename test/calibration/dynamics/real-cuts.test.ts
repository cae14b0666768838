// Cuts that other labs saw to be stable or to chatter. The counts are what the lobes reach, and no target.
import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { cutStability, linearLaw } from "../../../calibration/index.js";
import { referenceData } from "../../support/reference-data.js";

it.for([
  ["one-flute", { agree: 21, chatteredThoughCalledStable: 3, stableThoughCalledUnstable: 1 }],
  ["four-flutes", { agree: 18, chatteredThoughCalledStable: 0, stableThoughCalledUnstable: 13 }],
] as const)("the exact lobes meet the real cuts of %s", ([name, expected], context) => {
  const read = (extension: string) => readFileSync(referenceData(context, "chatter", `${name}.${extension}`), "utf8");
  const { tool, cut, coefficients, toolTip } = JSON.parse(read("json"));
  const law = linearLaw({ Kac: 0, Kte: 0, Kre: 0, Kae: 0, ...coefficients });
  const [names, ...rows] = read("csv")
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(","));
  const found = { agree: 0, chatteredThoughCalledStable: 0, stableThoughCalledUnstable: 0 };
  for (const row of rows) {
    const { stable: seen, ...own } = Object.fromEntries(names.map((key, i) => [key, Number(row[i])]));
    const { stable } = cutStability(tool, { ...cut, ...own }, law, toolTip);
    found[stable === Boolean(seen) ? "agree" : stable ? "chatteredThoughCalledStable" : "stableThoughCalledUnstable"]++;
  }
  expect(found).toEqual(expected);
});
