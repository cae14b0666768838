// The export "millforce". Each function checks its input here, so that the code behind it can call the plain ones.
import { z } from "zod";
import { checked } from "./door/checked.js";
import * as cutting from "./door/cutting.js";
import * as dynamics from "./door/dynamics.js";
import * as measuring from "./door/measuring.js";
import * as validating from "./door/validating.js";
import { responseTableSchema } from "./dynamics/dynamometer/response-table.js";
import * as dynamometerTaps from "./dynamics/taps/dynamometer-taps.js";
import * as toolTaps from "./dynamics/taps/tap-test.js";
import { toolTipSchema } from "./dynamics/tool-tip.js";
import * as fit from "./fit/index.js";
import * as conditions from "./model/conditions.js";
import { factorsSchema } from "./model/factors.js";
import { schemaOfLaw } from "./model/laws/declaration.js";
import { kienzle } from "./model/laws/kienzle.js";
import * as model from "./model/index.js";
import * as oblique from "./oblique/index.js";
import * as prediction from "./prediction/from-calibration.js";
import * as signals from "./signal/index.js";
import * as walls from "./prediction/wall-error.js";
import * as studies from "./study.js";
import * as surface from "./surface/index.js";
import * as validation from "./validation/index.js";
import type { Warning as ListedWarning } from "./warnings.js";

export type { ResponseTable } from "./dynamics/dynamometer/response-table.js";
export type { DynamometerTaps } from "./dynamics/taps/dynamometer-taps.js";
export type { TapRecord } from "./dynamics/taps/hits.js";
export type { TapOptions, TapTest, ToolTaps } from "./dynamics/taps/tap-test.js";
export type { ToolMode, ToolTip } from "./dynamics/tool-tip.js";
export type * from "./fit/index.js";
export { InputError } from "./input-error.js";
export type * from "./model/index.js";
export { COEFFICIENT_NAMES } from "./model/index.js";
export type { Factors, Level } from "./model/factors.js";
export type { Term, Variable } from "./model/law-terms.js";
export type { Cut, Tool } from "./model/tool-and-cut.js";
export type * from "./oblique/index.js";
export type { PredictionBands } from "./prediction/from-calibration.js";
export type { ChartOptions, CutStability, StabilityChart, StabilityPlan } from "./prediction/stability.js";
export type * from "./signal/index.js";
export type { FitSettings, Ringing, Study, StudyRun } from "./study.js";
export type * from "./surface/index.js";
export { MINIMUM_CHIP_RATIOS } from "./surface/index.js";
export type * from "./validation/index.js";
export type { Verdict } from "./verdict.js";
export type { Proposal, WarningCode } from "./warnings.js";
/** A script may make warnings of its own, with any code. */
export type Warning = ListedWarning<string>;

// These check all of their input themselves.
export { reduceOrthogonalTests, toothFriction } from "./oblique/index.js";
export type { Wall } from "./prediction/wall-error.js";
export type { ModelledCut } from "./model/tool-and-cut.js";
export { parseStudy } from "./study.js";
export { floorRoughness, largestStepover, principalAxis, scallop, toothPaths } from "./surface/index.js";

const { tool, rakedTool, outline, cut, fedCut, law, conventions, material, engagementFaults, forceFaults } = cutting;
const { signal, samples, positive, study, index, indexFaults, mapping } = measuring;
const options = cutting.revolutionOptions;
/** For an argument that the function checks itself. */
const own = z.unknown().optional();

export const checkCut = checked(conditions.checkCut, { tool: outline, cut: own, what: own });
export const cutterOutline = checked(model.cutterOutline, {
  tool: outline,
  height: z.number().nonnegative().optional(),
});
export const engagedRadius = checked(model.engagedRadius, { tool: outline, cut: cutting.depthOfCut });
export const engagementAngles = checked(
  model.engagementAngles,
  { tool: outline, cut: cutting.engagement },
  engagementFaults,
);
export const parseAxes = checked(model.parseAxes, { axes: z.string().optional() });
export const formatAxes = checked(model.formatAxes, { mapping });
export const applyAxes = checked(model.applyAxes, { mapping, measured: measuring.channels });

export const linearLaw = checked(model.linearLaw, { coefficients: cutting.coefficients, conventions });
export const kienzleLaw = checked(model.kienzleLaw, {
  coefficients: schemaOfLaw(kienzle).extend({ ka11: z.number().nullable(), ma: z.number().nullable() }),
  conventions,
});
export const predictMean = checked(model.predictMean, { tool, cut: fedCut, law }, forceFaults);
export const predictRevolution = checked(model.predictRevolution, { tool, cut, law, options }, forceFaults);
export const predictCut = checked(model.predictCut, { tool, cut: cutting.wholeCut, law, options }, forceFaults);
export const wallErrors = checked(
  walls.wallErrors,
  { tool, cut: cutting.wholeCut, law, toolTip: toolTipSchema },
  forceFaults,
);
export const suggestAmplifierRange = checked(
  oblique.suggestAmplifierRange,
  { tool, cuts: z.array(cut).min(1), law },
  (input) => input.cuts.flatMap((each, i) => forceFaults({ ...input, cut: each }, `cuts[${i}]`)),
);

export const analyseRun = checked(fit.analyseRun, { signal, options: measuring.analysisOptions });
export const findCuts = checked(fit.findCuts, { signal, nominalRpm: positive.optional() });
export const applyFilter = checked(signals.applyFilter, { samples, rate: positive, filter: measuring.filter });
export const amplitudeSpectrum = checked(signals.amplitudeSpectrum, {
  samples,
  rate: positive,
  longestSegment: cutting.unbounded
    .refine((length) => length >= 1 && Math.floor(length) === length, "expected a whole number above 0")
    .optional(),
});

export const cutOfRun = checked(studies.cutOfRun, { study, index }, indexFaults);
export const analyseStudyRun = checked(fit.analyseStudyRun, { study, index, signal }, indexFaults);
export const calibrate = checked(
  fit.calibrate,
  { study, analyses: measuring.analyses, options: measuring.calibrationOptions },
  (input) =>
    input.analyses?.slice(input.study.runs.length).some(Boolean) ? [["analyses", "outnumber the study's runs"]] : [],
);
export const compareRun = checked(
  fit.compareRun,
  { tool, cut: fedCut, law, data: measuring.runData, options: measuring.comparisonOptions },
  // An analysis brings its own speed.
  (input) =>
    forceFaults({ ...input, cut: { ...input.cut, rpm: (input.data as { rpm?: number }).rpm ?? input.cut.rpm } }),
);
const factors = factorsSchema.optional();
export const validate = checked(validation.validate, {
  study: measuring.typedStudy,
  analyses: measuring.analyses,
  models: validating.models,
  options: validating.options,
});
export const fitOwnLaw = checked(validation.fitOwnLaw, { study, analyses: measuring.analyses, own: validating.ownLaw });
export const calibratedLaw = checked(prediction.calibratedLaw, { calibration: measuring.solved, factors });
export const predictWithBands = checked(
  prediction.predictWithBands,
  { calibration: measuring.calibration, tool, cut: fedCut, factors },
  engagementFaults,
);
export const outOfRange = checked(fit.outOfRange, { range: measuring.range, tool: outline, cut: cutting.timedCut });

export const analyseTaps = checked(toolTaps.analyseTaps, { taps: dynamics.toolTaps, options: dynamics.tapOptions });
export const analyseDynamometerTaps = checked(
  dynamometerTaps.analyseDynamometerTaps,
  { records: dynamics.records, options: dynamics.dynamometerOptions },
  ({ records, options }) =>
    records.flatMap(({ responses }, i) =>
      responses.length === (options?.axes?.length ?? 3)
        ? []
        : [[`records[${i}].responses`, "needs one force for each axis"]],
    ),
);
export const compensateForces = checked(dynamics.compensateForces, { signal, response: responseTableSchema });
export const stabilityLobes = checked(dynamics.stabilityLobes, {
  plan: dynamics.plan,
  forces: dynamics.forces,
  speeds: dynamics.speeds,
  options: dynamics.chartOptions,
});
export const cutStability = checked(dynamics.cutStability, {
  tool,
  cut: cutting.wholeCut,
  forces: dynamics.forces,
  toolTip: toolTipSchema,
});

export const builtInMaterial = checked(oblique.builtInMaterial, { name: z.string() });
export const obliqueLaw = checked(oblique.obliqueLaw, { material, tool: rakedTool });
export const obliqueCoefficients = checked(oblique.obliqueCoefficients, { material, element: own });
export const coefficientsAlongEdge = checked(oblique.coefficientsAlongEdge, { material, tool: own, cut: own });
export const obliqueWarnings = checked(oblique.obliqueWarnings, { material, tool: rakedTool, cut }, (input) =>
  input.cut.rpm === undefined
    ? cutting.lawFaults({ ...input, law: oblique.obliqueLaw(input.material, input.tool) })
    : [],
);
export const roughnessSweep = checked(surface.roughnessSweep, {
  input: z.object({}),
  over: z.enum(["feed", "edgeRadius"]),
  values: z.array(positive),
});
