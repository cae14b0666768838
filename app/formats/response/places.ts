// Where a file says that the hammer and the sensor were, and so which of its measurements is the tip's own.
import { AXIS_NAMES } from "../../../calibration/model/axes.js";
import { type Warning, warning } from "../../../calibration/warnings.js";

/** A node of 0 or "" is not stated, and neither is a direction of 0. 1, 2 and 3 are x, y and z; negative is against them. */
export interface Point {
  node: number | string;
  direction: number;
}

export interface Places {
  sensor: Point;
  hammer: Point;
}

const agree = (one: unknown, other: unknown): boolean => !one || !other || one === other;
export const axisOf = ({ direction }: Point): (typeof AXIS_NAMES)[number] | undefined =>
  AXIS_NAMES[Math.abs(direction) - 1];
export const describePoint = (point: Point): string =>
  `node ${point.node}, direction ${axisOf(point) ?? Math.abs(point.direction)}`;

const isDirect = ({ sensor, hammer }: Places): boolean =>
  agree(sensor.node, hammer.node) && agree(Math.abs(sensor.direction), Math.abs(hammer.direction));

/** What makes the sensor count along the blow. */
export const signOf = (places?: Places): number =>
  places && places.sensor.direction < 0 !== places.hammer.direction < 0 ? -1 : 1;

/**
 * Those that were measured where the hammer hit, along `axis` if there is a choice. Hits at one place are repeats, to be
 * averaged. A finished response is an average already, so only the first is taken.
 */
export function atTheTip<Measured extends { places: Places }>(
  name: string,
  all: Measured[],
  { axis, areHits }: { axis?: string; areHits: boolean },
): { chosen: Measured[]; warnings: Warning[] } {
  const isAlong = ({ places }: Measured): boolean => axisOf(places.sensor) === axis;
  const direct = all.filter(({ places }) => isDirect(places));
  const [best] = [...direct.filter(isAlong), ...direct, ...all.filter(isAlong), ...all];
  const { sensor, hammer } = best.places;
  const isSame = (one: Point, other: Point): boolean => describePoint(one) === describePoint(other);
  const sameBlow = all.filter(({ places }) => isSame(places.hammer, hammer) && places.sensor.node === sensor.node);
  const chosen = areHits ? sameBlow.filter(({ places }) => isSame(places.sensor, sensor)) : [best];
  // The other axes of one sensor leave no choice to tell of, unless it was one of them that was asked for.
  const isOnlyChoice = areHits && sameBlow.length === all.length && (!axis || isAlong(best));
  const used = `Number ${all.indexOf(best) + 1}, at ${describePoint(sensor)}, was used${chosen.length > 1 ? " with its repeats" : ""}.`;
  const warnings = [
    chosen.length < all.length &&
      !isOnlyChoice &&
      warning("several-responses", `"${name}" holds ${all.length} responses. ${used}`),
    !direct.includes(best) &&
      warning(
        "transfer-response",
        `In "${name}" the sensor was not where the hammer hit, so no stiffness here is the tip's. ` +
          `The file has the sensor at ${describePoint(sensor)}, and the hammer at ${describePoint(hammer)}.`,
      ),
  ];
  return { chosen, warnings: warnings.filter((raised) => raised !== false) };
}
