import type { Command } from "commander";
import { toothFriction, type ToothFrictionInput } from "../../../calibration/oblique/friction.js";
import { formatFixed, formatNumber } from "../../presentation/numbers.js";
import { lengthFlag, numberFlag, positiveFlag } from "../flags.js";
import { formatTable, printResult, printWarnings } from "../output.js";

export function frictionCommand(command: Command): void {
  command
    .requiredOption("--feed <length>", "per tooth", lengthFlag)
    .requiredOption("--chip-thickness <length>", "as measured on the chip", lengthFlag)
    .requiredOption("--friction <coefficient>", "on the rake face", numberFlag)
    .option("--rise <length>", "per tooth (default: 0)", lengthFlag)
    .option("--shear-modulus <GPa>", "gives an estimate; needs --depth", (text) => 1000 * positiveFlag(text))
    .option("--depth <length>", "of the cut", lengthFlag)
    .option("--peak-shear <N>", "a known peak shear force, in place of the modulus", positiveFlag)
    .action(({ json, ...input }: ToothFrictionInput & { json?: boolean }) => {
      const result = toothFriction(input);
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
