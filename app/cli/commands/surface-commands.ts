import { type Command, InvalidArgumentError, Option } from "commander";
import type { FloorInput } from "../../../calibration/surface/floor.js";
import type { PrincipalAxisInput } from "../../../calibration/surface/principal-axis.js";
import type { ScallopInput, StepoverInput } from "../../../calibration/surface/scallop.js";
import { formatFixed, formatNumber } from "../../presentation/numbers.js";
import { jsonOption, lengthFlag, numberFlag } from "../flags.js";
import { formatTable, printResult, printWarnings } from "../output.js";

type Flags<Input> = Input & { json?: boolean };

const loadSurface = (): Promise<typeof import("../../../calibration/surface/index.js")> =>
  import("../../../calibration/surface/index.js");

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
    )
    .addOption(jsonOption());
}

function addRoughness(surface: Command): void {
  surface
    .command("roughness")
    .description("Ra and Rt of a micro-milled floor")
    .requiredOption("--feed <length>", "per tooth", lengthFlag)
    .requiredOption("--edge-radius <length>", "of the corner that forms the floor", lengthFlag)
    .requiredOption("--clearance <degrees>", "end clearance angle", numberFlag)
    .requiredOption("--min-chip <ratio>", "over the edge radius: 0.35 for 316 steel, 0.4 for Al 6061", numberFlag)
    .option("--profile", "add one period of the floor to the JSON")
    .addOption(jsonOption())
    .action(async ({ json, profile: wanted, ...input }: Flags<FloorInput & { profile?: boolean }>) => {
      const { profile, ...floor } = (await loadSurface()).floorRoughness(input);
      printWarnings(floor.warnings);
      printResult(json, { ...floor, ...(wanted && { profile }) }, () =>
        formatTable([
          ["Ra", height(floor.ra)],
          ["Rt", height(floor.rt)],
          ["Minimum chip", height(floor.minimumChip)],
        ]),
      );
    });
}

function addScallop(surface: Command): void {
  withCutterOnSurface(surface.command("scallop").description("scallop and feed mark of a finishing pass"))
    .requiredOption("--stepover <length>", "between the contact points of neighbouring passes", lengthFlag)
    .requiredOption("--feed <length>", "per tooth", lengthFlag)
    .action(async ({ json, ...input }: Flags<ScallopInput>) => {
      const result = (await loadSurface()).scallop(input);
      printWarnings(result.warnings);
      printResult(json, result, () =>
        formatTable([
          ["Scallop", height(result.scallop)],
          ["By the paper's outline", height(result.paperScallop)],
          ["Feed mark", height(result.feedMark)],
          ["Tilt", degrees(result.tilt)],
        ]),
      );
    });
}

function addStepover(surface: Command): void {
  withCutterOnSurface(surface.command("stepover").description("the largest stepover for a scallop height"))
    .requiredOption("--height <length>", "the scallop allowed", lengthFlag)
    .action(async ({ json, ...input }: Flags<StepoverInput>) => {
      const result = (await loadSurface()).largestStepover(input);
      printWarnings(result.warnings);
      printResult(json, result, () =>
        formatTable([
          ["Stepover", `${formatNumber(result.stepover)} mm`],
          ["Scallop", height(result.scallop)],
          ["Tilt", degrees(result.tilt)],
        ]),
      );
    });
}

function addPrincipalAxis(surface: Command): void {
  withCutterOnSurface(surface.command("principal-axis").description("tool axis, tip and rotary angles at a point"))
    .addOption(
      new Option("--layout <layout>", "where the two rotary axes are")
        .choices(["table-table", "head-head", "head-table"])
        .makeOptionMandatory(),
    )
    .option("--point <x,y,z>", "the contact point (default: 0,0,0)", vectorFlag)
    .requiredOption("--normal <x,y,z>", "of the surface, out of the material", vectorFlag)
    .requiredOption("--direction <x,y,z>", "of the feed: a principal direction of the surface", vectorFlag)
    .action(async ({ json, ...input }: Flags<PrincipalAxisInput>) => {
      const pose = (await loadSurface()).principalAxis(input);
      printWarnings(pose.warnings);
      printResult(json, pose, () =>
        formatTable([
          ["Tilt", degrees(pose.tilt)],
          ["Tool axis", triple(pose.toolAxis, 6)],
          ["Tip", `${triple(pose.tip, 4)} mm`],
          ...pose.solutions.map(({ angles, tip }, i) => {
            const turns = Object.entries(angles).map(([axis, angle]) => `${axis} ${degrees(angle)}`);
            return [i === 0 ? "Machine" : "or", `${turns.join(", ")}, tip at ${triple(tip, 4)} mm`];
          }),
        ]),
      );
    });
}

export function addSurfaceCommands(program: Command): void {
  const surface = program.command("surface").description("predict the surface finish");
  addRoughness(surface);
  addScallop(surface);
  addStepover(surface);
  addPrincipalAxis(surface);
}
