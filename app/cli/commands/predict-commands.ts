import { type Command, Option } from "commander";
import { LAW_KEYS, LAWS } from "../../../calibration/model/laws/index.js";
import type { ObliqueElementInput } from "../../../calibration/oblique/coefficients.js";
import type { ToothFrictionInput } from "../../../calibration/oblique/friction.js";
import { formatFixed, formatNumber } from "../../presentation/numbers.js";
import type { MaterialFlags, ReduceFlags } from "../actions/material.js";
import type { PredictFlags } from "../actions/predict.js";
import { jsonOption, lengthFlag, numberFlag, positiveFlag, projectOption } from "../flags.js";
import { formatTable, printResult, printWarnings } from "../output.js";
import { addSurfaceCommands } from "./surface-commands.js";

const loadPredict = (): Promise<typeof import("../actions/predict.js")> => import("../actions/predict.js");
const loadMaterials = (): Promise<typeof import("../actions/material.js")> => import("../actions/material.js");

const materialOption = (): Option =>
  new Option("--material <name>", "Ti6Al4V, 1045 or a saved material, whatever the study says");

function addPredictCommand(program: Command): void {
  const predict = program
    .command("predict")
    .description("forces, torque and power of a study's cuts, from its coefficients or its material")
    .argument("<study>", "the study's .json file; its runs need no data")
    .addOption(materialOption().conflicts("set"))
    .option("--set <name>", "a saved coefficient set, whatever the study says");
  for (const key of LAW_KEYS) {
    const others = LAW_KEYS.filter((other) => other !== key);
    predict.addOption(new Option(`--${key}`, `use that set's ${LAWS[key].name} law`).conflicts(others));
  }
  predict
    .option("--output <folder>", "a new folder for each run's revolution as CSV, and its plots as SVG")
    .addOption(projectOption())
    .addOption(jsonOption())
    .action(async (path: string, flags: PredictFlags) => (await loadPredict()).predictCommand(path, flags));
}

function addMaterialCommands(program: Command): void {
  const material = program.command("material").description("cutting data for the oblique model");
  const add = (usage: string, description: string, isDefault = false): Command =>
    material.command(usage, { isDefault }).description(description).addOption(projectOption()).addOption(jsonOption());

  add("list", "the built-in and saved materials", true).action(async (flags: MaterialFlags) =>
    (await loadMaterials()).listCommand(flags),
  );
  add("reduce <table>", "reduce a CSV table of orthogonal cutting tests")
    .option("--edge-forces", "first take off the forces at zero chip thickness")
    .option("--save <name>", "keep the tests in the project as a material")
    .option("--replace", "let --save replace a material of that name")
    .action(async (path: string, flags: ReduceFlags) => (await loadMaterials()).reduceCommand(path, flags));
  add("delete <name>", "delete a saved material").action(async (name: string, flags: MaterialFlags) =>
    (await loadMaterials()).deleteCommand(name, flags),
  );
  add("coefficients <name>", "the cutting coefficients of one oblique element")
    .option("--rake <degrees>", "normal rake", numberFlag, 0)
    .option("--helix <degrees>", "local helix", numberFlag, 0)
    .requiredOption("--speed <m/min>", "cutting speed", numberFlag)
    .requiredOption("--chip <length>", "uncut chip thickness", lengthFlag)
    .action(async (name: string, flags: MaterialFlags & ObliqueElementInput) =>
      (await loadMaterials()).elementCommand(name, flags),
    );
  add("edge <study>", "helix, effective rake and coefficients along the edge of a study's tool")
    .addOption(materialOption())
    .action(async (path: string, flags: PredictFlags) => (await loadPredict()).edgeCommand(path, flags));
}

function addFrictionCommand(program: Command): void {
  program
    .command("friction")
    .description("shear and rake-face friction on a ball-end tooth, from a measured chip")
    .requiredOption("--feed <length>", "per tooth", lengthFlag)
    .requiredOption("--chip-thickness <length>", "as measured on the chip", lengthFlag)
    .requiredOption("--friction <coefficient>", "on the rake face", numberFlag)
    .option("--rise <length>", "per tooth (default: 0)", lengthFlag)
    .option("--shear-modulus <GPa>", "gives an estimate; needs --depth", (text) => 1000 * positiveFlag(text))
    .option("--depth <length>", "of the cut", lengthFlag)
    .option("--peak-shear <N>", "a known peak shear force, in place of the modulus", positiveFlag)
    .addOption(jsonOption())
    .action(async ({ json, ...input }: ToothFrictionInput & { json?: boolean }) => {
      const result = (await import("../../../calibration/oblique/friction.js")).toothFriction(input);
      const rows = result.angles.flatMap((angle, i) =>
        angle >= 0 && angle % 15 === 0
          ? [[String(angle), formatFixed(result.shear[i], 2), formatFixed(result.friction[i], 2)]]
          : [],
      );
      const table = formatTable([["Rotation [°]", "Shear [N]", "Friction [N]"], ...rows]);
      const heading = `Chip thickening Ka ${formatNumber(result.chipThickening)}${result.estimate ? "; an estimate" : ""}`;
      printResult(json, result, () => `${heading}\n${table}`);
      printWarnings(result.warnings);
    });
}

export function addPredictCommands(program: Command): void {
  addPredictCommand(program);
  addMaterialCommands(program);
  addFrictionCommand(program);
  addSurfaceCommands(program);
}
