import { expect, it } from "vitest";
import { judge, mergeRepeats } from "../../calibration/verdict.js";
import { type Warning, warning, type WarningCode, WARNINGS } from "../../calibration/warnings.js";

const said = (code: WarningCode, run?: number) => warning(code, `About ${code}.`, { run });
const outline = (warnings: Warning[]) => warnings.map(({ code, causedBy }) => (causedBy ? `  ${code}` : code));

it("puts the likeliest cause first, with its consequences under it, and does so again alike", () => {
  const found = [said("inseparable"), said("sample-count"), said("speed", 1), said("speed", 2), said("chatter", 1)];
  const { warnings, verdict } = judge(found, "mean");
  expect(outline(warnings)).toEqual(["chatter", "  speed", "  inseparable", "speed", "sample-count"]);
  expect(verdict).toEqual({ level: "unusable", summary: expect.stringMatching(/^Do not use .* chatters\. Cut again/) });
  expect(judge(warnings, "mean").warnings).toEqual(warnings);
});

it("sums up every code in two sentences, and lets no note lower the level", () => {
  for (const [code, { kind }] of Object.entries(WARNINGS)) {
    const { level, summary } = judge([said(code as WarningCode)], "waveform").verdict;
    expect(summary.split(/(?<=\.) (?=[A-Z])/), code).toHaveLength(2);
    expect(level === "good", code).toBe(kind === "note");
  }
});

it("trusts the means of a ringing rig, unless something else is in doubt", () => {
  expect(judge([said("ringing")], "mean").verdict.summary).toMatch(/for mean forces but not for peaks/);
  expect(judge([said("ringing")], "waveform").verdict.summary).toMatch(/with care/);
  expect(judge([said("helix"), said("drift")], "mean").verdict.summary).toMatch(/with care, because the zero drifted/);
});

it("gives a stored warning its cure, and doubts a code that it does not know", () => {
  const stored = [
    { code: "interrupted", message: "Pulled." },
    { code: "constructor", message: "Mine." },
  ] as Warning[];
  const { warnings, verdict } = judge(stored, "mean");
  expect(warnings.every(({ cure }) => cure)).toBe(true);
  expect(verdict.level).toBe("caution");
});

it("merges what several runs raise", () => {
  const runs = ["Low.", "Low.", "High."].map((message, index) => ({
    name: "ABC"[index],
    index,
    warnings: [warning("speed", message), ...(index === 2 ? [said("gaps")] : [])],
  }));
  expect(mergeRepeats(runs)).toMatchObject([
    { code: "speed", message: "A and B: Low. The like holds for C.", runs: [0, 1, 2] },
    { code: "gaps", message: "C: About gaps.", run: 2 },
  ]);
});
