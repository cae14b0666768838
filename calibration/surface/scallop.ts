import { z } from "zod";
import { InputError } from "../input-error.js";
import { DEGREE } from "../model/profile.js";
import { parseInput } from "../parse-input.js";
import { type Warning, warning } from "../warnings.js";
import { bisect } from "./bisect.js";
import { type Contact, type ContactInput, contactSchema, heightAbove, millimetres, seatCutter } from "./contact.js";
import { contactCircleOutline, meetingHeight, outlinePoint, torusOutline } from "./outline.js";
import { say } from "../phrase.js";

const scallopSchema = contactSchema.extend({
  stepover: z.number().positive().describe("The chord between the contact points of neighbouring passes, mm"),
  feed: z.number().positive().describe("mm per tooth"),
});
export type ScallopInput = z.infer<typeof scallopSchema>;

/** Heights in mm along the surface's normal; angles in degrees. */
export interface Scallop {
  /** From the envelope of the whole cutter. */
  scallop: number;
  /** From the tilted circle through the contact point alone; null where those circles do not meet. */
  paperScallop: number | null;
  feedMark: number;
  tilt: number;
  matchedTilt: number;
  warnings: Warning[];
}

/** A sharp corner leaves a sawtooth: its side rises ahead, and its end face behind at the tilt. */
function sawtoothHeight({ tilt, curvatureAlong }: Contact, feed: number): number {
  const lean = Math.asin((feed * curvatureAlong) / 2);
  const [side, face] = [Math.PI / 2 - tilt - lean, tilt - lean];
  const alongSide = (feed * Math.sin(face)) / Math.sin(side + face);
  return Math.max(0, heightAbove(curvatureAlong, alongSide * Math.sin(tilt), alongSide * Math.cos(tilt)));
}

function feedMark(contact: Contact, feed: number, warnings: Warning[]): number {
  const arcs = meetingHeight({ across: 0, upward: 0, offset: contact.corner }, feed, contact.curvatureAlong);
  if (arcs !== null) return arcs;
  if (contact.ring === 0 || feed > 2 * contact.ring || Math.abs(feed * contact.curvatureAlong) >= Math.SQRT2) {
    throw new InputError(
      say`The feed (${millimetres(feed)} per tooth) is too long for the cuts of successive teeth to meet. Give the
        feed per tooth, not the table feed.`,
    );
  }
  if (contact.corner > 0) {
    warnings.push(
      warning(
        "feed-exceeds-corner",
        "The feed is longer than the corner is wide, so the feed mark is that of a sharp corner.",
      ),
    );
  }
  return sawtoothHeight(contact, feed);
}

export function tipSpeedWarnings({ ring, tilt }: Contact): Warning[] {
  if (ring > 0 || tilt > 0) return [];
  return [
    warning(
      "zero-tip-speed",
      "An untilted ball touches the surface with its tip, where the cutting speed is zero, and smears it.",
      { cure: "Tilt the cutter by 10° or more. A ball's scallop stays the same." },
    ),
  ];
}

/** The scallop between passes and the feed mark between teeth (Mahjoob and Fazli, 2004). */
export function scallop(given: ScallopInput): Scallop {
  const { stepover, feed, ...input } = parseInput(scallopSchema, given, "The finishing pass");
  const contact = seatCutter(input);
  if (stepover > input.diameter) {
    throw new InputError(
      say`The stepover (${millimetres(stepover)}) is wider than the cutter (diameter ${millimetres(input.diameter)}),
        so a strip would stay uncut. Use a smaller stepover.`,
    );
  }
  const height = meetingHeight(torusOutline(contact), stepover, contact.curvatureAcross);
  if (height === null) {
    throw new InputError(
      say`The stepover (${millimetres(stepover)}) is wider than the cutter reaches on this surface, so a strip would
        stay uncut. Keep it below ${millimetres(widestStepover(contact, Infinity))}.`,
    );
  }
  const warnings = tipSpeedWarnings(contact);
  return {
    scallop: height,
    paperScallop: meetingHeight(contactCircleOutline(contact), stepover, contact.curvatureAcross),
    feedMark: feedMark(contact, feed, warnings),
    tilt: input.tilt ?? contact.tilt / DEGREE,
    matchedTilt: contact.matchedTilt / DEGREE,
    warnings,
  };
}

function widestStepover(contact: Contact, height: number): number {
  const outline = torusOutline(contact);
  const isTooWide = (stepover: number): boolean => {
    const reached = meetingHeight(outline, stepover, contact.curvatureAcross);
    return reached === null || reached > height;
  };
  const diameter = 2 * (contact.ring + contact.corner);
  return isTooWide(diameter) ? bisect(0, diameter, isTooWide) : diameter;
}

const stepoverSchema = contactSchema.extend({ height: z.number().positive().describe("The scallop allowed, mm") });
export type StepoverInput = z.infer<typeof stepoverSchema>;

export interface LargestStepover {
  /** mm */
  stepover: number;
  /** The scallop at that stepover, mm: lower than the one allowed where the cutter's width is the limit. */
  scallop: number;
  /** degrees */
  tilt: number;
  warnings: Warning[];
}

/** The largest stepover whose scallop is no higher than `height`. */
export function largestStepover(given: StepoverInput): LargestStepover {
  const { height, ...input } = parseInput(stepoverSchema, given, "The finishing pass");
  const contact = seatCutter(input);
  const stepover = widestStepover(contact, height);
  const warnings = tipSpeedWarnings(contact);
  if (stepover === widestStepover(contact, Infinity)) {
    warnings.push(
      warning(
        "full-width",
        "The cutter's width limits this stepover, not the scallop: neighbouring passes only just touch.",
      ),
    );
  }
  const reached = meetingHeight(torusOutline(contact), stepover, contact.curvatureAcross) ?? height;
  return { stepover, scallop: reached, tilt: input.tilt ?? contact.tilt / DEGREE, warnings };
}

const PROFILE_STEPS = 60;

/** What one pass leaves from ridge to ridge: the height above the surface against the distance along it, in mm. */
export function scallopProfile(input: ContactInput, stepover: number): { x: number; y: number }[] {
  const contact = seatCutter(input);
  const curvature = contact.curvatureAcross;
  const outline = torusOutline(contact);
  const unroll = (slope: number): { x: number; y: number } => {
    const { x, y } = outlinePoint(outline, slope);
    return {
      x: curvature === 0 ? x : Math.atan2(curvature * x, 1 - curvature * y) / curvature,
      y: heightAbove(curvature, x, y),
    };
  };
  const lean = Math.asin((stepover * curvature) / 2);
  const ridge = {
    x: curvature === 0 ? stepover / 2 : lean / curvature,
    y: meetingHeight(outline, stepover, curvature) ?? 0,
  };
  const ridgeSlope = bisect(0, Math.PI / 2 + lean, (slope) => unroll(slope).x >= ridge.x);
  const flank = Array.from({ length: PROFILE_STEPS }, (_, i) => unroll(ridgeSlope * (i / PROFILE_STEPS) ** 2));
  const half = [...flank.filter(({ x }) => x < ridge.x), ridge];
  return [...half.map(({ x, y }) => ({ x: -x, y })).reverse(), ...half.slice(1)];
}
