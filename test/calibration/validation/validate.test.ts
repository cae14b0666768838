import fc from "fast-check";
import { describe, expect, it } from "vitest";
import {
  calibrate,
  type Cut,
  fitOwnLaw,
  InputError,
  kienzleLaw,
  linearLaw,
  parseStudy,
  type PlacedCurve,
  type Study,
  type Tool,
  validate,
} from "../../../calibration/index.js";
import { END_MILL, normalNumbers, simulatedStudy, TRUTH } from "../fit/simulated-study.js";
import { plainLoop } from "../model/plain-loop.js";

const CUT = { rpm: 3000, depth: 3, feed: 0.08 };
const truth = { name: "Truth", law: linearLaw(TRUTH) };
const scaled = (name: string, factor: number) => ({ name, law: linearLaw({ ...TRUTH, Ktc: factor * TRUTH.Ktc }) });
const range = (from: number, to: number, step: number) =>
  Array.from({ length: Math.round((to - from) / step) }, (_, i) => from + i * step);

/** The forces of a loop that shares no code with the model, at angles that lead θ by `shift`. */
function forcesAt(angles: number[], { tool = END_MILL as Tool, cut = CUT as Cut, shift = 0 } = {}) {
  const [x, y, z] = plainLoop(tool, cut, TRUTH, { angles: 1440, slices: 100, phase: 0 }).map((forces) =>
    angles.map((angle) => forces[Math.round(4 * (angle - shift + 720)) % 1440]),
  );
  return { x, y, z };
}

describe("a curve", () => {
  const one = simulatedStudy({ runs: [{ feed: 0.08 }] });
  const laid = (curve: PlacedCurve, { study, analyses } = one) => {
    const [model, own] = validate(study, analyses, [truth, { name: "FE", curves: [curve] }]).models;
    return { ...own.runs[0], warnings: own.warnings, model: model.runs[0] };
  };
  const whole = range(0, 360, 1);
  const random = normalNumbers(3);
  const uneven = range(100, 1300, 0.5).map((angle) => angle + 0.2 * Math.tanh(random()));

  it.each<[string, number[], string]>([
    ["a revolution", whole, "one revolution"],
    ["a revolution with both its ends", range(0, 361, 1), "one revolution"],
    ["one tooth period", range(40, 220, 1), "one tooth period, repeated for 2 flutes"],
    ["a period and a half", range(-50, 220, 1), "one tooth period, repeated for 2 flutes"],
    ["uneven steps through several revolutions", uneven, "the mean of 3 revolutions"],
  ])("of %s gives the errors of its model, and its phase", (_, angle, reading) => {
    const { model, ...found } = laid({ angle, ...forcesAt(angle, { shift: 37.5 }) });
    expect(found).toMatchObject({ reading, warnings: [] });
    expect(found.phase).toBeCloseTo(37.5, 0);
    expect(Math.abs(found.error! - model.error!)).toBeLessThan(0.15);
    model.nrmse.forEach((nrmse, axis) => expect(found.nrmse[axis]).toBeCloseTo(nrmse!, 2.5));
    expect(found.revolution!.axes[1]!.measured).toEqual(model.revolution!.axes[1]!.measured);
  });

  it("against time is found among its air and its entry, though its spindle is slow", () => {
    const time = range(0, 2, 1e-4);
    const forces = forcesAt(time.map((t) => 0.99 * 18_000 * t));
    const [x, y, z] = [forces.x, forces.y, forces.z].map((axis) =>
      axis.map(
        (force, i) => force * Math.max(0, Math.min(1, 10 * (time[i] - 0.9), 10 * (1.8 - time[i]))) + 2 * random(),
      ),
    );
    const { error, model, reading } = laid({ time, x, y, z });
    expect(reading).toMatch(/^the mean of 3\d of its 9\d revolutions/);
    expect(error).toBeLessThan(model.error! + 0.6);
  });

  it.each<[string, Partial<Cut>, number[]]>([
    ["a slot, in which the flutes overlap", {}, range(0, 200, 1)],
    ["the same, through a whole revolution", {}, whole],
    ["a narrow cut, shorter than a tooth period", { width: 1.5, direction: "up" }, range(0, 60, 0.5)],
  ])("of one tooth alone is added up for every flute: %s", (_, side, angle) => {
    const [tool, cut] = [
      { ...END_MILL, flutes: 4 },
      { ...CUT, ...side },
    ];
    const study = simulatedStudy(
      { tool, runs: [{ feed: 0.08, window: [0, 0.5], ...side }] },
      { noise: 0.3, runout: { eccentricity: 0.001 } },
    );
    const { error, model, reading } = laid({ angle, ...forcesAt(angle, { tool: { ...tool, flutes: 1 }, cut }) }, study);
    expect(reading).toBe("one tooth's force, added up for 4 flutes");
    expect(Math.abs(error! - model.error!)).toBeLessThan(0.5);
  });

  it("passes through the dynamometer's response, unless it has that in it already", () => {
    const mode = { frequency: 420, damping: 0.05 };
    const fit: Study["fit"] = { ringing: { source: "modes", modes: { x: mode, y: mode } } };
    const rung = simulatedStudy({ fit, runs: [{ feed: 0.08 }] }, { modes: [[420, 0.05], [420, 0.05], null] });
    const curve = { angle: whole, ...forcesAt(whole) };
    expect(laid(curve, rung).error).toBeLessThan(1.5);
    expect(laid({ ...curve, response: false }, rung).error).toBeGreaterThan(10);
  });

  it("with other axes gets them proposed, and not applied", () => {
    const { x, y, z } = forcesAt(whole, { shift: 100 });
    const curve = { angle: whole, x: y, y: x.map((force) => -force), z };
    const { warnings, error } = laid(curve);
    expect(warnings).toMatchObject([{ code: "curve-axes", proposal: { axes: "-y,x,z" } }]);
    expect(error).toBeGreaterThan(50);
    expect(laid({ ...curve, axes: "-y,x,z" })).toMatchObject({ warnings: [], phase: expect.closeTo(100, 0) });
    expect(laid({ angle: whole, x, y, z: z.map((force) => -force) }).warnings).toMatchObject([{ axes: "x,y,-z" }]);
  });

  const twice = range(0, 720, 1);
  it.each<[RegExp, PlacedCurve]>([
    [/would fit as radians/, { angle: twice.map((angle) => (angle * Math.PI) / 180), ...forcesAt(twice) }],
    [/would fit as milliseconds/, { time: twice.map((angle) => angle / 18), ...forcesAt(twice) }],
    [/would fit as degrees/, { time: twice, ...forcesAt(twice) }],
    [/every 0\.0125 seconds, as at 2400 rpm/, { time: twice.map((angle) => angle / 14_400), ...forcesAt(twice) }],
    [/every 120°, as with 3 flutes/, { angle: whole, ...forcesAt(whole, { tool: { ...END_MILL, flutes: 3 } }) }],
    [/covers only 90°/, { angle: range(0, 90, 1), ...forcesAt(range(0, 90, 1)) }],
    [/goes back/, { angle: forcesAt(whole).x, y: whole }],
  ])("that cannot be this cutter's is refused: %s", (message, curve) => expect(() => laid(curve)).toThrow(message));

  it("that is one period of another cutter is doubted", () => {
    const four = simulatedStudy({
      tool: { ...END_MILL, flutes: 4 },
      runs: [{ feed: 0.08, width: 6, direction: "down" }],
    });
    const angle = range(0, 120, 1);
    const forces = forcesAt(angle, { tool: { ...END_MILL, flutes: 3 }, cut: { ...CUT, width: 6, direction: "down" } });
    expect(laid({ angle, ...forces }, four).warnings[0]).toMatchObject({
      code: "curve-period",
      message: expect.stringContaining("does not repeat after 90°"),
    });
  });

  it("that starts from rest is taken from its end", () => {
    const angle = range(0, 450, 1);
    const { x, y } = forcesAt(angle, { shift: 10 });
    const [settledX, settledY] = [x, y].map((axis) => axis.map((force, i) => force * Math.min(1, i / 80)));
    expect(laid({ angle, x: settledX, y: settledY })).toMatchObject({
      error: expect.closeTo(0, 0),
      phase: expect.closeTo(10, 0),
    });
  });

  it("of any numbers gives finite errors or a message", () => {
    const size = fc.constantFrom(1e-9, 1e-3, 1, 7, 1e3, 1e12);
    const point = fc.tuple(fc.nat(30), fc.oneof(fc.integer({ min: -50, max: 50 }), fc.constant(NaN)));
    const points = fc.array(point, { maxLength: 80, size: "max" });
    fc.assert(
      fc.property(points, size, size, fc.constantFrom("angle", "time"), (steps, along, force, key) => {
        let at = -along;
        const curve = { [key]: steps.map(([step]) => (at += step * along)), y: steps.map(([, y]) => y * force) };
        try {
          expect(Number.isFinite(laid(curve).error)).toBe(true);
        } catch (error) {
          expect(error).toBeInstanceOf(InputError);
        }
      }),
      { numRuns: 60 },
    );
  });

  it("in kN, or for a millimetre of depth, is named as such", () => {
    const forces = forcesAt(whole);
    const messageOf = (factor: number) =>
      laid({ angle: whole, x: forces.x.map((f) => f * factor), y: forces.y.map((f) => f * factor) }).warnings.map(
        ({ message }) => message,
      );
    expect(messageOf(1e-3)).toEqual([expect.stringContaining("as if they were in kN")]);
    expect(messageOf(1 / 3)).toEqual([expect.stringContaining("for one millimetre of depth")]);
  });

  it("among several cuts is ranked only once it is given its run", () => {
    const { study, analyses } = simulatedStudy();
    const curve = { angle: whole, ...forcesAt(whole) };
    const loose = validate(study, analyses, [truth, { name: "FE", curves: [curve] }]);
    expect(loose.ranking).toBeNull();
    expect(loose.models[1].warnings).toMatchObject([{ code: "curve-run", message: expect.stringContaining("run 3") }]);
    const placed = validate(study, analyses, [scaled("Soft", 0.8), { name: "FE", curves: [{ ...curve, runs: [2] }] }]);
    expect(placed.ranking).toMatchObject({ order: [1, 0], runs: [2], exceedsScatter: true, interval: null });
    expect(placed.models[1].runs.map(({ error }) => error === null)).toEqual([true, true, false, true, true]);
  });
});

describe("the ranking", () => {
  const runs = [
    { feed: 0.04 },
    { feed: 0.06, role: "check" as const },
    { feed: 0.08 },
    { feed: 0.1, role: "check" as const },
    { feed: 0.12 },
  ];
  const { study, analyses } = simulatedStudy({ runs });

  it("tells a real lead from one within the scatter", () => {
    const clear = validate(study, analyses, [scaled("Hard", 1.1), truth]);
    expect(clear.ranking).toMatchObject({ order: [1, 0], exceedsScatter: true });
    expect(clear.summary).toMatch(/^"Truth" is best.*exceeds the measurement's scatter/);
    // Ahead in every run, and by nothing that matters.
    const close = validate(study, analyses, [scaled("Hard", 1.1), scaled("Harder", 1.101)]);
    expect(close.ranking!.interval![0]).toBeGreaterThan(0);
    expect(close.summary).toMatch(/^"Hard" is nearest.*cannot tell the two apart/);
  });

  it("measures the scatter that is left in the averaged revolution", () => {
    const { runs: measured, models } = validate(study, analyses, [truth]);
    measured.forEach(({ scatter }, i) => expect(scatter! / models[0].runs[i].error!).toBeCloseTo(1, 0.4));
  });

  it("trusts a lead that is large in each of two runs, however it differs between them", () => {
    const uneven = { name: "Uneven", law: ({ cut }: { cut: Cut }) => scaled("", cut.feed < 0.07 ? 1.6 : 1.2).law };
    const { ranking } = validate(study, analyses, [{ ...truth, fittedOn: [0, 2, 4] }, uneven]);
    expect(ranking!.interval![0]).toBeLessThan(0);
    expect(ranking).toMatchObject({ runs: [1, 3], exceedsScatter: true });
  });

  it("does not trust a lead that changes sides from cut to cut", () => {
    const rightIf = (name: string, holds: (feed: number) => boolean) => ({
      name,
      law: ({ cut }: { cut: Cut }) => scaled(name, holds(cut.feed) ? 1 : 1.2).law,
    });
    const { ranking } = validate(study, analyses, [
      rightIf("Light", (feed) => feed < 0.07),
      rightIf("Heavy", (feed) => feed > 0.07),
    ]);
    expect(ranking!.lead).toBeGreaterThan(ranking!.scatter!);
    expect(ranking!.exceedsScatter).toBe(false);
  });

  it("marks the runs that a model was fitted on, and rests on the others", () => {
    const fit = calibrate(study, analyses, { unchecked: true });
    const { models, ranking } = validate(study, analyses, [{ name: "Fit", fit }, scaled("Hard", 1.1)]);
    expect(models[0].runs.map(({ fitted }) => fitted)).toEqual([true, false, true, false, true]);
    expect(models[0].runs.map(({ nrmse }) => nrmse)).toEqual(fit.runs.map(({ nrmse }) => nrmse));
    expect(ranking).toMatchObject({ runs: [1, 3], isTest: true });
    const everywhere = validate(study, analyses, [{ ...truth, fittedOn: [0, 1, 2, 3, 4] }, scaled("Hard", 1.1)]);
    expect(everywhere.summary).toContain('no fair test, since "Truth" was fitted here');
  });
});

describe("a law of one's own", () => {
  const start = { Ktc: 1500, Krc: 500, Kac: 0, Kte: 0, Kre: 0, Kae: 0 };

  it.each(["mean", "waveform"] as const)("that is the linear one gets our values and intervals: %s", (method) => {
    const { study, analyses } = simulatedStudy({ fit: { method }, axes: "x,y,z" }, { scatter: 0.01 });
    const ours = calibrate(study, analyses, { unchecked: true });
    const own = fitOwnLaw(study, analyses, { start, law: (values) => linearLaw(values) });
    for (const name of ["Ktc", "Krc", "Kte", "Kae"] as const)
      ours.intervals[name]!.forEach((end, i) => expect(own.intervals[name]![i]).toBeCloseTo(end, 1));
  });

  it("that is not linear, and follows a factor, is recovered and predicts a check run", () => {
    const law = ({ k, m, soft }: Record<"k" | "m" | "soft", number>, { factors }: { factors: object }) => {
      const kc11 = k * ("annealed" in factors ? soft : 1);
      return kienzleLaw({ kc11, mc: m, kr11: 0.4 * kc11, mr: m, ka11: 0, ma: 0 });
    };
    // The mean of a slot's sin^(2−m), by a plain sum.
    const meanSine =
      range(0.5, 180.5, 1).reduce((sum, angle) => sum + Math.sin((angle * Math.PI) / 180) ** 1.7, 0) / 360;
    const runs = [0.03, 0.06, 0.12, 0.2, 0.09].map((feed, i) => {
      const y = 2 * 3 * 1400 * (i % 2 ? 0.8 : 1) * feed ** 0.7 * meanSine;
      return {
        feed,
        mean: [-0.4 * y, y, 0],
        factors: i % 2 ? { annealed: "yes" } : {},
        role: i === 4 ? "check" : "fit",
      };
    });
    const study = parseStudy({ tool: END_MILL, cut: { rpm: 3000, depth: 3 }, runs });
    const own = fitOwnLaw(study, [], { start: { k: 3000, m: 0, soft: 1, idle: 1 }, law });
    expect(own.coefficients).toEqual({
      k: expect.closeTo(1400, -0.5),
      m: expect.closeTo(0.3, 2),
      soft: expect.closeTo(0.8, 3),
      idle: null,
    });
    expect(validate(study, [], [own]).models[0].overall).toMatchObject({
      testRuns: 1,
      testError: expect.closeTo(0, 1),
    });
  });
});

it("a fit says that it has not used the study's typed coefficients, and where they belong", () => {
  const runs = [0.04, 0.08, 0.12].map((feed, i) => ({ feed, mean: [-72 - 15 * i, 96 + 48 * i, -21 - 8 * i] }));
  const study = parseStudy({ tool: END_MILL, cut: { rpm: 3000, depth: 3 }, coefficients: TRUTH, runs });
  expect(calibrate(study).warnings.map(({ code }) => code)).toContain("typed-law");
  const checks = { ...study, runs: study.runs.map((run) => ({ ...run, role: "check" as const })) };
  expect(() => calibrate(checks)).toThrow(/No run is left to fit.*millforce validate/);
  expect(validate(checks).models).toMatchObject([{ name: "Typed coefficients", overall: { testRuns: 3 } }]);
});
