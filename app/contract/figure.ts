import { z } from "zod";

export const FIGURE_SIDE = { min: 40, max: 400 };
export const FIGURE_FONT = { min: 5, max: 24 };

const side = z.number().min(FIGURE_SIDE.min).max(FIGURE_SIDE.max).describe("mm");

/** How a plot is set for print. */
export const figureStyleSchema = z.strictObject({
  width: side,
  height: side.optional(),
  fontSize: z.number().min(FIGURE_FONT.min).max(FIGURE_FONT.max).describe("pt"),
  title: z.boolean(),
  bands: z.boolean().describe("Bands about a curve, and shaded stretches"),
  grey: z.boolean(),
});
export type FigureStyle = z.infer<typeof figureStyleSchema>;

export const DEFAULT_FIGURE: FigureStyle = { width: 190, fontSize: 9, title: true, bands: true, grey: false };
