import { describe, expect, it } from "vitest";
import { z } from "zod";
import {
  applyAxes,
  checkCut,
  cutOfRun,
  formatAxes,
  InputError,
  parseAxes,
  parseStudy,
} from "../../calibration/index.js";
import { studySchema } from "../../calibration/study.js";

const tool = { shape: "flat", diameter: 12, flutes: 2 } as const;
const cut = { rpm: 3000, depth: 2 };
const study = { tool, cut, runs: [{ feed: 0.1 }] };
const withTool = (changes: object) => ({ tool: { ...tool, ...changes } });

describe("a study", () => {
  it.each([
    [{ axis: "x,y,z" }, "axis: unknown key"],
    [{ runs: [{ fead: 0.1 }] }, "runs[0].fead: unknown key"],
    [{ runs: [] }, "runs: needs at least one run"],
    [{ runs: [{ feed: 0.1 }, {}] }, "runs[1].feed: is missing"],
    [{ runs: [{ feed: 300 }] }, "runs[0].feed: exceeds the cutter's 12 mm diameter; give the feed in mm per tooth"],
    [{ runs: [{ feed: 0.1, file: "a.csv", mean: [1, 2, 3] }] }, "runs[0]: has both file and mean"],
    [{ runs: [{ feed: 0.1, mean: [1, 2, 3], scale: 100 }] }, "runs[0].scale: applies only to a file"],
    [{ runs: [{ feed: 0.1, mean: [null, null] }] }, "runs[0].mean: needs at least one force"],
    [{ runs: [{ feed: 0.1, window: [2, 1] }] }, "runs[0].window: must end after it starts"],
    [{ cut: { ...cut, depth: -1 } }, "cut.depth:"],
    [{ cut: { ...cut, width: 13 } }, "cut.width: exceeds"],
    [{ cut: { ...cut, width: 3 } }, "direction: is missing"],
    [
      { ...withTool({ shape: "ball" }), cut: { ...cut, depth: 0.1, width: 1, direction: "up" } },
      "cut.width: is too small",
    ],
    [withTool({ fluteLength: 1 }), "cut.depth: reaches past the flute length"],
    [withTool({ flutes: 2.5 }), "tool.flutes:"],
    [withTool({ cornerRadius: 1 }), "tool.cornerRadius: a flat cutter has none"],
    [withTool({ shape: "ball", cornerRadius: 1 }), "tool.cornerRadius: is half the diameter"],
    [withTool({ shape: "bull-nose" }), "tool.cornerRadius: is missing"],
    [withTool({ shape: "bull-nose", cornerRadius: 7 }), "tool.cornerRadius: exceeds half"],
    [withTool({ shape: "tapered" }), "tool.leadAngle: is missing"],
    [withTool({ leadAngle: 45 }), "tool.leadAngle: needs the shape"],
    [withTool({ tipAngle: 5 }), "tool.tipAngle: belongs to"],
    [withTool({ shape: "general", tipAngle: 50, leadAngle: 45 }), "tool.tipAngle: must be less"],
    [withTool({ shape: "general", cornerCentreRadial: 4 }), "tool.cornerCentreAxial: is missing"],
    [withTool({ shape: "general", cornerRadius: 1, cornerCentreRadial: 2, cornerCentreAxial: 3 }), "does not join"],
    [withTool({ shape: "general", cornerRadius: 9 }), "does not join"],
    [withTool({ pitch: [170, 180] }), "tool.pitch: adds up to 350°"],
    [withTool({ pitch: [120, 120, 120] }), "tool.pitch: needs one angle for each"],
    [withTool({ runout: { offsets: [0] } }), "tool.runout.offsets: needs one value"],
    [{ axes: "x,x,z" }, "axes: name x, y and z once each"],
    [{ fit: { ringing: { source: "modes", modes: { x: { frequency: 900, damping: 5 } } } } }, "modes.x.damping:"],
    [
      {
        fit: {
          ringing: {
            source: "response",
            response: {
              x: [
                [9, 1, 0],
                [5, 1, 0],
              ],
            },
          },
        },
      },
      "frequencies must rise",
    ],
  ])("is refused with %j, naming the field", (changes, message) => {
    const parse = () => parseStudy({ ...study, ...changes });
    expect(parse).toThrow(InputError);
    expect(parse).toThrow(message);
  });

  it("lets a run override the shared cut", () => {
    const parsed = parseStudy({ ...study, runs: [{ feed: 0.1, depth: 5, width: 12 }] });
    expect(cutOfRun(parsed, 0)).toEqual({ rpm: 3000, feed: 0.1, depth: 5, width: 12 });
  });

  it("lets a stored run leave its cut to the project, until the cut is needed", () => {
    const parsed = parseStudy({ tool, runs: [{ run: "slot 1" }] });
    expect(() => cutOfRun(parsed, 0)).toThrow(/runs\[0\].*feed: is missing/);
  });

  it("measures a taper's width against its largest diameter in the cut", () => {
    const taper = { ...tool, shape: "tapered", leadAngle: 45 } as const;
    expect(checkCut(taper, { ...cut, feed: 0.1, width: 16 }).width).toBe(16);
    expect(() => checkCut(taper, { ...cut, feed: 0.1, width: 17 })).toThrow("16 mm diameter");
  });

  it("has a JSON schema that allows no unknown key", () => {
    expect(z.toJSONSchema(studySchema)).toMatchObject({ required: ["tool", "runs"], additionalProperties: false });
  });
});

describe("an axes mapping", () => {
  it("picks and negates single forces and series, leaving the measurement as it was", () => {
    const z = Float64Array.of(1, -2);
    expect(applyAxes(parseAxes("-y,x,-z"), [1, 2, null])).toEqual([-2, 1, null]);
    expect(applyAxes(parseAxes("-z,x,y"), [null, null, z])).toEqual([Float64Array.of(-1, 2), null, null]);
    expect(z).toEqual(Float64Array.of(1, -2));
  });

  it.each([
    [" +Y, x , −z", "y,x,-z"],
    ["y,-x", "y,-x,z"],
    [undefined, "x,y,z"],
  ])("reads %j as %s", (text, plain) => expect(formatAxes(parseAxes(text))).toBe(plain));

  it.each(["", "x", "x,y,z,x", "x,y,w", "x,-x,z"])("refuses %j", (text) => {
    expect(() => parseAxes(text)).toThrow(InputError);
  });
});
