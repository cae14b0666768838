// Picking among the steps of a path.
import type { PathColumns } from "../contract/part.js";

type Column = Float32Array | Float64Array | Int32Array | Uint8Array;

/** These of the `count` steps that the columns hold. */
export function pickSteps<Columns extends object>(columns: Columns, count: number, steps: ArrayLike<number>): Columns {
  const pick = (column: Column): Column => {
    const width = column.length / count;
    const picked = new (column.constructor as new (length: number) => Column)(width * steps.length);
    for (let i = 0; i < steps.length; i++)
      for (let j = 0; j < width; j++) picked[width * i + j] = column[width * steps[i] + j];
    return picked;
  };
  return Object.fromEntries(
    Object.entries(columns).map(([key, column]) => [key, column && pick(column as Column)]),
  ) as Columns;
}

/** At most `most` steps. Of each group the one with the largest force stands for the rest, and has all their marks. */
export function thinned(path: PathColumns, most: number): PathColumns {
  const count = path.line.length;
  if (count <= most) return path;
  const [kept, marks, jumps] = [new Int32Array(most).fill(-1), new Uint8Array(most), new Uint8Array(most)];
  for (let step = 0; step < count; step++) {
    const group = Math.floor((step * most) / count);
    if (kept[group] < 0 || path.resultant[step] > (path.resultant[kept[group]] || 0)) kept[group] = step;
    marks[group] |= path.marks[step];
    jumps[group] |= path.jumps[step];
  }
  // A jump within a group may lie on either side of the step that is kept.
  return { ...pickSteps(path, count, kept), marks, jumps: jumps.map((jump, i) => jump | (jumps[i - 1] ?? 0)) };
}

/** The length of a vector, without its axes that are not known; NaN if none is. */
export function sizeAt(vectors: ArrayLike<number>, step: number): number {
  const known = [0, 1, 2].map((axis) => vectors[3 * step + axis]).filter(Number.isFinite);
  return known.length > 0 ? Math.hypot(...known) : NaN;
}

/** The step whose peak force, or other value, is the largest. */
export function largestOf(values: ArrayLike<number>): number {
  let best = 0;
  for (let step = 0; step < values.length; step++) if (values[step] > (values[best] || 0)) best = step;
  return best;
}
