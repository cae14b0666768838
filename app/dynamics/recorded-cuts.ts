import { wallsOf } from "../../calibration/model/engagement.js";
import { engagedRadius } from "../../calibration/model/profile.js";
import { cutSchema, type Cut, isSameTool, type Tool } from "../../calibration/model/tool-and-cut.js";
import type { WarningCode } from "../../calibration/warnings.js";
import type { RecordedCut } from "../contract/dynamics.js";
import type { RunSummary } from "../contract/review.js";
import { summary } from "../runs/review/summary-job.js";
import type { Job } from "../runtime/job.js";

/** Each must be analysed, so only the newest are. */
const MOST_CUTS = 100;

/** A run's samples never change, so its verdict holds for as long as its conditions do. */
const verdicts = new Map<string, boolean | null>();

/** Flip chatter looks like a broken flute, and violent chatter like several cuts or like a pump. */
const LOOKS_OF_CHATTER: string[] = [
  "missing-tooth",
  "flutes",
  "interference",
  "unsteady",
  "several-cuts",
  "few-revolutions",
] satisfies WarningCode[];

function chatterIn({ analysis, warnings }: RunSummary): boolean | null {
  if (warnings.some(({ code }) => code === "chatter")) return true;
  // With no measured speed, the teeth cannot be told from chatter.
  const isJudged = analysis && analysis.speedSource !== "nominal";
  return isJudged && !warnings.some(({ code }) => LOOKS_OF_CHATTER.includes(code)) ? false : null;
}

interface Charted {
  tool: Tool;
  cut: Partial<Cut>;
  material?: string;
  simulated: boolean;
}

/** Whether both sides of the material lie where the planned ones do, within 2 % of the width that is cut. */
function isEngagedAlike(tool: Tool, cut: Omit<Cut, "feed">, planned: Partial<Cut>): boolean {
  const radius = engagedRadius(tool, cut);
  const [made, wanted] = [cut, planned].map(({ width, stepover, direction, offset }) =>
    wallsOf(tool, { ...cut, width, stepover, direction, offset }).map((y) => Math.max(-radius, Math.min(radius, y))),
  );
  const isStated = cut.direction !== undefined || cut.offset !== undefined || made[1] - made[0] === 2 * radius;
  const leansAlike = (["lead", "tilt"] as const).every((key) => Math.abs((cut[key] ?? 0) - (planned[key] ?? 0)) < 1);
  return isStated && leansAlike && made.every((y, side) => Math.abs(y - wanted[side]) < 0.02 * (wanted[1] - wanted[0]));
}

/** The runs that belong on a chart: the same tool and engagement, no other material, and real if the chart is. */
export function recordedCuts({ tool, cut: planned, material, simulated }: Charted, job: Job): RecordedCut[] {
  const alike = job
    .reader()
    .runs()
    .filter((run) => simulated || !run.simulated)
    .flatMap((run) => {
      const { conditions } = run;
      const cut = cutSchema.omit({ feed: true }).loose().safeParse(conditions.cut).data;
      if (!cut || !conditions.tool || !isSameTool(conditions.tool, tool) || run.status === "recording") return [];
      const isOtherMaterial =
        material && conditions.material && conditions.material.toLowerCase() !== material.toLowerCase();
      return isEngagedAlike(tool, cut, planned) && !isOtherMaterial ? [{ run, cut }] : [];
    });
  return alike.slice(-MOST_CUTS).map(({ run: { id, name, createdAt, conditions }, cut: { rpm, depth } }, i, all) => {
    job.progress(i / all.length, "Checking recorded cuts");
    const key = JSON.stringify([job.reader().path, id, createdAt, conditions]);
    if (!verdicts.has(key))
      verdicts.set(key, chatterIn(summary({ id }, { ...job, progress: () => job.progress(i / all.length) })));
    return { name, rpm, depth, chatters: verdicts.get(key) ?? null };
  });
}
