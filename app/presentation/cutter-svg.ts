// The cutter in its cut, from the front and from above. One that leans is seen from the front and from the side.
import type { Cut, Tool } from "../../calibration/model/tool-and-cut.js";
import { fluteAngles } from "../../calibration/model/chip.js";
import { engagementAngles, helixLag, wallsOf } from "../../calibration/model/engagement.js";
import { leans } from "../../calibration/model/lean.js";
import { cutterOutline, DEGREE } from "../../calibration/model/profile.js";
import { describeTool, inMillimetres, type LengthText } from "./conditions-text.js";
import { leaningFront, leaningSide } from "./leaning-svg.js";
import { escapeMarkup } from "./markup.js";
import { between, ENGAGED, label, MATERIAL, OUTLINE, path, type Point, THIN } from "./svg-pen.js";

/** Looking against the feed, so +y, where up milling enters, is on the right. */
function frontView(tool: Tool, cut: Cut | undefined, length: LengthText): string {
  const bottom = cut?.tipOverhang ?? 0;
  const top = bottom + (cut?.depth ?? 0);
  const height = Math.min(tool.fluteLength ?? Infinity, Math.max(1.35 * top, 0.9 * tool.diameter));
  const outline = cutterOutline(tool, height);
  const widest = Math.max(tool.diameter / 2, ...outline.map(([r]) => r));
  const scale = Math.min(48 / widest, 92 / height);
  const at = (y: number, z: number): Point => [78 + y * scale, 118 - z * scale];
  const radiusAt = (z: number): number => cutterOutline(tool, z).at(-1)?.[0] ?? 0;
  const profile = between(1e-6 * height, height, 80).map((z): Point => [radiusAt(z), z]);
  const lagPerHeight = helixLag(tool);
  const flutes = fluteAngles(tool).flatMap((angle) => {
    const seen: Point[][] = [[]];
    for (const [r, z] of profile) {
      const phi = 125 * DEGREE - angle - z * lagPerHeight;
      if (Math.sin(phi) >= 0) seen[seen.length - 1].push(at(r * Math.cos(phi), z));
      else seen.push([]);
    }
    return seen.map((points) => path(points, THIN));
  });
  const body = [...outline.map(([r, z]) => at(r, z)), ...outline.toReversed().map(([r, z]) => at(-r, z))];
  const parts = [
    ...flutes,
    path(body, OUTLINE, true),
    label(
      [78, at(0, height)[1] - 6],
      `Ø${length(tool.diameter, "mm")}${tool.shape === "tapered" ? " at the tip" : ""}`,
    ),
  ];
  if (!cut) return parts.join("");

  const [right, left] = wallsOf(tool, cut);
  const [from, to] = [Math.max(right, -70 / scale), Math.min(left, 70 / scale)];
  const block = [at(from, top), at(to, top), at(to, bottom), at(from, bottom)];
  const edge = between(bottom + 1e-6 * height, top).map((z): Point => [radiusAt(z), z]);
  const touching = [1, -1].map((sign) =>
    edge.filter(([r]) => sign * r >= right - 1e-9 && sign * r <= left + 1e-9).map(([r, z]) => at(sign * r, z)),
  );
  const engaged = touching.map((points) => path(points, ENGAGED));
  return [path(block, MATERIAL, true), ...parts, ...engaged, label([78, 138], `${length(cut.depth, "mm")} deep`)].join(
    "",
  );
}

/** x runs to the right and y upwards; angles run clockwise from +y. */
function topView(tool: Tool, cut: Cut | undefined): string {
  const [x, y, radius] = [226, 68, 40];
  const at = (angle: number, r = radius): Point => [x + r * Math.sin(angle * DEGREE), y - r * Math.cos(angle * DEGREE)];
  const arc = (from: number, to: number, r?: number): Point[] => between(from, to).map((angle) => at(angle, r));
  const parts = [
    path(arc(0, 360), OUTLINE),
    ...fluteAngles(tool).map((angle) =>
      path([at(125 - angle / DEGREE, 0.6 * radius), at(125 - angle / DEGREE)], OUTLINE),
    ),
    path(arc(240, 310, 49), THIN) + path([at(302, 53), at(310, 49), at(302, 45)], THIN),
    `<path d="M${x - 12},${y}h26m-6,-4l6,4l-6,4" ${THIN}/>${label([x, y - 7], "feed")}`,
  ];
  if (!cut) return parts.join("");
  const { entryAngle, exitAngle } = engagementAngles(tool, cut);
  const contact = arc(entryAngle, exitAngle);
  const ahead = [exitAngle, entryAngle].map((angle): Point => [312, at(angle)[1]]);
  const [startsThin, endsThin] = [entryAngle < 0.005, exitAngle > 179.995];
  const kind = startsThin ? (endsThin ? "Slot" : "Up") : endsThin ? "Down" : "Face";
  const caption = label([236, 138], `${kind}: ${Math.round(entryAngle)}° to ${Math.round(exitAngle)}°`);
  return [path([...contact, ...ahead], MATERIAL, true), ...parts, path(contact, ENGAGED), caption].join("");
}

/** `cut` must be one that the tool can make. */
export function cutterSvg(tool: Tool, cut?: Cut, length = inMillimetres): string {
  return [
    '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 320 146" role="img" fill="currentColor" font-size="11"',
    ` text-anchor="middle" stroke-linejoin="round"><title>${escapeMarkup(describeTool(tool, length))}</title>`,
    cut && (cut.stepover || leans(cut)) ? leaningFront(tool, cut, length) : frontView(tool, cut, length),
    cut && leans(cut) ? leaningSide(tool, cut, length) : topView(tool, cut),
    "</svg>",
  ].join("");
}
