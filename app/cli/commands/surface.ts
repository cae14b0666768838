import { type Command, InvalidArgumentError } from "commander";
import { type FloorInput, type FloorRoughness, floorRoughness } from "../../../calibration/surface/floor.js";
import { MACHINE_LAYOUTS, principalAxis } from "../../../calibration/surface/principal-axis.js";
import { largestStepover, scallop } from "../../../calibration/surface/scallop.js";
import type { Warning } from "../../../calibration/warnings.js";
import { formatFixed, formatNumber } from "../../presentation/numbers.js";
import { choice, lengthFlag, numberFlag } from "../flags.js";
import { formatTable, printResult, printWarnings } from "../output.js";

const height = (mm: number | null): string =>
  mm === null ? "–" : `${formatNumber(mm)} mm (${formatNumber(1000 * mm)} µm)`;
const degrees = (angle: number): string => `${formatFixed(angle, 3)}°`;
const triple = (values: number[], decimals: number): string => values.map((v) => formatFixed(v, decimals)).join(", ");

function vectorFlag(text: string): number[] {
  const parts = text.split(",");
  if (parts.length !== 3) throw new InvalidArgumentError("Give x,y,z with decimal points, such as 0,0.6,0.8.");
  return parts.map(lengthFlag);
}

function withCutterOnSurface(command: Command): Command {
  return command
    .requiredOption("--diameter <length>", "of the cutter", lengthFlag)
    .requiredOption("--corner-radius <length>", "0 for a flat cutter, half the diameter for a ball", lengthFlag)
    .option("--tilt <degrees>", "lean into the feed (default: matched to the surface)", numberFlag)
    .option("--surface-radius <length>", "concave is positive, convex negative (default: flat)", lengthFlag)
    .option("--radius-along <length>", 'along the feed, or "flat" (default: the surface radius)', (text) =>
      text === "flat" ? text : lengthFlag(text),
    );
}

/** An action that hands the flags to `calculate`, and prints its result with a figure to a line. */
function printing<Input, Result extends { warnings: Warning[] }>(
  calculate: (input: Input) => Result,
  figures: (result: Result) => string[][],
): (flags: { json?: boolean }) => void {
  return ({ json, ...input }) => {
    const result = calculate(input as Input);
    printWarnings(result.warnings);
    printResult(json, result, () => formatTable(figures(result)));
  };
}

function floorOf({ profile: wanted, ...input }: FloorInput & { profile?: boolean }): Omit<FloorRoughness, "profile"> {
  const { profile, ...floor } = floorRoughness(input);
  return { ...floor, ...(wanted && { profile }) };
}

export function surfaceCommand(surface: Command): void {
  surface
    .command("roughness")
    .description("Ra and Rt of a micro-milled floor")
    .requiredOption("--feed <length>", "per tooth", lengthFlag)
    .requiredOption("--edge-radius <length>", "of the corner that forms the floor", lengthFlag)
    .requiredOption("--clearance <degrees>", "end clearance angle", numberFlag)
    .requiredOption("--min-chip <ratio>", "over the edge radius: 0.35 for 316 steel, 0.4 for Al 6061", numberFlag)
    .option("--profile", "add one period of the floor to the JSON")
    .action(
      printing(floorOf, (floor) => [
        ["Ra", height(floor.ra)],
        ["Rt", height(floor.rt)],
        ["Minimum chip", height(floor.minimumChip)],
      ]),
    );

  withCutterOnSurface(surface.command("scallop").description("scallop and feed mark of a finishing pass"))
    .requiredOption("--stepover <length>", "between the contact points of neighbouring passes", lengthFlag)
    .requiredOption("--feed <length>", "per tooth", lengthFlag)
    .action(
      printing(scallop, (result) => [
        ["Scallop", height(result.scallop)],
        ["By the paper's outline", height(result.paperScallop)],
        ["Feed mark", height(result.feedMark)],
        ["Tilt", degrees(result.tilt)],
      ]),
    );

  withCutterOnSurface(surface.command("stepover").description("the largest stepover for a scallop height"))
    .requiredOption("--height <length>", "the scallop allowed", lengthFlag)
    .action(
      printing(largestStepover, (result) => [
        ["Stepover", `${formatNumber(result.stepover)} mm`],
        ["Scallop", height(result.scallop)],
        ["Tilt", degrees(result.tilt)],
      ]),
    );

  withCutterOnSurface(surface.command("principal-axis").description("tool axis, tip and rotary angles at a point"))
    .addOption(choice("--layout <layout>", "where the two rotary axes are", MACHINE_LAYOUTS).makeOptionMandatory())
    .option("--point <x,y,z>", "the contact point (default: 0,0,0)", vectorFlag)
    .requiredOption("--normal <x,y,z>", "of the surface, out of the material", vectorFlag)
    .requiredOption("--direction <x,y,z>", "of the feed: a principal direction of the surface", vectorFlag)
    .action(
      printing(principalAxis, (pose) => [
        ["Tilt", degrees(pose.tilt)],
        ["Tool axis", triple(pose.toolAxis, 6)],
        ["Tip", `${triple(pose.tip, 4)} mm`],
        ...pose.solutions.map(({ angles, tip }, i) => {
          const turns = Object.entries(angles).map(([axis, angle]) => `${axis} ${degrees(angle)}`);
          return [i === 0 ? "Machine" : "or", `${turns.join(", ")}, tip at ${triple(tip, 4)} mm`];
        }),
      ]),
    );
}
