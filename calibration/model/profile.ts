import type { Cut, Tool } from "./tool-and-cut.js";

export const DEGREE = Math.PI / 180;

/** A point of the cutter's outline: radius and height above the tip in mm, axial immersion angle κ in radians. */
export interface ProfilePoint {
  r: number;
  z: number;
  kappa: number;
}

/** A cone or an arc. `t` runs from 0 at its lower end to 1 at its upper end, evenly along the outline. */
export interface ProfilePiece {
  length: number;
  at(t: number): ProfilePoint;
}

/** The general profile of Engin and Altintas (2001): a tip cone, a corner arc and a side cone. */
interface Profile {
  tipAngle: number;
  taper: number;
  cornerRadius: number;
  centre: { r: number; z: number };
  /** Where the arc meets the tip cone and the side cone. NaN if it misses them. */
  arcStart: { r: number; z: number };
  arcEnd: { r: number; z: number };
}

function profileOf(tool: Tool): Profile {
  const radius = tool.diameter / 2;
  const cornerRadius = tool.shape === "ball" ? radius : (tool.cornerRadius ?? 0);
  const tipAngle = (tool.tipAngle ?? 0) * DEGREE;
  const taper = (90 - (tool.leadAngle ?? 90)) * DEGREE;
  const [sinA, cosA, sinB, cosB] = [Math.sin(tipAngle), Math.cos(tipAngle), Math.sin(taper), Math.cos(taper)];
  // The diameter is taken where the two cones would meet. A tangent arc leaves each of them `setBack` from there.
  const corner = { r: radius, z: radius * Math.tan(tipAngle) };
  const setBack = cornerRadius * Math.tan((Math.PI / 2 - taper - tipAngle) / 2);
  const centre = {
    r: tool.cornerCentreRadial ?? corner.r - setBack * cosA - cornerRadius * sinA,
    z: tool.cornerCentreAxial ?? corner.z - setBack * sinA + cornerRadius * cosA,
  };
  /** Where the line from the corner along (dr, dz) first meets the arc's circle. */
  const meet = (dr: number, dz: number): { r: number; z: number } => {
    const along = (centre.r - corner.r) * dr + (centre.z - corner.z) * dz;
    const across = Math.abs((centre.r - corner.r) * dz - (centre.z - corner.z) * dr);
    // Typed offsets are rounded, so a circle within 0.1 % of touching counts as tangent.
    const touches = Math.abs(across - cornerRadius) <= 1e-3 * cornerRadius + 1e-12;
    const distance = along - (touches ? 0 : Math.sqrt(cornerRadius ** 2 - across ** 2));
    return { r: corner.r + distance * dr, z: corner.z + distance * dz };
  };
  return { tipAngle, taper, cornerRadius, centre, arcStart: meet(-cosA, -sinA), arcEnd: meet(sinB, cosB) };
}

/** Whether the corner arc joins the tip cone to the side cone, going outwards and upwards. */
export function profileCloses(tool: Tool): boolean {
  const { arcStart, arcEnd, centre } = profileOf(tool);
  const slack = 1e-3 * tool.diameter;
  const rises = arcEnd.z >= arcStart.z - slack && arcEnd.z <= centre.z + slack;
  return rises && arcStart.r >= Math.max(0, centre.r) - slack && arcEnd.r >= arcStart.r - slack;
}

/** The cutting part of the outline between two heights, from below. A flat end removes nothing and is left out. */
export function profilePieces(tool: Tool, bottom: number, top: number): ProfilePiece[] {
  const { tipAngle, taper, cornerRadius, centre, arcStart, arcEnd } = profileOf(tool);
  const pieces: ProfilePiece[] = [];
  const addCone = (start: { r: number; z: number }, end: number, kappa: number): void => {
    const [from, to] = [Math.max(bottom, start.z), Math.min(top, end)];
    if (to - from < 1e-12) return;
    const at = (t: number): ProfilePoint => {
      const z = from + t * (to - from);
      return { r: start.r + (z - start.z) / Math.tan(kappa), z, kappa };
    };
    pieces.push({ length: (to - from) / Math.sin(kappa), at });
  };

  addCone({ r: 0, z: 0 }, arcStart.z, tipAngle);
  const heights = [Math.max(bottom, arcStart.z), Math.min(top, arcEnd.z)];
  if (cornerRadius > 0 && heights[1] - heights[0] >= 1e-12) {
    const [from, to] = heights.map((z) => Math.acos(Math.min(1, (centre.z - z) / cornerRadius)));
    const at = (t: number): ProfilePoint => {
      const kappa = from + t * (to - from);
      return { r: centre.r + cornerRadius * Math.sin(kappa), z: centre.z - cornerRadius * Math.cos(kappa), kappa };
    };
    pieces.push({ length: cornerRadius * (to - from), at });
  }
  addCone(arcEnd, Infinity, Math.PI / 2 - taper);
  return pieces;
}

/** A flat end, from the axis outwards, where the cutter has one. It cuts only while the tool moves down its axis. */
export function endPiece(tool: Tool): ProfilePiece[] {
  const { tipAngle, arcStart } = profileOf(tool);
  const isFlat = tipAngle === 0 && arcStart.r > 1e-9 * tool.diameter;
  return isFlat ? [{ length: arcStart.r, at: (t) => ({ r: t * arcStart.r, z: 0, kappa: 0 }) }] : [];
}

/** The corner's arc, in mm. A ball's centre lies on the axis, and a sharp corner is its own. */
export function cornerOf(tool: Tool): { radius: number; centre: { r: number; z: number } } {
  const { cornerRadius, centre } = profileOf(tool);
  return { radius: cornerRadius, centre };
}

/** The radius from which the width of cut is measured, mm: D/2, or a tapered cutter's largest radius in the cut. */
export function engagedRadius(tool: Tool, cut: Pick<Cut, "depth" | "tipOverhang">): number {
  const atTop =
    profilePieces(tool, 0, (cut.tipOverhang ?? 0) + cut.depth)
      .at(-1)
      ?.at(1).r ?? tool.diameter / 2;
  return tool.shape === "tapered" ? atTop : Math.max(atTop, tool.diameter / 2);
}

/** The right half of the cutter's outline as [r, z] in mm, from the centre of the tip up to `height`. */
export function cutterOutline(tool: Tool, height: number = tool.fluteLength ?? tool.diameter): [number, number][] {
  const points = profilePieces(tool, 0, height).flatMap((piece) => {
    const steps = piece.at(0).kappa === piece.at(1).kappa ? 1 : 24;
    return Array.from({ length: steps + 1 }, (_, i) => piece.at(i / steps));
  });
  return [[0, 0], ...points.map(({ r, z }): [number, number] => [r, z])];
}
