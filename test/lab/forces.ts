import type { Setup } from "./setup.js";

export const ANGLES = 1440;
export const LEVELS = 200;
const SLICES = 40;
const RADIANS = Math.PI / 180;

/**
 * The force on the tool as [level][spindle angle × 3 + axis], from the elements at most level / LEVELS of a radius ahead
 * of the tool's axis. The difference of two levels is the force from the material between two faces.
 */
export function forceTable(s: Setup, feed: number): Float64Array[] {
  const { k, pitch, eccentricity = { size: 0, angle: 0 }, exponent } = s;
  const flutes = pitch.length;
  const height = s.depth / SLICES;
  const table = Array.from({ length: LEVELS + 1 }, () => new Float64Array(3 * ANGLES));
  for (let slice = 0; slice < SLICES; slice++) {
    const lag = ((slice + 0.5) * height * Math.tan(s.helix * RADIANS)) / (s.diameter / 2);
    const behind = pitch.map((_, j) => pitch.slice(0, j).reduce((sum, angle) => sum + angle * RADIANS, lag));
    const radii = behind.map((angle) => eccentricity.size * Math.cos(angle - eccentricity.angle * RADIANS));
    for (let flute = 0; flute < flutes; flute++) {
      for (let angle = 0; angle < ANGLES; angle++) {
        const phi = ((angle + 0.5) * 2 * Math.PI) / ANGLES - behind[flute];
        const sin = Math.sin(phi);
        const cos = Math.cos(phi);
        if (sin <= 0 || (s.direction === "up" ? cos : -cos) < 1 - 2 * s.immersion) continue;
        // A flute removes what all earlier flutes left.
        let chip = Infinity;
        for (let back = 1, advance = 0; back <= flutes; back++) {
          const earlier = (flute - back + flutes) % flutes;
          advance += (pitch[earlier] / 360) * flutes * feed;
          chip = Math.min(chip, advance * sin + radii[flute] - radii[earlier]);
        }
        if (chip <= 0) continue;
        if (exponent) chip = 0.1 * (chip / 0.1) ** (1 - exponent);
        const tangential = (k[0] * chip + k[3]) * height;
        const radial = (k[1] * chip + k[4]) * height;
        const level = table[Math.ceil(sin * LEVELS)];
        level[3 * angle] -= cos * tangential + sin * radial;
        level[3 * angle + 1] += sin * tangential - cos * radial;
        level[3 * angle + 2] -= (k[2] * chip + k[5]) * height;
      }
    }
  }
  for (let level = 1; level <= LEVELS; level++) {
    for (let i = 0; i < 3 * ANGLES; i++) table[level][i] += table[level - 1][i];
  }
  return table;
}

export function meanForce(level: Float64Array): number[] {
  return [0, 1, 2].map((axis) => level.reduce((sum, force, i) => (i % 3 === axis ? sum + force : sum), 0) / ANGLES);
}

/** The linear law nearest to these mean forces on the tool, one for each feed, from the means' closed form. */
export function nearestLinearLaw(s: Setup, means: number[][]): number[] {
  const arc = Math.acos(1 - 2 * s.immersion);
  const [entry, exit] = s.direction === "up" ? [0, arc] : [Math.PI - arc, Math.PI];
  const terms = (p: number) => [p / 2, Math.sin(2 * p) / 4, Math.cos(2 * p) / 4, Math.sin(p), Math.cos(p)];
  const scale = (s.pitch.length * s.depth) / (2 * Math.PI);
  const [c1, c2, c3, c4, c5] = terms(exit).map((term, i) => scale * (term - terms(entry)[i]));

  const average = (values: number[]) => values.reduce((sum, value) => sum + value) / values.length;
  const offsets = s.feeds.map((feed) => feed - average(s.feeds));
  const slopes = [0, 1, 2].map(
    (axis) => average(means.map((mean, i) => mean[axis] * offsets[i])) / average(offsets.map((offset) => offset ** 2)),
  );
  const intercepts = slopes.map((slope, axis) => average(means.map((mean) => mean[axis])) - slope * average(s.feeds));
  // The x and y rows of each half are [a, −b] and [b, a].
  const solve = ([x, y, z]: number[], a: number, b: number, axial: number) => [
    (a * x + b * y) / (a * a + b * b),
    (a * y - b * x) / (a * a + b * b),
    z / axial,
  ];
  return [...solve(slopes, c3, c1 - c2, c5), ...solve(intercepts, -c4, -c5, -2 * c1)];
}

/** Passes samples, in place, through a dynamometer with one mode: the bilinear transform, true at the mode's frequency. */
export function ring(samples: Float64Array, rate: number, frequency: number, damping: number): void {
  const w = Math.tan((Math.PI * frequency) / rate);
  const a0 = 1 + 2 * damping * w + w * w;
  const [b, a1, a2] = [w * w, 2 * w * w - 2, 1 - 2 * damping * w + w * w].map((term) => term / a0);
  for (let i = 0, near = 0, far = 0; i < samples.length; i++) {
    const input = b * samples[i];
    samples[i] = input + near;
    near = 2 * input - a1 * samples[i] + far;
    far = input - a2 * samples[i];
  }
}
