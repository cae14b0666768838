// The forces, torque and power along a program's path.
import { InputError } from "../input-error.js";
import type { Engagement } from "../model/engagement.js";
import type { ForceLaw } from "../model/force-law.js";
import { meanLoadOf, revolutionOf } from "../model/forces.js";
import type { Cut, Tool } from "../model/tool-and-cut.js";
import { obliqueWarnings } from "../oblique/edge.js";
import { joined, type Phrase } from "../phrase.js";
import { type ForceSource, lawOfSource, narrowed, setWarnings, type ToolText } from "../prediction/planned-cut.js";
import type { Warning } from "../warnings.js";
import type { Pose } from "./contact.js";
import { cutStock, inMachineAxes } from "./cut-stock.js";
import { bitOf, CutJudge, type MarkedStretch, MARKS, markWarnings, type TappedTool } from "./marks.js";
import type { Part, Steps } from "./steps.js";
import { straightCutOf } from "./straight-cut.js";

/** For each step: on the tool, in the machine's axes. NaN where the step cuts in a way that is not modelled. */
export interface PathForces {
  /** N, three for each step. A peak is the largest magnitude in a revolution. */
  mean: Float32Array;
  peak: Float32Array;
  /** N: the largest resultant in a revolution. */
  resultant: Float32Array;
  /** Means, in N·m and W. */
  torque: Float32Array;
  power: Float32Array;
  /** Bits, in the order of `MARKS`. */
  marks: Uint8Array;
}

export interface PartPrediction {
  forces: PathForces;
  /** mm³: all that is removed, and what flat ends take of that as they ramp, plunge and drill. */
  removed: number;
  removedByEnd: number;
  marked: MarkedStretch[];
  warnings: Warning[];
}

export interface PartOptions {
  /** To mark where these tools chatter. */
  tips?: TappedTool[];
  /** Each step's feed per tooth over the programmed one; default 1. */
  pace?: ArrayLike<number>;
  describeTool?: ToolText;
  /** Called now and then, with the forces of the first `done` steps. It may throw, to end the work. */
  onProgress?(done: number, forces: PathForces): void;
}

/** Where a peak is sought. */
const ANGLES = 240;

/** The largest x and y in the machine's axes, the largest z, and the largest resultant. */
function peaksOf([x, y, z]: Float64Array[], { cos, sin }: Pose): number[] {
  let [along, across, up, square] = [0, 0, 0, 0];
  for (let i = 0; i < x.length; i++) {
    along = Math.max(along, Math.abs(x[i] * cos - y[i] * sin));
    across = Math.max(across, Math.abs(x[i] * sin + y[i] * cos));
    up = Math.max(up, Math.abs(z[i]));
    square = Math.max(square, x[i] * x[i] + y[i] * y[i] + z[i] * z[i]);
  }
  return [along, across, up, Math.sqrt(square)];
}

function markedStretches({ moves }: Part, steps: Steps, marks: Uint8Array): MarkedStretch[] {
  const stretches: MarkedStretch[] = [];
  for (const mark of MARKS) {
    let open: MarkedStretch | undefined;
    let lastMove = -Infinity;
    for (let step = 0, bit = bitOf(mark); step < steps.count; step++) {
      if (!(marks[step] & bit)) continue;
      const { line, kind } = moves[steps.move[step]];
      const [middle, half] = [steps.distance[step], kind === "feed" ? steps.length[step] / 2 : 0];
      // The pecks of one hole, and the moves that follow one another, make one stretch.
      if (!open || line < open.lines[1] || (line > open.lines[1] && steps.move[step] > lastMove + 1))
        stretches.push((open = { mark, lines: [line, line], distance: [middle - half, 0] }));
      [open.lines[1], open.distance[1], lastMove] = [line, middle + half, steps.move[step]];
    }
  }
  return stretches.sort((a, b) => a.distance[0] - b.distance[0]);
}

export function predictPart(part: Part, steps: Steps, given: ForceSource, options: PartOptions = {}): PartPrediction {
  const source = narrowed(given);
  const { tips, pace, describeTool = ({ shape }) => shape, onProgress } = options;
  if ("set" in source && Object.values(source.set.coefficients).includes(null))
    throw new InputError(`"${source.set.name}" does not know all six coefficients, which a part's forces depend on.`);
  const [mean, peak, resultant, torque, power] = [3, 3, 1, 1, 1].map((n) => new Float32Array(n * steps.count));
  const forces = { mean, peak, resultant, torque, power, marks: new Uint8Array(steps.count) };
  const laws = new Map([...part.tools.values()].map((tool) => [tool, lawOfSource(source, tool)]));
  const judge = new CutJudge(source, tips);
  const totals = { removed: 0, removedByEnd: 0 };
  const heaviest = new Map<Tool, { force: number; engagement: Engagement; rpm: number }>();
  let beyond: { force: number; reasons: Phrase[] } = { force: -1, reasons: [] };
  let last: { of: Engagement; share: number; load: ReturnType<typeof meanLoadOf>; turn: Float64Array[]; cut?: Cut };

  cutStock(
    part,
    steps,
    ({ step, move, pose, removed, byEnd, engagement, unmodelled }) => {
      totals.removed += removed;
      totals.removedByEnd += byEnd;
      if (unmodelled) {
        forces.marks[step] = bitOf(unmodelled);
        resultant[step] = torque[step] = power[step] = NaN;
        for (const vector of [mean, peak]) vector.fill(NaN, 3 * step, 3 * step + 3);
      }
      if (!engagement?.slices.length) return;
      const [{ tool, feed, axialFeed = 0 }, share] = [engagement, pace?.[step] ?? 1];
      if (last?.of !== engagement || last.share !== share) {
        const [fed, law] = [
          { ...engagement, feed: feed * share, axialFeed: axialFeed * share },
          laws.get(tool) as ForceLaw,
        ];
        const turn = revolutionOf(fed, law, {
          angles: tool.flutes * Math.ceil(ANGLES / tool.flutes),
          phase: 1e-4,
        }).forces;
        const cut = judge.isIdle ? undefined : straightCutOf(engagement, move.rpm);
        last = { of: engagement, share, load: meanLoadOf(fed, law), turn, cut };
      }
      const peaks = peaksOf(last.turn, pose);
      mean.set(inMachineAxes(pose, last.load.force), 3 * step);
      peak.set(peaks.slice(0, 3), 3 * step);
      const force = (resultant[step] = peaks[3]);
      torque[step] = last.load.torque;
      power[step] = (last.load.torque * 2 * Math.PI * move.rpm) / 60;
      if (force > (heaviest.get(tool)?.force ?? 0)) heaviest.set(tool, { force, engagement, rpm: move.rpm });
      if (!last.cut) return;
      const reasons = judge.outOfRange(tool, last.cut);
      if (reasons.length > 0) forces.marks[step] |= bitOf("out-of-range");
      if (reasons.length > 0 && force > beyond.force) beyond = { force, reasons };
      if (judge.isUnstable(tool, last.cut, pose)) forces.marks[step] |= bitOf("unstable");
    },
    (done) => onProgress?.(done, forces),
  );
  if (torque.reduce((total, value) => total + (value || 0), 0) < 0)
    throw new InputError(
      "These coefficients give a negative power, as if the cut drove the spindle. Check their signs.",
    );

  const ofSource = [...heaviest].flatMap(([tool, { engagement, rpm }]) => {
    if ("set" in source) return setWarnings(source, tool, [], describeTool);
    return "material" in source ? obliqueWarnings(source.material, tool, straightCutOf(engagement, rpm)) : [];
  });
  const marked = markedStretches(part, steps, forces.marks);
  const warnings = [
    ...markWarnings(marked, joined(beyond.reasons, " ")),
    ...part.warnings,
    ...ofSource.filter(({ code }, i) => ofSource.findIndex((other) => other.code === code) === i),
  ];
  return { forces, ...totals, marked, warnings };
}
