// Cutter compensation in the XY plane. The tool rolls round an outer corner on an arc, and stops short in an inner one.
import { type Move, type Point, polarOf } from "../../../calibration/part/path.js";
import { arcAbout } from "./arcs.js";
import { LineFault } from "./limits.js";

type Flat = [x: number, y: number];

const WEAR = 'If the program allows for the radius itself, and G41 or G42 only for wear, set "compensation" to "wear".';
/** mm. A smaller gap or overlap at a joint comes from rounding. */
const SLACK = 2e-3;

const cross = (a: Flat, b: Flat): number => a[0] * b[1] - a[1] * b[0];
const dot = (a: Flat, b: Flat): number => a[0] * b[0] + a[1] * b[1];
const between = (from: Point | Flat, to: Point | Flat): Flat => [to[0] - from[0], to[1] - from[1]];
const angleFrom = (a: Flat, b: Flat): number => Math.atan2(cross(a, b), dot(a, b));

function headingAt({ from, to, arc }: Move, point: Point): Flat {
  const [x, y] = arc ? between(arc.centre, point) : between(from, to);
  const length = Math.hypot(x, y) * Math.sign(arc?.sweep ?? 1);
  return arc ? [-y / length, x / length] : [x / length, y / length];
}

function shifted(move: Move, left: number): Move {
  if (move.arc && polarOf(move.from, move.arc)[0] - left * Math.sign(move.arc.sweep) < SLACK)
    throw new LineFault(`The cutter is too large for the inside of this arc. ${WEAR}`, move.line);
  const beside = (point: Point): Point => {
    const [x, y] = headingAt(move, point);
    return [point[0] - left * y, point[1] + left * x, point[2]];
  };
  return { ...move, from: beside(move.from), to: beside(move.to), arc: move.arc && { ...move.arc } };
}

/** A first move that is an arc starts where the tool is, and still ends along the shifted one. */
function leadingIn(move: Move, from: Point): Move {
  if (!move.arc) return move;
  const [inward, back] = [between(move.to, move.arc.centre), between(move.to, from)];
  const share = dot(back, back) / (2 * dot(back, inward));
  if (!(share > 0 && share < Infinity)) throw new LineFault("This arc cannot lead into compensation.", move.line);
  const centre: Point = [move.to[0] + share * inward[0], move.to[1] + share * inward[1], 0];
  return { ...move, from, arc: arcAbout(from, move.to, centre, 2, Math.sign(move.arc.sweep)) };
}

/** Where two moves cross, if each were a whole line or circle. */
function crossings(a: Move, b: Move): Flat[] {
  if (a.arc && !b.arc) return crossings(b, a);
  let [origin, along]: [Flat, Flat] = [[a.to[0], a.to[1]], headingAt(a, a.to)];
  const at = (t: number): Flat => [origin[0] + t * along[0], origin[1] + t * along[1]];
  if (!b.arc) return [at(cross(between(origin, b.from), headingAt(b, b.from)) / cross(along, headingAt(b, b.from)))];
  const [radius] = polarOf(b.from, b.arc);
  if (a.arc) {
    // Two circles cross on a line that is square to the one through their centres.
    const [x, y] = between(a.arc.centre, b.arc.centre);
    const apart = Math.hypot(x, y);
    const share = 0.5 + (polarOf(a.to, a.arc)[0] ** 2 - radius ** 2) / (2 * apart ** 2);
    origin = [a.arc.centre[0] + share * x, a.arc.centre[1] + share * y];
    along = [-y / apart, x / apart];
  }
  const toCentre = between(origin, b.arc.centre);
  const half = Math.sqrt(radius ** 2 - cross(along, toCentre) ** 2);
  return [at(dot(along, toCentre) - half), at(dot(along, toCentre) + half)];
}

/** Moves one end to `point`, and says whether anything is left of the move. */
function trim(move: Move, end: "from" | "to", [x, y]: Flat): boolean {
  const [old, { arc }, heading] = [move[end], move, headingAt(move, move[end])];
  move[end] = [x, y, old[2]];
  if (!arc) return dot(between(move.from, move.to), heading) > -SLACK;
  const sense = Math.sign(arc.sweep);
  arc.sweep += (end === "to" ? 1 : -1) * angleFrom(between(arc.centre, old), between(arc.centre, [x, y]));
  return sense * arc.sweep > 0;
}

const isUpright = ({ from, to, arc }: Move): boolean => !arc && Math.hypot(...between(from, to)) < 1e-9;

/** The moves of the tool's centre, which keeps `left` mm to the left of the programmed ones. The first leads in. */
export function compensated(programmed: Move[], left: number): Move[] {
  const moves: Move[] = [];
  let last: { move: Move; heading: Flat } | undefined;
  let lead: Move | undefined;
  for (const given of programmed) {
    if (isUpright(given)) {
      moves.push({ ...given });
      continue;
    }
    if (given.arc && given.arc.axis !== 2)
      throw new LineFault("Cutter compensation takes arcs in the XY plane only.", given.line);
    const move = last ? shifted(given, left) : leadingIn(shifted(given, left), given.from);
    if (last && Math.hypot(...between(last.move.to, move.from)) > SLACK) {
      const { to } = last.move;
      const turn = angleFrom(last.heading, headingAt(given, given.from));
      if (turn * left < 0 || Math.abs(turn) > Math.PI - 1e-6) {
        const arc = { centre: given.from, axis: 2, sweep: -Math.sign(left) * Math.abs(turn) };
        moves.push({ ...move, to: move.from, arc });
      } else {
        const away = (point: Flat): number => Math.hypot(...between(to, point));
        const [point] = crossings(last.move, move).sort((a, b) => away(a) - away(b));
        const fits = [trim(last.move, "to", point) || last.move === lead, trim(move, "from", point)];
        if (!Number.isFinite(point[0]) || fits.includes(false))
          throw new LineFault(`The cutter is too large for this inner corner. ${WEAR}`, given.line);
      }
    }
    moves.push(move);
    lead ??= move;
    last = { move, heading: headingAt(given, given.to) };
  }
  let [x, y] = programmed[0]?.from ?? [];
  for (const move of moves) {
    const stays = isUpright(move);
    move.from = [x, y, move.from[2]];
    if (stays) move.to = [x, y, move.to[2]];
    [x, y] = move.to;
  }
  return moves;
}
