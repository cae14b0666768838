// A test plan as a program. It will move a real machine, so it holds only the plainest words, and is checked on our own
// stock before it is given out.
import { combine } from "../../calibration/fit/least-squares.js";
import { meanGradientOf } from "../../calibration/fit/observation.js";
import { InputError } from "../../calibration/input-error.js";
import { grooveOf, reachOf } from "../../calibration/model/engagement.js";
import { PASS } from "../../calibration/model/factors.js";
import { leans } from "../../calibration/model/lean.js";
import type { Cut } from "../../calibration/model/tool-and-cut.js";
import { UNMODELLED, unitLoadsOf } from "../../calibration/part/overlay/unit-loads.js";
import { stepsOf } from "../../calibration/part/steps.js";
import { quantity, say } from "../../calibration/phrase.js";
import type { Stock } from "../../calibration/program-keys.js";
import type { PlanBlock, PlanProgram } from "../contract/part.js";
import { partOf } from "../formats/gcode/part.js";
import { describeTool } from "../presentation/conditions-text.js";
import { safeFileName } from "../runtime/transfers.js";
import { isWearDue, plannedCuts } from "../rig/planned-cuts.js";
import type { TestPlan } from "../rig/test-plan.js";

/** mm: above the block for rapid moves, at the start and the end, and where the feed down begins. */
const [SAFE, HIGH, NEAR] = [10, 50, 2];
/** mm that stay between the tool's tip and the clamps. */
const ABOVE_CLAMPS = 1;
/** Seconds in air before and after a cut, for the zero. */
const AIR = 1;
/** The least steady cut: its length in mm, and its revolutions. */
const [STEADY, REVOLUTIONS] = [5, 20];

/** One way across the block, along +X. One without a `step` only makes a wall for the next. */
interface Pass {
  step?: number;
  cut: Cut;
  y: number;
  z: number;
}

const mm = (value: number): ReturnType<typeof quantity> => quantity(value, "mm", 4);

/** As many of the cuts as the block has room for. */
function passesOf({ tool }: TestPlan, cuts: Cut[], { width: across, height, first = 1 }: PlanBlock): Pass[] {
  const deepest = Math.max(...cuts.map(({ depth }) => depth));
  const [, radius] = reachOf(tool, { depth: deepest });
  const passes: Pass[] = [];
  /** How much is used up: of the height for cuts across the whole face, and else of the width. */
  let used = 0;
  for (const [i, cut] of cuts.entries()) {
    const { depth, offset, direction } = cut;
    const [step, side] = [first - 1 + i, cut.stepover ?? cut.width ?? Infinity];
    const [, outer] = cut.stepover === undefined ? reachOf(tool, cut) : grooveOf(tool, cut);
    if (offset !== undefined) {
      if (Math.abs(across - side) > 0.01)
        throw new InputError(say`The plan cuts across a block that is ${mm(side)} wide. Give that width.`);
      if ((used += depth) > height - ABOVE_CLAMPS) break;
      passes.push({ step, cut, y: across / 2 - offset, z: -used });
    } else if (side >= 2 * outer * 0.999) {
      const rib = Math.max(2, radius / 2);
      if ((used += rib + 2 * radius) + rib > across) break;
      passes.push({ step, cut, y: used - radius, z: -depth });
    } else {
      // Up milling has its material on the left, so it works from the front, and down milling from the back.
      const at = (wall: number): number => (direction === "down" ? across - wall + outer : wall - outer);
      const gentle = { ...cut, feed: Math.min(...cuts.map(({ feed }) => feed)) };
      const levels = [...new Set(cuts.map((each) => each.depth))].sort((a, b) => a - b);
      // The wall is first made true, and taken down wherever a shallower cut has left a ledge.
      const ledge = i === 0 ? 0 : cuts[i - 1].depth;
      // A round cutter's wall is whole only once all of its groove lies within the block.
      const strips = i > 0 ? 0 : cut.stepover && tool.shape !== "flat" ? Math.ceil((2 * outer) / side) : 1;
      const walls = i > 0 ? [used] : Array.from({ length: strips }, (_, strip) => (strip + 1) * side);
      if ((used += (strips + 1) * side) + 2 > across) break;
      for (const wall of walls)
        for (const level of levels) if (level > ledge) passes.push({ cut: gentle, y: at(wall), z: -level });
      passes.push({ step, cut, y: at(used), z: -depth });
    }
  }
  return passes;
}

/** Only capitals, digits and a few signs, since a control may act on anything else or refuse it. */
const comment = (text: string): string =>
  `(${text
    .normalize("NFKD")
    .toUpperCase()
    .replace(/[^A-Z0-9 .,/=+-]+/g, " ")
    .replace(/ +/g, " ")
    .trim()
    .slice(0, 76)})`;

/** With its point, without which a Fanuc reads microns. */
const word = (letter: string, value: number, decimals = 3): string =>
  letter + (Number(value.toFixed(decimals)) || 0).toFixed(decimals).replace(/0+$/, "");

/** Throws unless each cut of the program meets the block as the plan's cut does, and nothing else goes wrong. */
function prove(plan: TestPlan, program: PlanProgram): void {
  const part = partOf(plan, { ...program, program: program.name });
  const steps = stepsOf(part);
  const loads = unitLoadsOf(part, steps, {});
  if (loads.cutter.includes(UNMODELLED))
    throw new Error("The program would plunge into the block, and is not given out.");
  const setup = { tool: plan.tool, conventions: { edgeLength: "projected", axialSign: "standard" } } as const;
  const lineOf = Int32Array.from(steps.move, (move) => part.moves[move].line);
  const planned = plannedCuts(plan);
  for (const { step, line } of program.cuts) {
    // The last step at which the cutter's front is still within the block.
    let steady = lineOf.indexOf(line);
    const [, radius] = reachOf(plan.tool, planned[step].cut);
    while (steps.at[3 * steady + 3] < program.stock.to[0] - radius - 0.1) steady++;
    const gradient = meanGradientOf(setup, planned[step].cut);
    const wanted = [0, 1, 2].map((axis) => gradient[axis][0]);
    const missed = combine([loads.units.subarray(18 * steady, 18 * steady + 3), wanted], [1, -1]);
    if (Math.hypot(...missed) <= 0.05 * Math.hypot(...wanted)) continue;
    throw new InputError(
      `Cut ${step + 1} would not meet the material as the plan says, because of what the pass before it leaves. ` +
        "With a cutter that is not flat, plan slots, or a stepover at one depth.",
    );
  }
}

export function writePlan(plan: TestPlan, block: PlanBlock): PlanProgram {
  const { length, width, height, clearance, first = 1 } = block;
  const all = plannedCuts(plan);
  const cuts = all.slice(first - 1).map(({ cut }) => cut);
  if (cuts.length === 0) throw new InputError(`The plan has ${all.length} cuts, so none is number ${first}.`);
  if (cuts.some((cut) => leans(cut) || cut.tipOverhang))
    throw new InputError("A program is written only for an upright tool, whose tip stays within the block.");
  const deepest = Math.max(...cuts.map(({ depth }) => depth));
  const [, radius] = reachOf(plan.tool, { depth: deepest });
  if (deepest > height - ABOVE_CLAMPS)
    throw new InputError(say`The block must stand at least ${mm(deepest + ABOVE_CLAMPS)} above its clamps.`);
  const shortest = radius + Math.max(STEADY, ...cuts.map(({ feed }) => REVOLUTIONS * feed * plan.tool.flutes));
  if (length < shortest)
    throw new InputError(say`The block must be at least ${mm(shortest)} long, for the cuts to be steady.`);
  const passes = passesOf(plan, cuts, block);
  const made = passes.flatMap(({ step }) => step ?? []);
  if (made.length === 0) throw new InputError("The block is too narrow for even one cut.");

  const [from, to] = [-radius - clearance, length + radius + clearance];
  const [ys, lowest] = [passes.map(({ y }) => y), Math.min(...passes.map(({ z }) => z))];
  const span = (letter: string, low: number, high: number): string =>
    `${word(letter, low, 1)} TO ${word(letter, high, 1)}`;
  const lines = [
    "%",
    ...[
      "PROVE THIS PROGRAM IN AIR FIRST. IT HAS NOT RUN ON YOUR MACHINE.",
      `TEST PLAN ${plan.name}`,
      `CUTS ${first} TO ${first + made.length - 1} OF ${all.length}. UNITS ARE MM.`,
      `LOAD BY HAND - ${describeTool(plan.tool)}`,
      `BLOCK ${word("X", length)} ${word("Y", width)} AND ${word("Z", height)} ABOVE THE CLAMPS`,
      "ZERO IS THE TOOL TIP AT THE TOP FRONT LEFT CORNER OF THE BLOCK.",
      "NO WORK OFFSET OR TOOL LENGTH IS CALLED. SET THEM BEFORE THE START.",
      `THE TIP GOES ${span("X", from, to)}, ${span("Y", Math.min(...ys), Math.max(...ys))}, ${span("Z", lowest, HIGH)}`,
      `KEEP CLAMPS ${word("", radius, 1)} MM CLEAR OF THAT. KEEP THE OVERRIDES AT 100.`,
    ].map(comment),
    "G21",
    "G17 G40 G80 G90 G94",
    `G0 ${word("Z", HIGH)}`,
  ];
  const places: PlanProgram["cuts"] = [];
  let [rpm, told] = [0, ""];
  const stop = (why: string): void => {
    lines.push(`G0 ${word("Z", HIGH)}`, "M5", comment(`STOP - ${why}`), "M0");
    rpm = 0;
  };
  for (const { step, cut, y, z } of passes) {
    const { [PASS]: _pass, ...factors } = step === undefined ? {} : (all[step].factors ?? {});
    const settings = Object.entries(factors)
      .map(([name, level]) => `${name} = ${level}`)
      .join(", ");
    if (settings && settings !== told && !plan.life) stop(`SET ${(told = settings)}`);
    const feed = cut.feed * plan.tool.flutes * cut.rpm;
    // Half of the clearance is crossed slowly, for the zero, and the other half at the cut's own feed.
    const slow = Math.min(feed, (60 * clearance) / 2 / AIR);
    lines.push(
      comment(step === undefined ? "MAKE THE WALL" : `CUT ${step + 1}, ${word("", cut.feed, 4)} MM PER TOOTH`),
    );
    if (rpm !== cut.rpm) lines.push(`S${Math.round((rpm = cut.rpm))} M3`);
    lines.push(
      `G0 ${word("X", from)} ${word("Y", y)}`,
      `G0 ${word("Z", NEAR)}`,
      `G1 ${word("Z", z)} ${word("F", slow, 1)}`,
    );
    lines.push(`G1 ${word("X", from + clearance / 2)}`);
    const line = lines.push(`G1 ${word("X", to - clearance / 2)} ${word("F", feed, 1)}`);
    if (step !== undefined) places.push({ step, line });
    lines.push(`G1 ${word("X", to)} ${word("F", slow, 1)}`, `G0 ${word("Z", SAFE)}`);
    if (plan.life && step !== undefined && step !== made.at(-1) && isWearDue(plan.life, step + 1))
      stop("MEASURE THE WEAR");
  }
  lines.push(`G0 ${word("Z", HIGH)}`, "M5", "M30", "%", "");
  const stock: Stock = { from: [0, 0, -height], to: [length, width, 0] };
  const name = `${safeFileName(plan.name)}${made.length < all.length ? ` ${first}-${first + made.length - 1}` : ""}.nc`;
  const program = { name, gcode: lines.join("\n"), tool: plan.tool, stock, cuts: places, planned: all.length };
  prove(plan, program);
  return program;
}
