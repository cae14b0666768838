import { perAxis, type PerAxis } from "../model/axes.js";
import type { Engagement } from "../model/engagement.js";
import { unitVector } from "./estimate.js";
import { torquePlace } from "./harmonics.js";
import { zeros } from "./least-squares.js";

/**
 * What the tangential, the radial and the axial force each add. `forcesOf` takes a weight for each of the three, and
 * gives x, y and z as equal thirds. On a cylinder the radial force is the tangential one turned by a right angle, and
 * the axial one has z to itself, so one integration gives all three.
 */
export function perDirection(
  { slices, axes }: Engagement,
  forcesOf: (weights: number[]) => ArrayLike<number>,
): PerAxis<Float64Array> {
  if (axes || slices.some(({ cosKappa }) => cosKappa > 1e-9))
    return perAxis((direction) => new Float64Array(forcesOf(unitVector(direction, 3))));
  const both = forcesOf([1, 0, 1]);
  const [tangential, radial, axial] = perAxis(() => zeros(both.length));
  for (let x = 0, y = both.length / 3, z = 2 * y; z < both.length; x++, y++, z++) {
    tangential[x] = radial[y] = both[x];
    tangential[y] = both[y];
    radial[x] = -both[y];
    axial[z] = both[z];
  }
  // Among harmonics lies the torque, which is the tangential force's.
  if (both.length > 3) [tangential[torquePlace(axial)], axial[torquePlace(axial)]] = [axial[torquePlace(axial)], 0];
  return [tangential, radial, axial];
}
