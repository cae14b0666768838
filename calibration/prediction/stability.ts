// A stability chart and the verdict on one planned cut, the same in the window, the report and the command line.
import { z } from "zod";
import { type BandedLimit, type Doubt, withBand } from "../dynamics/lobes/band.js";
import { type BestSpeed, bestSpeeds, type Spindle } from "../dynamics/lobes/best-speeds.js";
import { type LobeMethod, type OnProgress, stabilityLimits } from "../dynamics/lobes/boundary.js";
import { growthAt } from "../dynamics/lobes/exact.js";
import { deepestCut } from "../dynamics/lobes/limit.js";
import type { Milling } from "../dynamics/lobes/regeneration.js";
import { allModes, dampingWarnings, mainMode, type ToolTip } from "../dynamics/tool-tip.js";
import { withDoubtBeyond } from "../fit/bands.js";
import { halfWidth } from "../fit/estimate.js";
import { lawOf } from "../fit/observation.js";
import { conditionsOf, rangeReasons } from "../fit/range.js";
import { rounded } from "../phrase.js";
import { InputError } from "../input-error.js";
import { checkCut } from "../model/conditions.js";
import type { ForceLaw } from "../model/force-law.js";
import { type Cut, placingOf, type Tool } from "../model/tool-and-cut.js";
import { obliqueWarnings } from "../oblique/edge.js";
import { type Warning, warning, WARNINGS } from "../warnings.js";
import {
  type ForceSource,
  lawOfSource,
  narrowed,
  setWarnings,
  type ToolText,
  tangentialCoefficient,
} from "./planned-cut.js";
import { significant } from "../numbers.js";
import { quantity, say } from "../phrase.js";

export interface StabilityPlan {
  tool: Tool;
  /** Its speed and depth play no part. With no width it is a slot. */
  cut?: Partial<Cut>;
  toolTip: ToolTip;
  spindle?: Spindle;
}

export interface ChartOptions {
  /** Default: exact. */
  method?: LobeMethod;
  /** False saves the time that the band takes. */
  band?: boolean;
  onProgress?: OnProgress;
}

export interface StabilityChart {
  method: LobeMethod;
  limits: BandedLimit[];
  best: BestSpeed[];
  /** mm per tooth, at which the removal rates, the power and the torque are worked out. */
  feed: number;
  /** Where a saved set was calibrated: speeds for this tool, and depths in mm. */
  calibrated?: { rpm: [number, number]; depth: [number, number] };
  simulated: boolean;
  /** What the model leaves out, in sentences. */
  ignored: string[];
  warnings: Warning[];
}

const CHART_SPEEDS = 400;
/** Of one chart, and in rpm. */
export const SPEED_LIMITS = { count: 20_000, lowest: 1, highest: 1_000_000 };

const inWords = (limit: number): string => limit.toLocaleString("en-US");
export const speedsSchema = z
  .array(
    z
      .number()
      .min(SPEED_LIMITS.lowest, `must be at least ${SPEED_LIMITS.lowest} rpm`)
      .max(SPEED_LIMITS.highest, `must be at most ${inWords(SPEED_LIMITS.highest)} rpm`),
  )
  .min(1)
  .max(SPEED_LIMITS.count, `may be at most ${inWords(SPEED_LIMITS.count)} for one chart; take a larger step`);

/** Each speed is the same share above the last, since the lobes narrow towards low speeds. */
export function speedsBetween(from: number, to: number, count = CHART_SPEEDS): number[] {
  const ratio = (to / from) ** (1 / (count - 1));
  const between = Array.from({ length: count - 2 }, (_, i) => {
    const rpm = from * ratio ** (i + 1);
    const unit = rpm * (ratio - 1) >= 20 ? 10 : 1;
    return unit * Math.round(rpm / unit);
  });
  return [...new Set([from, ...between.filter((rpm) => rpm > from && rpm < to), to])];
}

/** The widest lobes of the main mode that the spindle can reach. */
export function usualSpeeds({ tool, toolTip, spindle }: StabilityPlan): [from: number, to: number] {
  const first = (60 * (mainMode(allModes(toolTip))?.frequency ?? 1000)) / tool.flutes;
  const to = spindle?.maxRpm ?? Math.min(30_000, significant(1.25 * first, 2));
  return [significant(to / 6, 1), to];
}

/** The ends of the set's joint 95 % interval, along each column of the Cholesky factor of all that gives Ktc, Krc and Kac. */
function lawDoubts(source: ForceSource, tool: Tool): Doubt<ForceLaw>[] {
  if (!("set" in source) || source.lawKey) return [];
  const { solution, covariance, terms = [] } = withDoubtBeyond(source.set.model);
  if (!covariance) return [];
  // JSON has turned an infinite freedom into null.
  const reach = halfWidth({ variance: 1, freedom: covariance.freedom ?? Infinity });
  const felt = [0, 1, 2].slice(0, tool.shape === "flat" ? 2 : 3);
  const ofTerms = terms.flatMap(({ along }, t) => (felt.some((j) => along[j] !== 0) ? 6 + t : []));
  const columns: number[][] = [];
  for (const j of [...felt, ...ofTerms]) {
    const left = solution.map((_, i) =>
      columns.reduce((rest, column) => rest - column[i] * column[j], covariance.matrix[i][j]),
    );
    const least = 1e-10 * (j < 6 ? solution[0] ** 2 : covariance.matrix[j][j]);
    if (left[j] > least) columns.push(left.map((value) => value / Math.sqrt(left[j])));
  }
  const moved = (column: number[], by: number): ForceLaw =>
    lawOf(
      solution.map((value, i) => value + by * column[i]),
      { conventions: source.set.conventions, terms },
      source.factors,
    );
  return columns.map((column) => [moved(column, -reach), moved(column, reach)]);
}

function millingOf(source: ForceSource, { tool, cut: given = {}, toolTip }: StabilityPlan): Milling {
  if ("set" in source) {
    const { name, coefficients } = source.set;
    const unknown = (["Ktc", "Krc", "Kac"] as const)
      .slice(0, tool.shape === "flat" ? 2 : 3)
      .filter((key) => coefficients[key] === null);
    if (unknown.length > 0) {
      throw new InputError(
        `"${name}" does not know ${unknown.join(", ")}, which stability depends on. ${WARNINGS["unknown-coefficients"].cure}`,
      );
    }
  }
  const usualFeed =
    "set" in source ? (source.set.range.feed[0] + source.set.range.feed[1]) / 2 : Math.min(0.1, tool.diameter / 100);
  const { feed = usualFeed, tipOverhang = 0 } = given;
  const cut = { ...placingOf(given), feed, tipOverhang };
  checkCut(tool, {
    ...cut,
    rpm: 1000,
    depth: Math.max(1e-6, Math.min(tool.diameter, deepestCut({ tool, cut }) - 1e-9)),
  });
  const law = lawOfSource(source, tool);
  const tangential = tangentialCoefficient(law, tool, feed);
  if (!(tangential >= 5 && tangential <= 1e5)) {
    throw new InputError(
      `Ktc is ${rounded(tangential)} N/mm², which no material has. Give it in N/mm² (MPa), and above 0.`,
    );
  }
  return { tool, cut, law, toolTip };
}

function ignoredBy(milling: Milling, method: LobeMethod): string[] {
  const { tool, law, toolTip } = milling;
  const rigid = (["x", "y"] as const).find((axis) => !toolTip[axis]?.length);
  return [
    "Process damping is ignored, so at low speeds the true limit is higher.",
    "Heat and wear are ignored, so a stable speed may still be too fast for the material.",
    "The workpiece, and the tool along its axis, are taken as rigid, and the modes as the same at every speed.",
    rigid && `The tool is taken as rigid in ${rigid}, which has no mode.`,
    tool.runout && "Runout is ignored.",
    typeof law.cutting({ radius: 1, kappa: 90, helix: 0, speed: 100 }) === "function" &&
      "The force law is taken as straight about the mean chip.",
    method === "zero-order" &&
      "Zero order averages the force over a revolution. It misses flip lobes and the helix, and can err either way.",
  ].filter((sentence) => typeof sentence === "string");
}

/** `solved` are limits that an earlier chart found for the same cut, and that need no solving again. */
export function stabilityChart(
  given: ForceSource,
  plan: StabilityPlan,
  speeds: readonly number[],
  describeTool: ToolText,
  { method = "exact", band = true, onProgress, solved }: ChartOptions & { solved?: BandedLimit[] } = {},
): StabilityChart {
  const source = narrowed(given, { ...plan.cut, rpm: undefined, depth: undefined });
  const milling = millingOf(source, plan);
  const { tool, cut } = milling;
  const share = solved ? 0 : band ? 0.15 : 1;
  const plain = solved ?? stabilityLimits(milling, speeds, method, (part) => onProgress?.(share * part));
  const limits = band
    ? withBand(milling, plain, lawDoubts(source, tool), method, (part) => onProgress?.(share + (1 - share) * part))
    : plain;
  const best = bestSpeeds(milling, limits, plan.spindle);
  const warnings = dampingWarnings(allModes(plan.toolTip));
  const chart = {
    method,
    limits,
    best,
    feed: cut.feed,
    simulated: false,
    ignored: ignoredBy(milling, method),
    warnings,
  };
  const { power, torque } = plan.spindle ?? {};
  if (plan.cut?.feed === undefined && (power ?? torque ?? ("material" in source || undefined)) !== undefined) {
    warnings.push(
      warning("feed-assumed", say`The cut has no feed, so ${quantity(cut.feed, "mm")} per tooth was assumed.`),
    );
  }
  const deepest = Math.max(...best.map(({ depth }) => depth));
  if (tool.fluteLength === undefined && deepest > 2 * tool.diameter)
    warnings.push(
      warning("long-cut", say`A depth of ${quantity(deepest, "mm")} is stable, but the flutes may be shorter.`),
    );
  const typical = { ...cut, rpm: (best[0] ?? limits[0]).rpm, depth: (best[0] ?? limits[0]).depth };
  if ("material" in source) warnings.push(...obliqueWarnings(source.material, tool, typical));
  if (!("set" in source)) return chart;
  const { range, simulated } = source.set;
  // The chart itself shows the speeds and depths that lie outside.
  const reasons = rangeReasons({ ...range, depth: [0, Infinity], cuttingSpeed: [0, Infinity] }, tool, typical);
  warnings.push(
    ...setWarnings(source, tool, reasons, describeTool).filter(({ code }) => code !== "unknown-coefficients"),
  );
  const rpmPerSpeed = 1 / conditionsOf(tool, { ...cut, rpm: 1, depth: range.depth[1] }).cuttingSpeed;
  const rpm: [number, number] = [0.9 * range.cuttingSpeed[0] * rpmPerSpeed, 1.1 * range.cuttingSpeed[1] * rpmPerSpeed];
  return { ...chart, simulated, calibrated: { rpm, depth: range.depth } };
}

export interface CutStability {
  stable: boolean;
  /** At the cut's speed. */
  limit: BandedLimit;
  warnings: Warning[];
}

/** Whether one cut chatters, by the exact method. */
export function stabilityOfCut(given: ForceSource, tool: Tool, cut: Cut, toolTip: ToolTip): CutStability {
  const source = narrowed(given, cut);
  const milling = millingOf(source, { tool, cut, toolTip });
  const { rpm, depth } = checkCut(tool, { ...milling.cut, rpm: cut.rpm, depth: cut.depth });
  const [limit] = withBand(milling, stabilityLimits(milling, [rpm]), lawDoubts(source, tool), "exact");
  const stable = depth < limit.depth || growthAt(milling, rpm, depth).excess < 0;
  const said = say`At ${rounded(rpm, 6)} rpm chatter sets in at ${quantity(limit.depth, "mm")}`;
  const safe = limit.kind ? Math.min(0.9 * limit.depth, limit.low ?? Infinity) : Infinity;
  const place = depth > limit.depth ? "lies in a narrow stable island above that" : "is too close to that to be sure";
  const raised = stable
    ? depth > safe && warning("near-unstable", say`${said}, and a depth of ${quantity(depth, "mm")} ${place}.`)
    : warning("unstable", say`${said}, so a depth of ${quantity(depth, "mm")} is unstable.`);
  return { stable, limit, warnings: [...(raised ? [raised] : []), ...dampingWarnings(allModes(toolTip))] };
}
