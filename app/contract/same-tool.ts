import type { Tool } from "../../calibration/conditions.js";

function geometryOf(tool: Tool): string {
  const { shape, diameter, flutes, helix = 0, rake = 0, leadAngle = 90, tipAngle = 0, pitch } = tool;
  const corner = [shape === "ball" ? 0 : (tool.cornerRadius ?? 0), tool.cornerCentreRadial, tool.cornerCentreAxial];
  return JSON.stringify([shape, diameter, flutes, helix, rake, leadAngle, tipAngle, corner, pitch]);
}

/** Runout, edge radius and flute length may be known for one and not for the other, so they are not compared. */
export function isSameTool(one: Tool, other: Tool): boolean {
  return geometryOf(one) === geometryOf(other);
}
