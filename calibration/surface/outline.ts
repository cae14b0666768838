import { bisect } from "./bisect.js";
import type { Contact } from "./contact.js";

/**
 * What a tilted cutter sweeps, seen along the feed: an ellipse grown by `offset` all round, in mm.
 * It touches the surface at (0, 0), with y along the surface's normal.
 */
export interface Outline {
  across: number;
  upward: number;
  offset: number;
}

/** The whole torus: its tilted ring, grown by the corner radius. */
export function torusOutline({ ring, corner, tilt }: Contact): Outline {
  return { across: ring, upward: ring * Math.sin(tilt), offset: corner };
}

/** The paper's figure: only the tilted circle through the contact point. A ball stays a ball. */
export function contactCircleOutline(contact: Contact): Outline {
  const { ring, corner, tilt } = contact;
  if (ring === 0) return torusOutline(contact);
  const radius = ring + corner * Math.sin(tilt);
  return { across: radius, upward: radius * Math.sin(tilt), offset: 0 };
}

/** The point where the outline climbs at `slope` radians. */
export function outlinePoint({ across, upward, offset }: Outline, slope: number): { x: number; y: number } {
  const [sine, cosine] = [Math.sin(slope), Math.cos(slope)];
  const support = Math.hypot(across * sine, upward * cosine) || 1;
  return {
    x: (across ** 2 * sine) / support + offset * sine,
    y: upward - (upward ** 2 * cosine) / support + offset * (1 - cosine),
  };
}

/**
 * How far above the surface the outlines of two passes meet, or null if they leave a strip uncut.
 * `chord` joins their contact points. By symmetry they meet on the surface's normal halfway between.
 */
export function meetingHeight(outline: Outline, chord: number, curvature: number): number | null {
  if (Math.abs(chord * curvature) >= 2) return null;
  const lean = Math.asin((chord * curvature) / 2);
  const foot = { x: chord / 2, y: (chord / 2) * Math.tan(lean / 2) };
  const isPast = (slope: number): boolean => {
    const { x, y } = outlinePoint(outline, slope);
    return (x - foot.x) * Math.cos(lean) + (y - foot.y) * Math.sin(lean) >= -1e-12 * chord;
  };
  const widest = Math.PI / 2 + lean;
  if (!isPast(widest)) return null;
  const slope = bisect(0, widest, isPast);
  // Meeting the tangent there also serves an untilted flat bottom, whose points all share one slope.
  const { x, y } = outlinePoint(outline, slope);
  const height = ((y - foot.y) * Math.cos(slope) - (x - foot.x) * Math.sin(slope)) / Math.cos(slope - lean);
  return Math.max(0, height);
}
