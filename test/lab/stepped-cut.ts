// A pass through a block, stepped in time. Each piece of edge takes what the true paths of the earlier flutes left, so
// the chip is trochoidal and follows the tool's bending. x is the feed, and φ runs clockwise from +y.
import type { Random } from "./random.js";
import type { RoughSetup } from "./rough-scenes.js";

/** To a revolution. */
export const STEPS = 360;
const STEP = (2 * Math.PI) / STEPS;
const RADIANS = Math.PI / 180;
const FLOOR_FRICTION = 0.4;

/** A force on the tool, and where it acts: x from the spindle's axis. It counts only where the block is solid. */
type Load = [x: number, y: number, fx: number, fy: number, fz: number];

function edgeOf(s: RoughSetup) {
  const radius = s.diameter / 2;
  const pitch = s.pitch ?? Array<number>(s.flutes).fill(360 / s.flutes);
  const arc = s.ball ? Math.acos(1 - s.depth / radius) : 0;
  const width = (s.ball ? arc * radius : s.depth) / s.slices;
  return Array.from({ length: s.slices }, (_, slice) => {
    const share = (slice + 0.5) / s.slices;
    const kappa = s.ball ? share * arc : Math.PI / 2;
    const z = s.ball ? radius * (1 - Math.cos(kappa)) : share * s.depth;
    const lag = ((s.downCut ? -z : z) * Math.tan(s.helix * RADIANS)) / radius;
    const flutes = pitch.map((_, j) => {
      const behind = pitch.slice(0, j).reduce((sum, angle) => sum + angle * RADIANS, lag);
      const lost = j === 0 && s.chipped && z < s.chipped.share * s.depth ? s.chipped.radius : 0;
      return { behind, r: radius * Math.sin(kappa) + (s.eccentricity ?? 0) * Math.cos(behind - 0.5) - lost };
    });
    return flutes.map((own, flute) => ({
      ...{ ...own, flute, slice, width, sinKappa: Math.sin(kappa), cosKappa: Math.cos(kappa) },
      // How many steps ago each flute was where this one is. Its own last pass is a revolution ago.
      earlier: flutes.map(({ behind, r }) => ({
        r,
        ago: (Math.round((own.behind - behind) / STEP) + STEPS) % STEPS || STEPS,
      })),
    }));
  }).flat();
}

/** The material's sides in y. A flush side is the finished wall, which has material beyond it. */
function sidesOf({ diameter, immersion, direction, overhang }: RoughSetup): [right: number, left: number] {
  if (immersion === 1) return [-Infinity, Infinity];
  const [flush, open] = [
    overhang ? overhang - diameter / 2 : -Infinity,
    (immersion - 0.5) * diameter + (overhang ?? 0),
  ];
  return direction === "down" ? [flush, open] : [-open, -flush];
}

export function steppedCut(s: RoughSetup, feed: number, rpm: number, { between }: Random) {
  const [radius, edge, [right, left]] = [s.diameter / 2, edgeOf(s), sidesOf(s)];
  const [dt, advance, phase] = [60 / rpm / STEPS, (feed * s.flutes) / STEPS, between(0, 2 * Math.PI)];
  const [start, length] = [-radius - 2 * feed * s.flutes, radius + s.steady * s.flutes * Math.max(...s.feeds)];
  // A heel that rubs leaves the block last.
  const steps = Math.floor((length + radius * (s.rubbing ? 1.1 : 0.1) - start) / advance);
  const gain = (rpm / s.rpm) ** -(s.speedExponent ?? 0);
  // The tool's bending at each step, after one revolution at rest.
  const [bentX, bentY] = [0, 1].map(() => new Float64Array(s.mode ? steps + STEPS + 1 : 0));
  const bent = (along: Float64Array, step: number) => (s.mode ? along[step + STEPS] : 0);
  const angles = Array.from({ length: STEPS }, (_, i) =>
    edge.map(({ behind }) => [Math.sin(phase + i * STEP - behind), Math.cos(phase + i * STEP - behind)]),
  );
  /** The step at which each flute picks up a loose chip, which it drags for 30°. */
  const loose = Array<number>(s.flutes).fill(-Infinity);

  const loadsAt = (step: number): Load[] => {
    const loads: Load[] = [];
    const [nowX, nowY] = [bent(bentX, step), bent(bentY, step)];
    edge.forEach(({ r, flute, slice, width, sinKappa, cosKappa, earlier }, i) => {
      const [sin, cos] = angles[step % STEPS][i];
      const [x, y] = [nowX + r * sin, nowY + r * cos];
      const isBetween = y > right && y < left;
      // A chip ends at the block's side, if not sooner.
      let chip = isBetween && sin > -0.2 ? (cos > 0 ? y - right : left - y) / Math.abs(cos) : 0;
      for (let m = 0; m < earlier.length && chip > 0; m++) {
        const { r: reach, ago } = earlier[m];
        const [movedX, movedY] = [ago * advance + nowX - bent(bentX, step - ago), nowY - bent(bentY, step - ago)];
        // That flute crossed this ray once it had turned further, by an angle whose sine is `late`, and so had travelled further.
        const late = Math.max(-1, Math.min(1, (movedX * cos - movedY * sin) / (reach + (advance / STEP) * cos)));
        const along = (movedX - (late * advance) / STEP) * sin + movedY * cos;
        chip = Math.min(chip, r + along - reach * Math.sqrt(1 - late * late));
      }
      chip = Math.max(0, chip) + (step >= loose[flute] && step < loose[flute] + STEPS / 12 ? feed / 2 : 0);
      if (chip > 0) {
        const h = s.sizeExponent ? 0.1 * (10 * chip * sinKappa) ** (1 - s.sizeExponent) : chip * sinKappa;
        const cutting = h * gain * (1 + (s.tipRise ?? 0) * cosKappa ** 2);
        const tangential = (s.k[0] * cutting + s.k[3]) * width;
        const radial = (s.k[1] * cutting + s.k[4]) * width;
        const axial = (s.k[2] * cutting + s.k[5]) * (s.downCut ? -width : width);
        const inward = sinKappa * radial + cosKappa * axial;
        const fz = cosKappa * radial - sinKappa * axial;
        loads.push([x, y, -cos * tangential - sin * inward, sin * tangential - cos * inward, fz]);
      }
      if (s.rubbing && slice === 0 && isBetween) {
        // The heel presses hardest.
        const press = s.rubbing * (1 - sin / 2);
        loads.push([x, y, -FLOOR_FRICTION * cos * press, FLOOR_FRICTION * sin * press, press]);
      }
    });
    return loads;
  };

  const middle = (1 - s.immersion) * (s.direction === "up" ? radius : -radius);
  const isSolid = (x: number, y: number) =>
    x > 0 &&
    x < length &&
    !(s.holes && ((x % s.holes.spacing) - s.holes.spacing / 2) ** 2 + (y - middle) ** 2 < s.holes.diameter ** 2 / 4);

  /** The force on the tool at each step, for each axis. */
  const pass = (): Float64Array[] => {
    const forces = [0, 1, 2].map(() => new Float64Array(steps));
    // A rigid cutter's chips are the same in every revolution.
    const repeated = s.mode || s.recut ? undefined : angles.map((_, step) => loadsAt(step));
    const velocity = [0, 0];
    for (let step = 0; step < steps; step++) {
      for (let flute = 0; s.recut && step % STEPS === 0 && flute < s.flutes; flute++) {
        if (between() < (s.recut * feed) / Math.max(...s.feeds)) loose[flute] = step + between(0, STEPS);
      }
      for (const load of repeated?.[step % STEPS] ?? loadsAt(step)) {
        if (!isSolid(start + step * advance + load[0], load[1])) continue;
        for (let axis = 0; axis < 3; axis++) forces[axis][step] += load[2 + axis];
      }
      for (let axis = 0; s.mode && axis < 2; axis++) {
        // The leapfrog rule, which neither gains nor loses energy.
        const [along, turn] = [axis ? bentY : bentX, 2 * Math.PI * s.mode.frequency * dt];
        const pull = turn * turn * (forces[axis][step] / s.mode.stiffness - along[step + STEPS]);
        velocity[axis] = (velocity[axis] * (1 - s.mode.damping * turn) + pull) / (1 + s.mode.damping * turn);
        along[step + STEPS + 1] = along[step + STEPS] + velocity[axis];
      }
    }
    return forces;
  };

  /** The mean force on a rigid tool in solid material. */
  const mean = (): number[] => {
    const loads = angles.flatMap((_, step) => loadsAt(step));
    return [2, 3, 4].map((axis) => loads.reduce((sum, load) => sum + load[axis], 0) / STEPS);
  };
  return { dt, pass, mean };
}
