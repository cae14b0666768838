// The stretches of a path whose forces are not given, or not to be trusted.
import type { ToolTip } from "../dynamics/tool-tip.js";
import { rangeReasons } from "../fit/range.js";
import { type Cut, isSameTool, type Tool } from "../model/tool-and-cut.js";
import { significant } from "../numbers.js";
import type { Phrase } from "../phrase.js";
import type { ForceSource } from "../prediction/planned-cut.js";
import { stabilityOfCut } from "../prediction/stability.js";
import { listed } from "../verdict.js";
import { type Warning, warning, type WarningCode } from "../warnings.js";
import type { Pose } from "./contact.js";

/** The gravest first. A step's marks are bits in this order. */
export const MARKS = ["rapid", "spindle", "drilling", "plunge", "unstable", "out-of-range"] as const;
export type Mark = (typeof MARKS)[number];

export const bitOf = (mark: Mark): number => 1 << MARKS.indexOf(mark);
export const marksIn = (bits: number): Mark[] => MARKS.filter((mark) => bits & bitOf(mark));

export interface MarkedStretch {
  mark: Mark;
  /** Its first and last line, and its place along the feed moves in mm. */
  lines: [number, number];
  distance: [number, number];
}

const SAID: Record<Mark, [WarningCode, string]> = {
  rapid: ["rapid-in-material", "A rapid move meets the stock"],
  spindle: ["rapid-in-material", "The tool meets the stock while the spindle stands or turns backwards"],
  drilling: ["not-modelled", "No forces are given for the drilling"],
  plunge: ["not-modelled", "No forces are given for the plunges"],
  unstable: ["unstable", "The cut is deeper than the stability limit"],
  "out-of-range": ["out-of-range", "The cut lies outside the calibrated range"],
};

export const linesText = ([first, last]: [number, number]): string =>
  first === last ? String(first) : `${first}–${last}`;

/** One warning for each kind of mark. `reason` is why the heaviest cut that is out of range is so. */
export function markWarnings(stretches: MarkedStretch[], reason: Phrase = []): Warning[] {
  return MARKS.flatMap((mark) => {
    const places = [...new Set(stretches.filter((each) => each.mark === mark).map(({ lines }) => linesText(lines)))];
    if (places.length === 0) return [];
    const [code, what] = SAID[mark];
    const where = `${what} at line${places.length > 1 || places[0].includes("–") ? "s" : ""} ${listed(places)}.`;
    return [warning(code, mark === "out-of-range" ? [`${where} Where it is heaviest: `, ...reason] : where)];
  });
}

/** A tool with its modes, whose x and y are the machine's. */
export interface TappedTool {
  tool: Tool;
  modes: ToolTip;
}

/** Judges straight cuts. Like ones share an answer, since a stability limit takes milliseconds. */
export class CutJudge {
  private readonly reasons = new Map<string, Phrase[]>();
  private readonly tipOf = new Map<Tool, number>();
  private readonly limits = new Map<string, number>();

  constructor(
    private readonly source: ForceSource,
    private readonly tips: TappedTool[] = [],
  ) {}

  get isIdle(): boolean {
    return !("set" in this.source) && this.tips.length === 0;
  }

  outOfRange(tool: Tool, cut: Cut): Phrase[] {
    if (!("set" in this.source)) return [];
    const key = [tool.diameter, ...Object.values(cut)]
      .map((v) => (typeof v === "number" ? significant(v, 3) : v))
      .join();
    if (this.reasons.size > 10_000) this.reasons.clear();
    const reasons = this.reasons.get(key) ?? rangeReasons(this.source.set.range, tool, cut);
    this.reasons.set(key, reasons);
    return reasons;
  }

  /** The modes are known along the machine's axes, so a slanting feed must be stable along both. */
  isUnstable(tool: Tool, cut: Cut, { cos, sin }: Pose): boolean {
    if (!this.tipOf.has(tool))
      this.tipOf.set(
        tool,
        this.tips.findIndex((tip) => isSameTool(tool, tip.tool)),
      );
    const tip = this.tipOf.get(tool) ?? -1;
    if (tip < 0) return false;
    const { modes } = this.tips[tip];
    // To a tenth of the diameter, or for a narrow cut to a power of 1.5, and never narrower than it is.
    const share = (cut.width ?? Infinity) / tool.diameter;
    const rounded =
      share > 0.2 ? Math.ceil(10 * share) / 10 : 0.2 * 1.5 ** Math.ceil(Math.log(share / 0.2) / Math.log(1.5));
    const direction = cut.direction ?? ((cut.offset ?? 0) > 0 ? "up" : "down");
    const like = {
      rpm: cut.rpm,
      feed: significant(cut.feed, 1),
      ...(rounded < 1 && { width: rounded * tool.diameter, direction }),
    };
    return [cos, sin].some((part, axis) => {
      if (Math.abs(part) < 0.2) return false;
      const key = JSON.stringify([tip, like, axis]);
      const turned = axis === 0 ? modes : { ...modes, x: modes.y, y: modes.x };
      const depth = Math.min(tool.diameter / 2, tool.fluteLength ?? Infinity);
      const limit = this.limits.get(key) ?? stabilityOfCut(this.source, tool, { ...like, depth }, turned).limit.depth;
      this.limits.set(key, limit);
      return cut.depth > limit;
    });
  }
}
