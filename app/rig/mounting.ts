// The axes code as what it stands for: how the dynamometer lies on the machine, and which way the tool travels.
import { type AxesMapping, perAxis, type PerAxis } from "../../calibration/model/axes.js";

/** As the operator sees the table. Right, back and up are the X, Y and Z of a vertical mill. */
export const DIRECTIONS = {
  right: [1, 0, 0],
  left: [-1, 0, 0],
  back: [0, 1, 0],
  front: [0, -1, 0],
  up: [0, 0, 1],
  down: [0, 0, -1],
} as const;
export type Direction = keyof typeof DIRECTIONS;

/** Anticlockwise, seen from above. */
export const LEVEL_DIRECTIONS = ["right", "back", "left", "front"] as const;
export type LevelDirection = (typeof LEVEL_DIRECTIONS)[number];

export interface Mounting {
  /** The way that the tool travels over the workpiece; a moving table goes the other way. */
  feed: LevelDirection;
  /** For Fx, Fy and Fz: the way in which a push on the dynamometer, which is under the workpiece, reads positive. */
  channels: PerAxis<Direction>;
}

function along(one: Direction, other: Direction): number {
  return DIRECTIONS[one].reduce<number>((sum, part, i) => sum + part * DIRECTIONS[other][i], 0);
}

export function opposite(direction: Direction): Direction {
  return direction === "up" ? "down" : direction === "down" ? "up" : turned(turned(direction));
}

/** A quarter turn anticlockwise about the spindle. */
export function turned(direction: Direction): Direction {
  const place = LEVEL_DIRECTIONS.findIndex((level) => level === direction);
  return place < 0 ? direction : LEVEL_DIRECTIONS[(place + 1) % 4];
}

/** The model's x, y and z: along the feed, to its left, and up the spindle. */
const modelAxes = (feed: LevelDirection): PerAxis<Direction> => [feed, turned(feed), "up"];

/** The model's forces act on the tool, and the workpiece feels their opposite. */
export function axesOfMounting({ feed, channels }: Mounting): AxesMapping {
  return perAxis((axis) => {
    const wanted = modelAxes(feed)[axis];
    const channel = channels.findIndex((direction) => along(direction, wanted) !== 0);
    return { channel, sign: channels[channel] === wanted ? -1 : 1 };
  });
}

/** How the dynamometer must lie for these axes to hold at this feed. */
export function mountingOfAxes(axes: AxesMapping, feed: LevelDirection): Mounting {
  const channels = perAxis((channel) => {
    const axis = axes.findIndex((each) => each.channel === channel);
    const direction = modelAxes(feed)[axis];
    return axes[axis].sign < 0 ? direction : opposite(direction);
  });
  return { feed, channels };
}

/** Points one channel another way. The channel that lay along that line takes its place. */
export function withChannel(mounting: Mounting, channel: number, direction: Direction): Mounting {
  const { channels } = mounting;
  const point = (each: number): Direction =>
    each === channel ? direction : along(channels[each], direction) === 0 ? channels[each] : channels[channel];
  return { ...mounting, channels: perAxis(point) };
}
