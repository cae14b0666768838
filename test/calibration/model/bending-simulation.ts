// A flat cutter on springs, stepped through time from rest. It shares no code with the product, and assumes no steady
// state: each tooth cuts what the one before it left, wherever the tool then stood.
import type { Coefficients, Cut, Tool } from "../../../calibration/index.js";

interface Spring {
  frequency: number;
  damping: number;
  /** N/µm */
  stiffness: number;
}

const [PER_TOOTH, LAYERS, SUBSTEPS] = [720, 40, 4];

/** Of the last revolution: the mean forces in N, and for each layer the material left on the wall, in mm. */
export function simulateBending(
  tool: Tool,
  cut: Cut,
  k: Coefficients,
  springs: [x: Spring[], y: Spring[]],
  turns = 12,
) {
  const radius = tool.diameter / 2;
  const steps = PER_TOOTH * tool.flutes;
  const dt = 60 / cut.rpm / steps / SUBSTEPS;
  const side = cut.direction === "up" ? 1 : -1;
  const heights = Array.from({ length: LAYERS }, (_, i) => ((i + 0.5) * cut.depth) / LAYERS);
  const states = springs.map((modes) => modes.map(() => ({ place: 0, speed: 0 })));
  const history: number[][] = [];
  const [mean, reach] = [[0, 0, 0], heights.map(() => -Infinity)];
  for (let step = 0; step < turns * steps; step++) {
    const [x, y] = states.map((modes) => modes.reduce((sum, { place }) => sum + place, 0));
    const [xBefore, yBefore] = history[step - PER_TOOTH] ?? [0, 0];
    history.push([x, y]);
    const isLast = step >= (turns - 1) * steps;
    const force = [0, 0, 0];
    for (let flute = 0; flute < tool.flutes; flute++) {
      heights.forEach((z, layer) => {
        const phi =
          2 * Math.PI * (step / steps - flute / tool.flutes) -
          (z * Math.tan(((tool.helix ?? 0) * Math.PI) / 180)) / radius;
        const [sin, cos] = [Math.sin(phi), Math.cos(phi)];
        const towardsWall = side * (radius * cos + y);
        if (isLast) reach[layer] = Math.max(reach[layer], towardsWall);
        const chip = (cut.feed + x - xBefore) * sin + (y - yBefore) * cos;
        if (sin <= 0 || chip <= 0 || towardsWall < radius - (cut.width ?? Infinity)) return;
        const [ft, fr, fa] = [k.Ktc * chip + k.Kte, k.Krc * chip + k.Kre, k.Kac * chip + k.Kae].map(
          (f) => (f * cut.depth) / LAYERS,
        );
        force[0] -= ft * cos + fr * sin;
        force[1] += ft * sin - fr * cos;
        force[2] -= fa;
      });
    }
    if (isLast) force.forEach((part, axis) => (mean[axis] += part / steps));
    springs.forEach((modes, axis) =>
      modes.forEach(({ frequency, damping, stiffness }, j) => {
        const [omega, state] = [2 * Math.PI * frequency, states[axis][j]];
        for (let i = 0; i < SUBSTEPS; i++) {
          state.speed +=
            dt * (omega ** 2 * (force[axis] / (1000 * stiffness) - state.place) - 2 * damping * omega * state.speed);
          state.place += dt * state.speed;
        }
      }),
    );
  }
  return { mean, heights, left: reach.map((furthest) => radius - furthest) };
}
