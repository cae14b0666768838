// A ball or flat cutter that leans, element by element in the surface's own axes. It shares no code with the product.
import type { Coefficients, Cut, Tool } from "../../../calibration/index.js";

const RAD = Math.PI / 180;
const dot = (a: number[], b: number[]) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

/** Rows: Fx, Fy, Fz along the feed, its left and the normal, and the torque, at `angles` places of the spindle. */
export function leaningLoop(tool: Tool, cut: Cut, k: Coefficients, angles = 360, rings = 500): number[][] {
  const [lead, tilt, radius] = [(cut.lead ?? 0) * RAD, (cut.tilt ?? 0) * RAD, tool.diameter / 2];
  const z = [Math.sin(lead), Math.cos(lead) * Math.sin(tilt), Math.cos(lead) * Math.cos(tilt)];
  const x = [1 - z[0] * z[0], -z[0] * z[1], -z[0] * z[2]].map((part) => part / Math.cos(lead));
  const y = [z[1] * x[2] - z[2] * x[1], z[2] * x[0] - z[0] * x[2], z[0] * x[1] - z[1] * x[0]];
  const inSurface = (v: number[]) => [0, 1, 2].map((i) => dot(v, [x[i], y[i], z[i]]));
  const isBall = tool.shape === "ball";
  const side = (cut.depth + radius) / z[2];
  // The origin is the ball's centre, or the centre of the flat end.
  const elements = Array.from({ length: rings }, (_, i) => (i + 0.5) / rings).flatMap((t) => {
    const kappa = isBall ? (t * Math.PI) / 2 : 0;
    const end = isBall
      ? { r: radius * Math.sin(kappa), h: -radius * Math.cos(kappa), kappa, width: (radius * Math.PI) / 2 / rings }
      : { r: t * radius, h: 0, kappa, width: radius / rings };
    return [end, { r: radius, h: t * side, kappa: Math.PI / 2, width: side / rings }];
  });
  const floor = isBall ? -radius : -radius * Math.hypot(z[0], z[1]);
  const sign = cut.direction === "down" ? -1 : 1;
  const lagPerHeight = Math.tan((tool.helix ?? 0) * RAD) / radius;
  const forces = [0, 1, 2, 3].map(() => Array.from({ length: angles }, () => 0));
  for (let i = 0; i < angles; i++) {
    for (let flute = 0; flute < tool.flutes; flute++) {
      for (const { r, h, kappa, width } of elements) {
        const phi = 2 * Math.PI * (i / angles - flute / tool.flutes) - (h + (isBall ? radius : 0)) * lagPerHeight;
        const [s, c, sk, ck] = [Math.sin(phi), Math.cos(phi), Math.sin(kappa), Math.cos(kappa)];
        const normal = inSurface([sk * s, sk * c, -ck]);
        if (normal[0] <= 1e-12) continue;
        const place = inSurface([r * s, r * c, h]);
        if (place[2] > floor + cut.depth) continue;
        if (cut.width && sign * place[1] < radius - cut.width) continue;
        if (cut.stepover && Math.hypot(place[1] + sign * cut.stepover, place[2]) < radius) continue;
        const chip = cut.feed * normal[0];
        const [ft, fr, fa] = [k.Ktc * chip + k.Kte, k.Krc * chip + k.Kre, k.Kac * chip + k.Kae].map((f) => f * width);
        const inward = sk * fr + ck * fa;
        const force = inSurface([-c * ft - s * inward, s * ft - c * inward, ck * fr - sk * fa]);
        [...force, (ft * r) / 1000].forEach((part, row) => (forces[row][i] += part));
      }
    }
  }
  return forces;
}
