import type { Rectangle } from "electron";
import { z } from "zod";

export const placementSchema = z.object({
  x: z.int().optional(),
  y: z.int().optional(),
  width: z.int().positive(),
  height: z.int().positive(),
  maximized: z.boolean(),
});
export type Placement = z.infer<typeof placementSchema>;

export const FIRST_PLACEMENT: Placement = { width: 1440, height: 900, maximized: false };

/** Where the window was last time, moved wholly onto a screen that is still there. The first screen is the primary. */
export function placeWindow(saved: Placement, screens: readonly Rectangle[]): Rectangle {
  const { x = NaN, y = NaN } = saved;
  const [middleX, middleY] = [x + saved.width / 2, y + saved.height / 2];
  const holder = screens.find(
    (area) => middleX >= area.x && middleX < area.x + area.width && middleY >= area.y && middleY < area.y + area.height,
  );
  const area = holder ?? screens[0];
  const [width, height] = [Math.min(saved.width, area.width), Math.min(saved.height, area.height)];
  const offset = (wanted: number, room: number): number =>
    holder ? Math.min(room, Math.max(0, wanted)) : Math.round(room / 2);
  return {
    x: area.x + offset(x - area.x, area.width - width),
    y: area.y + offset(y - area.y, area.height - height),
    width,
    height,
  };
}
