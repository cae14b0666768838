import type { Bending, Cut, ModelledCut, Tool } from "./tool-and-cut.js";
import type { PerAxis } from "./axes.js";
import { settleBending } from "./bending.js";
import { chipOf, fluteAngles, flutesAreAlike, type Chip } from "./chip.js";
import { engage, type Engagement, type Slice } from "./engagement.js";
import { type ForceLaw, linearLawOf, type PerDirection } from "./force-law.js";
import { DEGREE } from "./profile.js";

/** One slice of one flute on its way through the material. Angles are radians. */
interface Pass {
  slice: Slice;
  chip: Chip;
  /** mm per tooth: the feed along x, and what the feed along the axis adds to the chip. */
  feed: number;
  sink: number;
  cutting: ReturnType<ForceLaw["cutting"]>;
  /** N: the edge force, which does not depend on the chip. */
  edge: PerDirection;
  axialSign: number;
  /** The immersion angle is φ = θ − trail. */
  trail: number;
  entryAngle: number;
  exitAngle: number;
  /** For the true chip, and else 0: the path's curvature in 1/mm, and the feed in mm for each radian of the spindle. */
  curvature: number;
  advance: number;
}

const TURN = 2 * Math.PI;
const NO_FORCE: PerDirection = [0, 0, 0];

/**
 * Beside a wall that lies towards the axis, the true chip tapers off over f·|cos φ|/r, though the edge rubs in full. So
 * the chip has a pass of its own, which is shorter by half of that.
 */
function partedAtWall(pass: Pass): Pass[] {
  const half = (pass.curvature * pass.feed * pass.chip.teeth[0]) / 2;
  const entryAngle = pass.entryAngle + half * Math.max(0, -Math.cos(pass.entryAngle));
  const exitAngle = pass.exitAngle - half * Math.max(0, Math.cos(pass.exitAngle));
  if (entryAngle === pass.entryAngle && exitAngle === pass.exitAngle) return [pass];
  const hasChip = exitAngle > entryAngle && (typeof pass.cutting === "function" || pass.cutting.some(Boolean));
  return [
    ...(hasChip ? [{ ...pass, edge: NO_FORCE, entryAngle, exitAngle }] : []),
    ...(pass.edge.some(Boolean) ? [{ ...pass, cutting: NO_FORCE }] : []),
  ];
}

/** The passes of the first `flutes` flutes. */
function passesOf({ tool, slices, feed, axialFeed = 0, trochoid }: Engagement, law: ForceLaw, flutes: number): Pass[] {
  const angles = fluteAngles(tool);
  const axialSign = law.conventions?.axialSign === "textbook" ? -1 : 1;
  const advance = (feed * tool.flutes) / (2 * Math.PI);
  const chips: Chip[] = [];
  const passes: Pass[] = [];
  for (const slice of slices) {
    const cutting = law.cutting(slice.element);
    // Along the helix the edge also runs round the tool, by r·dψ = tan i · sin κ · db.
    const around = law.conventions?.edgeLength === "helical" ? Math.tan(slice.element.helix * DEGREE) : 0;
    const length = slice.width * Math.sqrt(1 + (around * slice.sinKappa) ** 2);
    const rubbing = law.edgeOf?.(slice.element) ?? law.edge;
    const edge: PerDirection = [rubbing[0] * length, rubbing[1] * length, rubbing[2] * length];
    // At a ball's tip the path is no longer near a circle, and there is next to no chip.
    const curvature = trochoid ? 1 / Math.max(slice.element.radius, feed * tool.flutes) : 0;
    const sink = -axialFeed * slice.cosKappa;
    for (let flute = 0; flute < flutes; flute++) {
      if (!chips[flute] || tool.runout?.eccentricity) chips[flute] = chipOf(tool, angles, flute, slice.lag);
      const chip = chips[flute];
      // Where runout leaves a flute no chip, it has no edge force either.
      const lacking = chip.leastAdvance * slice.sinKappa - sink;
      const least =
        feed * slice.sinKappa > Math.abs(lacking) ? lacking / (feed * slice.sinKappa) : lacking < 0 ? -1 : 1;
      if (least === 1) continue;
      // Two trochoids cross half a feed behind the tool's axis, so the true chip begins earlier and ends later.
      const idle = Math.asin(least - (curvature * feed * chip.teeth[0] * (1 - least * least)) / 2);
      const trail = angles[flute] + slice.lag;
      // The edge has a chip from `idle` to π − `idle`, and so again with every turn.
      const first = TURN * Math.floor(slice.entryAngle / TURN + 0.25);
      for (let turn = first; turn - TURN / 4 < slice.exitAngle; turn += TURN) {
        const [from, to] = [slice.entryAngle - turn, slice.exitAngle - turn];
        const entryAngle = trochoid && from === 0 ? idle : Math.max(from, idle);
        const exitAngle = trochoid && to === Math.PI ? Math.PI - idle : Math.min(to, Math.PI - idle);
        if (exitAngle <= entryAngle) continue;
        const pass = {
          slice,
          chip,
          feed,
          sink,
          cutting,
          edge,
          axialSign,
          trail,
          entryAngle,
          exitAngle,
          curvature,
          advance,
        };
        if (trochoid) passes.push(...partedAtWall(pass));
        else passes.push(pass);
      }
    }
  }
  return passes;
}

/** The chip's thickness at φ, mm. The trochoid's is Martellotti's, to the second order in the feed. */
function chipAt(
  { slice, chip: { teeth, steps }, feed, sink, curvature, advance }: Pass,
  sin: number,
  cos: number,
): number {
  let least = Infinity;
  for (let m = 0; m < teeth.length; m++) {
    const fed = teeth[m] * feed;
    const radial = fed * (sin + curvature * cos * ((fed * cos) / 2 - advance * sin)) + steps[m];
    const chip = radial * slice.sinKappa + teeth[m] * sink;
    if (chip < least) least = chip;
  }
  return least;
}

/** Adds `share` of a pass's Fx, Fy, Fz (N) and torque (N·m) at immersion angle φ to sums[at] … sums[at + 3]. */
function addLoad(sums: Float64Array, at: number, pass: Pass, sin: number, cos: number, share: number): void {
  const { slice, cutting, edge } = pass;
  const h = chipAt(pass, sin, cos);
  let tangential = edge[0];
  let radial = edge[1];
  let axial = edge[2];
  if (h > 0) {
    const specific = typeof cutting === "function" ? cutting(h) : cutting;
    const area = h * slice.width;
    tangential += specific[0] * area;
    radial += specific[1] * area;
    axial += specific[2] * area;
  }
  axial *= pass.axialSign;
  const inward = slice.sinKappa * radial + slice.cosKappa * axial;
  sums[at] -= share * (cos * tangential + sin * inward);
  sums[at + 1] += share * (sin * tangential - cos * inward);
  sums[at + 2] += share * (slice.cosKappa * radial - slice.sinKappa * axial);
  sums[at + 3] += share * slice.element.radius * tangential * 1e-3;
}

/** Turns each Fx, Fy and Fz of `sums` into these axes. */
function turnInto([x, y, z]: NonNullable<Engagement["axes"]>, sums: Float64Array): void {
  for (let at = 0; at < sums.length; at += 4) {
    const [fx, fy, fz] = [sums[at], sums[at + 1], sums[at + 2]];
    sums[at] = x[0] * fx + x[1] * fy + x[2] * fz;
    sums[at + 1] = y[0] * fx + y[1] * fy + y[2] * fz;
    sums[at + 2] = z[0] * fx + z[1] * fy + z[2] * fz;
  }
}

/** The share of a slice that is `past` a boundary which it takes `spread` to cross. Half, exactly on a sharp one. */
function crossed(past: number, spread: number): number {
  const width = spread + 1e-9;
  return 2 * past >= width ? 1 : Math.max(0, 0.5 + past / width);
}

export interface RevolutionOptions {
  /** How many evenly spaced angles; default 360. */
  angles?: number;
  /** θ of the first one, in degrees; default 0. θ is the angle of flute 0 at the tip, clockwise from +y. */
  phase?: number;
  /** Spread a sharp entry or exit over the step between angles, so that forces vary smoothly with every input. */
  smoothEdges?: boolean;
}

export interface PredictedRevolution {
  /** N, on the tool. */
  forces: PerAxis<Float64Array>;
  /** N·m. */
  torque: Float64Array;
}

/** Forces and torque through one turn of the spindle. */
export function revolutionOf(
  engagement: Engagement,
  law: ForceLaw,
  { angles = 360, phase = 0, smoothEdges = false }: RevolutionOptions = {},
): PredictedRevolution {
  const { tool } = engagement;
  // Like flutes repeat one another, so one is integrated and folded into a tooth period.
  const repeats = flutesAreAlike(tool) && angles % tool.flutes === 0 ? tool.flutes : 1;
  const period = angles / repeats;
  const step = (2 * Math.PI) / angles;
  const [sinStep, cosStep] = [Math.sin(step), Math.cos(step)];
  const sums = new Float64Array(4 * period);
  for (const pass of passesOf(engagement, law, tool.flutes / repeats)) {
    const { entryAngle, exitAngle } = pass;
    const entrySpread = Math.max(pass.slice.entrySpread, smoothEdges ? step : 0);
    const exitSpread = Math.max(pass.slice.exitSpread, smoothEdges ? step : 0);
    const origin = phase * DEGREE - pass.trail;
    const first = Math.ceil((entryAngle - entrySpread / 2 - 1e-9 - origin) / step);
    const last = Math.floor((exitAngle + exitSpread / 2 + 1e-9 - origin) / step);
    let sin = Math.sin(origin + first * step);
    let cos = Math.cos(origin + first * step);
    let index = (((first % period) + period) % period) | 0;
    for (let i = first; i <= last; i++) {
      const phi = origin + i * step;
      addLoad(
        sums,
        4 * index,
        pass,
        sin,
        cos,
        crossed(phi - entryAngle, entrySpread) - crossed(phi - exitAngle, exitSpread),
      );
      const turned = sin * cosStep + cos * sinStep;
      cos = cos * cosStep - sin * sinStep;
      sin = turned;
      if (++index === period) index = 0;
    }
  }
  if (engagement.axes) turnInto(engagement.axes, sums);
  const column = (offset: number): Float64Array => {
    const values = new Float64Array(angles);
    for (let i = 0; i < period; i++) values[i] = sums[4 * i + offset];
    for (let i = period; i < angles; i++) values[i] = values[i - period];
    return values;
  };
  return { forces: [column(0), column(1), column(2)], torque: column(3) };
}

/** Gauss–Legendre nodes and weights of order 8 on [−1, 1], the positive half. */
const GAUSS = [
  [0.1834346424956498, 0.362683783378362],
  [0.525532409916329, 0.3137066458778873],
  [0.7966664774136267, 0.2223810344533745],
  [0.9602898564975363, 0.1012285362903763],
];

/** The mean force (N) and torque (N·m) over whole revolutions, integrated from each slice's entry to its exit. */
export function meanLoadOf(engagement: Engagement, law: ForceLaw): { force: PerAxis<number>; torque: number } {
  const { tool } = engagement;
  const repeats = flutesAreAlike(tool) ? tool.flutes : 1;
  const sums = new Float64Array(4);
  for (const pass of passesOf(engagement, law, tool.flutes / repeats)) {
    // One panel is exact for a smooth integrand. A power law's ends and the kinks from runout need more.
    const panels = typeof pass.cutting === "function" || pass.chip.teeth.length > 1 ? 3 : 1;
    const half = (pass.exitAngle - pass.entryAngle) / (2 * panels);
    for (let panel = 0; panel < panels; panel++) {
      const middle = pass.entryAngle + (2 * panel + 1) * half;
      for (const [node, weight] of GAUSS) {
        const share = (repeats * weight * half) / (2 * Math.PI);
        addLoad(sums, 0, pass, Math.sin(middle - node * half), Math.cos(middle - node * half), share);
        addLoad(sums, 0, pass, Math.sin(middle + node * half), Math.cos(middle + node * half), share);
      }
    }
  }
  if (engagement.axes) turnInto(engagement.axes, sums);
  return { force: [sums[0], sums[1], sums[2]], torque: sums[3] };
}

type Slicing = Parameters<typeof engage>[2];

/** How a tool with these modes across the feed bends in an upright cut. Its flutes are taken to be alike. */
export function bendingOf(
  tool: Tool,
  cut: Cut,
  law: ForceLaw,
  modes: Bending["modes"],
  options?: Slicing,
): ReturnType<typeof settleBending> {
  const even = { ...tool, pitch: undefined, runout: undefined };
  return settleBending(
    modes,
    { flutes: tool.flutes, rpm: cut.rpm },
    (deflection, angles) =>
      revolutionOf(engage(even, cut, { ...options, deflection }), law, { angles, smoothEdges: true }).forces[1],
  );
}

/** A fit asks about one bent cut once for each coefficient, and settling it is most of the work. */
const held = new WeakMap<ModelledCut, Engagement>();

/** How the cutter meets a straight cut, bent as that says. Without a `law`, only a held one can bend it. */
export function engageBent(tool: Tool, cut: ModelledCut, law?: ForceLaw, options?: Slicing): Engagement {
  const { modes = [], under } = cut.bending ?? {};
  const bender = under ? linearLawOf(under.coefficients, under.conventions) : law;
  if (modes.length === 0 || !bender) return engage(tool, cut, options);
  const known = options ? undefined : held.get(cut);
  if (known?.tool === tool) return known;
  const { deflection } = bendingOf(tool, cut, bender, modes, options);
  const engagement = engage(tool, cut, { ...options, deflection });
  if (under && !options) held.set(cut, engagement);
  return engagement;
}

/** The revolution of a straight cut. */
export function predictRevolution(
  tool: Tool,
  cut: ModelledCut,
  law: ForceLaw,
  options?: RevolutionOptions,
): PredictedRevolution {
  return revolutionOf(engageBent(tool, cut, law), law, options);
}

/** The mean force (N) and torque (N·m) of a straight cut. */
export function predictMean(tool: Tool, cut: ModelledCut, law: ForceLaw): ReturnType<typeof meanLoadOf> {
  return meanLoadOf(engageBent(tool, cut, law), law);
}

export interface PredictedCut {
  /** N, on the tool. */
  mean: PerAxis<number>;
  /** The largest magnitude on each axis, N. The revolution tells its sign. */
  peak: PerAxis<number>;
  /** Mean, N·m. */
  torque: number;
  peakTorque: number;
  /** Mean, W. */
  power: number;
  peakPower: number;
  revolution: PredictedRevolution;
}

/** The largest magnitude among `values`. */
export function peakOf(values: Iterable<number>): number {
  let peak = 0;
  for (const value of values) peak = Math.max(peak, Math.abs(value));
  return peak;
}

/** Everything the model says about one cut. */
export function predictCut(tool: Tool, cut: ModelledCut, law: ForceLaw, options?: RevolutionOptions): PredictedCut {
  const engagement = engageBent(tool, cut, law);
  const { force, torque } = meanLoadOf(engagement, law);
  const revolution = revolutionOf(engagement, law, options);
  // A narrow cut's peak, at a sharp entry or exit, falls between whole degrees.
  const fine = revolutionOf(engagement, law, { angles: tool.flutes * Math.ceil(1440 / tool.flutes), phase: 1e-4 });
  const peakTorque = peakOf(fine.torque);
  const angularSpeed = (2 * Math.PI * cut.rpm) / 60;
  return {
    mean: force,
    peak: [peakOf(fine.forces[0]), peakOf(fine.forces[1]), peakOf(fine.forces[2])],
    torque,
    peakTorque,
    power: torque * angularSpeed,
    peakPower: peakTorque * angularSpeed,
    revolution,
  };
}
