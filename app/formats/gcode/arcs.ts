import { type Arc, planeOf, type Point, polarOf } from "../../../calibration/part/path.js";
import { rounded } from "../../../calibration/phrase.js";
import { LineFault } from "./limits.js";

const TURN = 2 * Math.PI;

/** mm by which rounding may leave an arc's two radii unequal. */
const RADIUS_SLACK = 0.03;

/** The arc about a centre. Ends that coincide make a full circle. `sense` is 1 for G3 and −1 for G2. */
export function arcAbout(from: Point, to: Point, centre: Point, axis: number, sense: number): Arc {
  const [[first, start], [last, end]] = [from, to].map((point) => polarOf(point, { centre, axis }));
  if (first < 1e-6) throw new LineFault("The arc's centre lies at its start.");
  if (Math.abs(first - last) > Math.max(RADIUS_SLACK, 1e-3 * first)) {
    throw new LineFault(
      `The arc starts ${rounded(first, 5)} mm from its centre, and ends ${rounded(last, 5)} mm from it. ` +
        "I, J and K count from the arc's start, unless G90.1 is given.",
    );
  }
  const angle = (((sense * (end - start)) % TURN) + TURN) % TURN;
  return { centre, axis, sweep: sense * (angle * first < 1e-7 ? TURN : angle) };
}

/** The centre for an R word. A negative radius asks for more than half a circle. */
export function centreOfRadius(from: Point, to: Point, radius: number, axis: number, sense: number): Point {
  const [u, v] = planeOf(axis);
  const [du, dv] = [to[u] - from[u], to[v] - from[v]];
  const chord = Math.hypot(du, dv);
  if (chord < 1e-9) throw new LineFault("A full circle cannot be given by its radius. Give its centre.");
  if (chord / 2 > Math.abs(radius) + RADIUS_SLACK) throw new LineFault("The radius is too small to reach the end.");
  const aside = (sense * Math.sign(radius) * Math.sqrt(Math.max(0, radius ** 2 - chord ** 2 / 4))) / chord;
  const centre: Point = [...from];
  centre[u] += du / 2 - aside * dv;
  centre[v] += dv / 2 + aside * du;
  return centre;
}
