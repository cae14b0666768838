import { checkCut, toolSchema } from "../model/conditions.js";
import type { Cut, Tool } from "../model/tool-and-cut.js";
import { chipsOf, type EdgeElement, engage, wallsOf } from "../model/engagement.js";
import { leans } from "../model/lean.js";
import type { ForceLaw } from "../model/force-law.js";
import { DEGREE, profilePieces } from "../model/profile.js";
import { parseInput } from "../parse-input.js";
import { type Warning, warning } from "../warnings.js";
import { cuttingCoefficients, dataWarnings, describeElement, type ObliqueElement } from "./coefficients.js";
import type { CuttingMaterial, ObliqueCut } from "./material.js";

function cutAt(tool: Tool, { helix, speed }: EdgeElement, chip: number): ObliqueCut {
  return { normalRake: (tool.rake ?? 0) * DEGREE, inclination: helix * DEGREE, speed, chip };
}

/** A force law in which each element of the edge is an oblique cut with its own helix, speed and chip thickness. */
export function obliqueLaw(material: CuttingMaterial, tool: Tool): ForceLaw {
  const { Kte, Kre, Kae } = material.edgeCoefficients;
  return {
    cutting: (element) => (chip) => {
      const { Ktc, Krc, Kac } = cuttingCoefficients(material, cutAt(tool, element, chip));
      return [Ktc, Krc, Kac];
    },
    edge: [Kte, Kre, Kae],
  };
}

/** One element of the edge, at its thickest chip. */
export interface EdgePoint extends EdgeElement, ObliqueElement {
  /** Above the tip, mm. */
  height: number;
  /** mm */
  chip: number;
}

/** Each engaged slice's element from the bottom up, with its height and its thickest chip. */
function engagedElements(tool: Tool, cut: Cut): { element: EdgeElement; height: number; chip: number }[] {
  const engagement = engage(tool, cut);
  return engagement.slices.map((slice) => ({
    element: slice.element,
    height: slice.height,
    chip: chipsOf(engagement, slice).thickest,
  }));
}

/** The local helix, effective rake and cutting coefficients along the engaged edge, from the bottom up. */
export function coefficientsAlongEdge(material: CuttingMaterial, tool: Tool, cut: Cut): EdgePoint[] {
  checkCut(parseInput(toolSchema, tool, "The tool"), cut);
  return engagedElements(tool, cut).map(({ element, height, chip }) => ({
    height,
    ...element,
    chip,
    ...describeElement(material, cutAt(tool, element, chip)),
  }));
}

/** Why `obliqueLaw` may be wrong for this cut. The data's range is judged at the fastest and thickest chip. */
export function obliqueWarnings(material: CuttingMaterial, tool: Tool, cut: Cut): Warning[] {
  const elements = engagedElements(tool, cut);
  const top = elements.at(-1);
  const warnings = top ? dataWarnings(material, cutAt(tool, top.element, top.chip)) : [];
  const bottom = cut.tipOverhang ?? 0;
  const lowest = profilePieces(tool, bottom, bottom + cut.depth).at(0);
  const [right, left] = cut.stepover === undefined ? wallsOf(tool, cut) : [0, 0];
  const cutsAtTip = leans(cut)
    ? elements.some(({ element }) => element.radius < 1e-3 * tool.diameter)
    : lowest && lowest.at(0).r < 1e-6 * tool.diameter && right <= 0 && left >= 0;
  if (cutsAtTip) {
    warnings.push(
      warning(
        "zero-tip-speed",
        "The cutter's tip is in the cut, and the cutting speed there is zero. The cutting data are held at their " +
          "lower limit near it, and the tip's indentation, which adds to Fz, is left out.",
      ),
    );
  }
  if (tool.rake === undefined) {
    warnings.push(
      warning("rake-assumed", "The tool has no rake angle, so 0° was assumed. A positive rake lowers the forces."),
    );
  }
  return warnings;
}
