// A tool and a cut in a few words, the same on the screens, in reports and on the command line.
import type { Cut, Tool } from "../../calibration/model/tool-and-cut.js";
import { joined, type Phrase, quantity, type Quantity, say, textOf } from "../../calibration/phrase.js";
import { counted, formatNumber } from "./numbers.js";

/** Shows a length or a speed that is kept in mm, mm/tooth or m/min. */
export type LengthText = (value: number, unit: string, digits?: number) => string;
export const inMillimetres: LengthText = (value, unit, digits) =>
  `${formatNumber(value, digits)}${unit === "°" ? "" : " "}${unit}`;

export const SHAPE_NAMES: Record<Tool["shape"], string> = {
  flat: "Flat",
  ball: "Ball",
  "bull-nose": "Bull-nose",
  tapered: "Tapered",
  general: "General",
};

/** Such as "Flat Ø12 mm, 2 flutes, helix 30°". */
export function toolPhrase(tool: Tool): Phrase {
  const mm = (length: number): Quantity => quantity(length, "mm", 4, formatNumber(length));
  const { shape, diameter, flutes, cornerRadius, leadAngle = 90, tipAngle, helix, pitch } = tool;
  const parts = [
    say`${SHAPE_NAMES[shape]} Ø${mm(diameter)}`,
    shape !== "ball" && cornerRadius && say`R ${mm(cornerRadius)}`,
    leadAngle !== 90 && `κ ${formatNumber(leadAngle)}°`,
    tipAngle && `α ${formatNumber(tipAngle)}°`,
    counted(flutes, "flute"),
    helix && `helix ${formatNumber(helix)}°`,
    pitch && `pitch ${pitch.map((angle) => formatNumber(angle)).join("/")}°`,
  ];
  return joined(
    parts.flatMap((part) => (part ? [part] : [])),
    ", ",
  );
}

export function describeTool(tool: Tool, length = inMillimetres): string {
  return textOf(toolPhrase(tool), ({ value, unit }) => length(value, unit));
}

/** Where the material lies, seen along the feed: "centred", or such as "2 mm left". */
export function describeOffset(offset: number, length = inMillimetres): string {
  return offset === 0 ? "centred" : `${length(Math.abs(offset), "mm")} ${offset > 0 ? "left" : "right"}`;
}

/** Such as "slot", "up, 3 mm wide", "down, 0.2 mm stepover" or "40 mm wide, offset 2 mm left". */
export function describeImmersion(
  { width, stepover, direction, offset }: Partial<Cut>,
  length = inMillimetres,
): string {
  const wide = stepover ? `${length(stepover, "mm")} stepover` : width !== undefined && `${length(width, "mm")} wide`;
  if (!wide) return "slot";
  if (offset !== undefined) return `${wide}, ${offset ? "offset " : ""}${describeOffset(offset, length)}`;
  return direction ? `${direction}, ${wide}` : wide;
}

/** Such as "lead 15°, tilt −10°". Empty for an upright cutter. */
export function describeLean({ lead, tilt }: Partial<Cut>): string {
  return Object.entries({ lead, tilt })
    .flatMap(([name, angle]) => (angle ? `${name} ${formatNumber(angle)}°` : []))
    .join(", ");
}

/** Both together, such as "slot, lead 15°". */
export function describePlacing(cut: Partial<Cut>, length = inMillimetres): string {
  return [describeImmersion(cut, length), describeLean(cut)].filter(Boolean).join(", ");
}

/** What is known of a cut, such as "4000 rpm, 0.1 mm/tooth, 3 mm deep, slot". */
export function describeCut(cut: Partial<Cut>, length = inMillimetres): string {
  const parts = [
    cut.rpm && `${formatNumber(cut.rpm)} rpm`,
    cut.feed && length(cut.feed, "mm/tooth"),
    cut.depth && `${length(cut.depth, "mm")} deep`,
    describePlacing(cut, length),
    cut.tipOverhang && `tip ${length(cut.tipOverhang, "mm")} below`,
  ];
  return parts.filter(Boolean).join(", ");
}
