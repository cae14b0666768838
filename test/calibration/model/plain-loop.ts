import type { Coefficients, Cut, Tool } from "../../../calibration/index.js";

const RADIANS = Math.PI / 180;

/** Slices of a flat, ball, bull-nose or sharp tapered cutter: even in κ on the corner, even in z above it. */
function slicesOf(tool: Tool, cut: Cut, count: number) {
  const corner = tool.shape === "ball" ? tool.diameter / 2 : (tool.cornerRadius ?? 0);
  const [bottom, top] = [cut.tipOverhang ?? 0, (cut.tipOverhang ?? 0) + cut.depth];
  const middles = Array.from({ length: count }, (_, i) => (i + 0.5) / count);
  const [from, to] = [bottom, top].map((z) => Math.acos(Math.max(0, 1 - z / corner)));
  const onCorner = (bottom < corner ? middles : []).map((t) => {
    const kappa = from + t * (to - from);
    const r = tool.diameter / 2 - corner * (1 - Math.sin(kappa));
    return { r, z: corner * (1 - Math.cos(kappa)), kappa, db: (corner * (to - from)) / count };
  });
  const start = Math.max(bottom, corner);
  const onSide = (top > corner ? middles : []).map((t) => {
    const [z, kappa] = [start + t * (top - start), (tool.leadAngle ?? 90) * RADIANS];
    return { r: tool.diameter / 2 + z / Math.tan(kappa), z, kappa, db: (top - start) / count / Math.sin(kappa) };
  });
  return [...onCorner, ...onSide];
}

/**
 * The force model as the textbook writes it: a loop over angles, flutes and slices that shares no code with the
 * product. Gives Fx, Fy, Fz and the torque.
 */
export function plainLoop(tool: Tool, cut: Cut, k: Coefficients, { angles = 360, slices = 200, phase = 0 } = {}) {
  const { flutes, diameter, runout } = tool;
  const elements = slicesOf(tool, cut, slices);
  const lagPerHeight = Math.tan((tool.helix ?? 0) * RADIANS) / (diameter / 2);
  const pitch = (tool.pitch ?? Array<number>(flutes).fill(360 / flutes)).map((angle) => angle * RADIANS);
  const trails = pitch.map((_, j) => pitch.slice(0, j).reduce((sum, angle) => sum + angle, 0));
  const outer = diameter / 2 + ((cut.tipOverhang ?? 0) + cut.depth) / Math.tan((tool.leadAngle ?? 90) * RADIANS);
  const wall = outer - (cut.width ?? Infinity);
  const side = cut.direction === "down" ? -1 : 1;
  const radius = (j: number, z: number) =>
    (runout?.offsets?.[j] ?? 0) +
    (runout?.eccentricity ?? 0) * Math.cos(trails[j] + z * lagPerHeight - (runout?.angle ?? 0) * RADIANS);
  const chipLeft = (j: number, z: number, sin: number) => {
    let least = Infinity;
    for (let m = 1, turned = 0; m <= flutes; m++) {
      const earlier = (j - m + flutes) % flutes;
      turned += pitch[earlier] / (2 * Math.PI);
      least = Math.min(least, turned * flutes * cut.feed * sin + radius(j, z) - radius(earlier, z));
    }
    return least;
  };

  const [x, y, z, torque] = [0, 1, 2, 3].map(() => new Float64Array(angles));
  for (let i = 0; i < angles; i++) {
    for (let j = 0; j < flutes; j++) {
      for (const element of elements) {
        const phi = (phase + (360 * i) / angles) * RADIANS - trails[j] - element.z * lagPerHeight;
        const sin = Math.sin(phi);
        if (sin <= 0) continue;
        const cos = Math.cos(phi);
        if (side * element.r * cos < wall) continue;
        const sinKappa = Math.sin(element.kappa);
        const cosKappa = Math.cos(element.kappa);
        const h = sinKappa * (runout || tool.pitch ? chipLeft(j, element.z, sin) : cut.feed * sin);
        if (h <= 0) continue;
        const t = (k.Ktc * h + k.Kte) * element.db;
        const r = (k.Krc * h + k.Kre) * element.db;
        const a = (k.Kac * h + k.Kae) * element.db;
        x[i] += -cos * t - sinKappa * sin * r - cosKappa * sin * a;
        y[i] += sin * t - sinKappa * cos * r - cosKappa * cos * a;
        z[i] += cosKappa * r - sinKappa * a;
        torque[i] += (element.r * t) / 1000;
      }
    }
  }
  return [x, y, z, torque];
}

/** The largest difference between two sets of curves, over the largest value of the second. */
export function worstError(curves: ArrayLike<number>[], truth: ArrayLike<number>[]) {
  const errors = curves.flatMap((curve, axis) => Array.from(curve, (value, i) => Math.abs(value - truth[axis][i])));
  return Math.max(...errors) / Math.max(...curves.flatMap((_, axis) => Array.from(truth[axis], Math.abs)));
}
