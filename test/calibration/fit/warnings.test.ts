import { describe, expect, it } from "vitest";
import { calibrate, type Study } from "../../../calibration/index.js";
import {
  analysedAsZeroed,
  codesOf,
  END_MILL,
  FIVE_FEEDS,
  normalNumbers,
  simulatedStudy,
  typedStudy,
} from "./simulated-study.js";

const down = { rpm: 3000, depth: 3, width: 4, direction: "down" } as const;

describe("wrong axes", () => {
  const mappings = ["xyz", "yxz"].flatMap((order) =>
    [0, 1, 2, 3, 4, 5, 6, 7].map((signs) => [...order].map((axis, i) => ((signs >> i) & 1 ? "-" : "") + axis).join()),
  );
  const wrong = mappings.filter((axes) => axes !== "x,y,z");

  it("are caught from a slot's means alone, each with the mapping that mends it", () => {
    for (const axes of wrong.filter((text) => text !== "x,y,-z")) {
      const causes = calibrate(typedStudy({ axes })).warnings.filter(({ causedBy }) => !causedBy);
      expect(causes, axes).toMatchObject([{ code: "axes", axes: "x,y,z" }]);
    }
  });

  it("make a study unusable if the material would drive the cutter, but not for a usual range alone", () => {
    const levelOf = (axes: string) => calibrate(typedStudy({ axes })).verdict.level;
    expect(["x,-y,z", "-x,y,z", "-y,-x,z"].map(levelOf)).toEqual(["unusable", "caution", "caution"]);
  });

  it("tie with a down-cut helix where z alone is mirrored, so the measurements that decide are named and no button is", () => {
    const { warnings, verdict, refined } = calibrate(typedStudy({ axes: "x,y,-z" }));
    expect(warnings).toMatchObject([
      { code: "ambiguous", explanations: ["helix", "axes"], cure: expect.stringMatching(/flutes.*Push/) },
    ]);
    expect([warnings[0].proposal, verdict.level, refined]).toEqual([undefined, "caution", null]);
  });

  it("are not suspected of carbon fibre, whose radial force is the greater", () => {
    const coefficients = { Ktc: 300, Krc: 520, Kac: 60, Kte: 12, Kre: 25, Kae: 3 };
    const { study, analyses } = simulatedStudy({}, { coefficients });
    const typed = study.runs.map((run, i) => ({ ...run, mean: analyses[i].mean }));
    expect([calibrate(study, analyses).warnings, calibrate({ ...study, runs: typed }).warnings]).toEqual([[], []]);
  });

  it("are caught from one recording of down milling, also with the dynamometer on its side", () => {
    const { study, analyses } = simulatedStudy({ cut: down, runs: [{ feed: 0.1 }], fit: { method: "waveform" } });
    for (const axes of [...wrong.filter((text) => text.endsWith(",z")), "x,z,y", "-z,y,x"]) {
      expect(calibrate({ ...study, axes }, analyses).warnings[0], axes).toMatchObject({ code: "axes", axes: "x,y,z" });
    }
  });

  it("are told from the wrong milling direction", () => {
    const { study, analyses } = simulatedStudy({ cut: down });
    expect(codesOf(calibrate({ ...study, cut: { ...down, direction: "up" } }, analyses))).toEqual(["direction"]);
  });

  it.each([
    ["a blunt edge in hard steel", { Ktc: 3000, Krc: 3300, Kac: 400, Kte: 60, Kre: 120, Kae: -10 }],
    ["a sharp edge in aluminium", { Ktc: 600, Krc: 10, Kac: 200, Kte: 3, Kre: 2, Kae: 0 }],
  ])("are not suspected of %s", (_, coefficients) => {
    const { study, analyses } = simulatedStudy({}, { coefficients });
    expect(calibrate(study, analyses).warnings).toEqual([]);
  });
});

describe("a study is warned of", () => {
  const scattered = (strength: (run: number) => number, changes: Partial<Study> = {}) => {
    const random = normalNumbers(3);
    return calibrate(typedStudy(changes, (mean, i) => mean.map((force) => force * strength(i) + random())));
  };

  it.each([0, 2, 4])("run %i when it lies a quarter above the rest", (stray) => {
    expect(scattered((run) => (run === stray ? 1.25 : 1)).warnings).toContainEqual(
      expect.objectContaining({ code: "outlier", run: stray }),
    );
  });

  it("feeds too close together to separate the coefficients", () => {
    const runs = [0.1, 0.1005, 0.101, 0.1015].map((feed) => ({ feed }));
    expect(codesOf(scattered(() => 1, { runs }))).toEqual(["inseparable"]);
  });

  it("an edge force that drives the cutter, as a wrong zero gives", () => {
    expect(codesOf(calibrate(typedStudy({}, ([x, y, z]) => [x, y - 70, z])))).toEqual(["negative-coefficient"]);
  });

  it("a chip thinner than the edge can cut", () => {
    const { warnings } = calibrate(
      typedStudy({ tool: { ...END_MILL, edgeRadius: 0.02 }, runs: [{ feed: 0.005 }, ...FIVE_FEEDS] }),
    );
    expect(warnings).toMatchObject([{ code: "minimum-chip", run: 0, message: expect.stringMatching(/5 µm.*7 µm/) }]);
  });

  it("a waveform that the stated cut cannot give", () => {
    const { study, analyses } = simulatedStudy({ cut: { ...down, width: 1 }, runs: [{ feed: 0.1 }] });
    const result = calibrate({ ...study, cut: { ...down, width: 6 }, fit: { method: "waveform" } }, analyses);
    expect(result.warnings).toMatchObject([{ code: "width", proposal: { cuts: [{ width: expect.closeTo(1, 1) }] } }]);
  });

  it("what is wrong with a recording, under its name, unless the run is excluded", () => {
    const { study, signals, analyses } = simulatedStudy();
    const clipped = analyses.with(1, analysedAsZeroed(study, 1, { ...signals[1], overloads: [[0.1, 0.2]] }));
    const { warnings } = calibrate(study, clipped);
    expect(warnings).toMatchObject([{ code: "clipping", run: 1, message: expect.stringMatching(/^Run 2: /) }]);
    const runs = study.runs.with(1, { ...study.runs[1], role: "excluded" });
    expect(calibrate({ ...study, runs }, clipped).warnings).toEqual([]);
  });
});

it("does not take strong runout for ringing", () => {
  const tool = { ...END_MILL, shape: "ball", flutes: 4 } as const;
  const { study, analyses } = simulatedStudy({ tool }, { runout: { eccentricity: 0.012, angle: 200 } });
  expect(codesOf(calibrate(study, analyses))).not.toContain("ringing");
});
