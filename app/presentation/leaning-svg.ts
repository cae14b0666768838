// A cutter that leans, or that cuts beside its last pass, drawn in the surface's own axes.
import { sliceCutter, wallsOf } from "../../calibration/model/engagement.js";
import { LeaningCutter } from "../../calibration/model/lean.js";
import { cutterOutline } from "../../calibration/model/profile.js";
import type { Cut, Tool } from "../../calibration/model/tool-and-cut.js";
import { describeImmersion, type LengthText } from "./conditions-text.js";
import { formatNumber } from "./numbers.js";
import { between, ENGAGED_PATCH, label, MATERIAL, OUTLINE, path, type Point, THIN } from "./svg-pen.js";

/** Half the width of a view, and the height of its floor, in the drawing's units. */
const [HALF, FLOOR] = [72, 118];

interface View {
  cutter: LeaningCutter;
  /** From mm on the surface to the drawing. */
  at(point: Point): Point;
  /** The cutter and its contact, as SVG. */
  drawn: string;
  /** In mm: the two ends of the view, and where the cutter is lowest. */
  edges: number[];
  lowest: number;
}

/** The cutter seen along one of the surface's level axes: 0 is the feed, and 1 its left. That axis runs to the right. */
function view(tool: Tool, cut: Cut, axis: 0 | 1, middle: number): View {
  const cutter = new LeaningCutter(tool, cut);
  const slices = sliceCutter(tool, cut);
  const inCut = Math.max(0, ...slices.map(({ height }) => height));
  const length = Math.min(tool.fluteLength ?? Infinity, Math.max(1.35 * inCut, 0.9 * tool.diameter));
  const [level, normal] = [cutter.axes[axis], cutter.axes[2]];
  const seen = (r: number, z: number, phi: number): Point => {
    const along = (row: number[]): number => r * (row[0] * Math.sin(phi) + row[1] * Math.cos(phi)) + z * row[2];
    return [(axis ? cutter.tip[0] : 0) + along(level), cutter.tip[1] + along(normal)];
  };
  const rings = cutterOutline(tool, length).flatMap(([r, z]) =>
    between(0, 2 * Math.PI, 36).map((phi) => seen(r, z, phi)),
  );
  // The cutter is convex, so its outline joins the points that lie furthest in each direction.
  const body = between(0, 2 * Math.PI, 120).map((angle) => {
    const reach = ([x, y]: Point): number => x * Math.cos(angle) + y * Math.sin(angle);
    return rings.reduce((best, point) => (reach(point) > reach(best) ? point : best));
  });
  const [xs, highest] = [body.map(([x]) => x), Math.max(...body.map(([, y]) => y))];
  const centre = (Math.min(...xs) + Math.max(...xs)) / 2;
  const scale = Math.min(52 / (Math.max(...xs) - centre), 92 / highest);
  const at = ([x, y]: Point): Point => [middle + (x - centre) * scale, FLOOR - y * scale];
  const contact = slices.map(({ element, height, entryAngle, exitAngle }) =>
    path(
      between(entryAngle, exitAngle, 12).map((phi) => at(seen(element.radius, height, phi))),
      ENGAGED_PATCH,
    ),
  );
  const spindle = path([at(seen(0, 0, 0)), at(seen(0, 1.08 * length, 0))], `${THIN} stroke-dasharray="6 2 1 2"`);
  const drawn = contact.join("") + path(body.map(at), OUTLINE, true) + spindle;
  return {
    cutter,
    at,
    drawn,
    edges: [centre - HALF / scale, centre + HALF / scale],
    lowest: body.reduce((a, b) => (b[1] < a[1] ? b : a))[0],
  };
}

/** Looking against the feed, so +y is on the right. */
export function leaningFront(tool: Tool, cut: Cut, length: LengthText): string {
  const { cutter, at, drawn, edges } = view(tool, cut, 1, 78);
  const { bottom, top } = cutter;
  const [right, left] = wallsOf(tool, cut);
  const side = cut.direction === "down" ? -1 : 1;
  const [from, to] = [Math.max(right, edges[0]), Math.min(left, edges[1])];
  const far = side > 0 ? to : from;
  const flank = cutter.flank(side, 1e-3 * cut.depth);
  const near =
    cut.stepover && [right, left].some(Number.isFinite)
      ? between(bottom, top).map((height): Point => [flank(height) - side * (cut.stepover ?? 0), height])
      : [bottom, top].map((height): Point => [side > 0 ? from : to, height]);
  const block: Point[] = [...near, [far, top], [far, bottom]];
  return [
    path(block.map(at), MATERIAL, true),
    drawn,
    label([78, 12], `Ø${length(tool.diameter, "mm")}${cut.tilt ? `, tilt ${formatNumber(cut.tilt)}°` : ""}`),
    label([78, 138], `${length(cut.depth, "mm")} deep`),
  ].join("");
}

/** The feed runs to the right. */
export function leaningSide(tool: Tool, cut: Cut, length: LengthText): string {
  const { cutter, at, drawn, edges, lowest } = view(tool, cut, 0, 238);
  const block: Point[] = [
    [lowest, cutter.bottom],
    [lowest, cutter.top],
    [edges[1], cutter.top],
    [edges[1], cutter.bottom],
  ];
  return [
    path(block.map(at), MATERIAL, true),
    path([at([edges[0], cutter.bottom]), at([edges[1], cutter.bottom])], THIN),
    drawn,
    label([238, 12], `Lead ${formatNumber(cut.lead ?? 0)}°, feed →`),
    label([238, 138], describeImmersion(cut, length)),
  ].join("");
}
