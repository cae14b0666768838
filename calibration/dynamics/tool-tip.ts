import { z } from "zod";
import type { Complex } from "../complex.js";
import { modeResponse } from "../model/mode.js";
import { significant } from "../numbers.js";
import { type Warning, warning } from "../warnings.js";

/** No tool is damped so heavily, but 0.5 to 10 are usual as percentages. */
const MOST_DAMPING = 0.5;

/** Of one direction. */
export const MOST_MODES = 40;
/** A steel rod alone has about the first of these ratios, and even a tuned damper stays below the second. */
const USUAL_DAMPING = [0.002, 0.2];

const half = z.number().nonnegative();

export const toolModeSchema = z.strictObject({
  frequency: z
    .number()
    .min(5, "is too low for a tool; give it in Hz, not kHz")
    .max(100_000, "is too high for a tool; give it in Hz")
    .describe("Natural frequency, Hz"),
  damping: z
    .number()
    .positive()
    .lt(MOST_DAMPING, {
      error: ({ input }) => `is a ratio, not a percentage; for ${input} % write ${significant(Number(input) / 100, 6)}`,
    })
    .describe("Damping ratio: 0.03 is 3 %"),
  stiffness: z
    .number()
    .positive("must be above 0; a negative one comes from a response of the wrong sign")
    .refine((value) => value <= 0 || value >= 1e-4, "is too low for N/µm; check its unit")
    .max(50_000, "is too high for N/µm; divide N/m by 1000000, or N/mm by 1000")
    .describe("Modal stiffness, N/µm"),
  scatter: z
    .strictObject({ frequency: half, damping: half, stiffness: half })
    .optional()
    .describe("Half of each one's 95 % interval, in its own unit, from the differences between hits"),
});
/** One mode of the tool's tip. */
export type ToolMode = z.infer<typeof toolModeSchema>;

export const toolModesSchema = z
  .array(toolModeSchema)
  .max(MOST_MODES, `may have at most ${MOST_MODES} modes; keep those that yield most`);

export const toolTipSchema = z
  .strictObject({ x: toolModesSchema.optional(), y: toolModesSchema.optional() })
  .refine(({ x = [], y = [] }) => x.length + y.length > 0, "needs a mode in x or in y; a rigid tool never chatters")
  .describe("The modes along the feed (x) and across it (y). An axis with none is rigid");
export type ToolTip = z.infer<typeof toolTipSchema>;

export const allModes = ({ x = [], y = [] }: ToolTip): ToolMode[] => [...x, ...y];

/** Displacement over force in µm/N. Under a window e^(−decay·t), every mode seems to die away faster by `decay`, 1/s. */
export function receptance(modes: readonly ToolMode[], hertz: number, decay = 0): Complex {
  let [re, im] = [0, 0];
  for (const mode of modes) {
    const response = modeResponse(mode, hertz, decay);
    re += response[0] / mode.stiffness;
    im += response[1] / mode.stiffness;
  }
  return [re, im];
}

/** The mode that yields most at its resonance, and so chatters first. */
export function mainMode<Mode extends ToolMode>(modes: readonly Mode[]): Mode | undefined {
  return modes.toSorted((one, other) => one.stiffness * one.damping - other.stiffness * other.damping)[0];
}

/** The least stable depth goes with the damping, so a slip in it is a slip in every depth. */
export function dampingWarnings(modes: readonly ToolMode[]): Warning[] {
  const [least, most] = USUAL_DAMPING;
  const odd = modes
    .filter(({ damping }) => damping < least || damping > most)
    .map(({ frequency, damping }) => `${significant(100 * damping, 3)} % at ${Math.round(frequency)} Hz`);
  const message = `A damping of ${[...new Set(odd)].join(" and ")} is unlike any tool's, which lies from ${100 * least} to ${100 * most} %.`;
  return odd.length > 0 ? [warning("odd-damping", message)] : [];
}
