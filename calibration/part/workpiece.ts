// What is left of the block. A grid remembers which sweeps of a cutter shaped each place, and heights are worked out
// from those sweeps themselves. So a wall lies where the cutter left it, however coarse the grid is.
import { InputError } from "../input-error.js";
import { perAxis } from "../model/axes.js";
import type { Stock } from "../program-keys.js";
import type { CutterSolid } from "./cutter-solid.js";
import type { Point } from "./path.js";

/** mm. Material thinner than this is left by rounding, in the program or here, and takes no force. */
export const SKIN = 0.005;
const CELLS_PER_RADIUS = 5;
const MOST_NODES = 6e6;

/** A cutter's way along one straight line. */
interface Sweep {
  cutter: CutterSolid;
  x: number;
  y: number;
  z: number;
  /** In plan: the unit direction and the length. */
  dx: number;
  dy: number;
  length: number;
  rise: number;
  /** How far the tool must have travelled for it to be well behind. */
  agedAt: number;
  /** The last query that looked at it. */
  query: number;
}

/** A stock whose `from` is its least corner. */
export function ordered({ from, to }: Stock): Stock {
  return { from: perAxis((i) => Math.min(from[i], to[i])), to: perAxis((i) => Math.max(from[i], to[i])) };
}

export class Workpiece {
  readonly block: Stock;
  /** mm that the tool has travelled. */
  travelled = 0;
  private query = 0;
  private readonly sweeps: Sweep[] = [];
  private readonly cell: number;
  private readonly origin: [x: number, y: number];
  private readonly columns: number;
  private readonly rows: number;
  /** Three for each node: its height, and how far it lies outside each of its two sweeps. */
  private readonly measures: Float32Array;
  /** Two for each node, counted from 1: the sweep that gave its height, and the nearest that passed beside it. */
  private readonly shapers: Int32Array;

  /** `reach` bounds all that the cutters touch, and `finest` is the least radius among them, in mm. */
  constructor(stock: Stock, reach: Stock, finest: number) {
    const block = (this.block = ordered(stock));
    this.origin = [Math.max(block.from[0], reach.from[0]), Math.max(block.from[1], reach.from[1])];
    const [length, width] = this.origin.map((low, i) => Math.max(0, Math.min(block.to[i], reach.to[i]) - low));
    this.cell = Math.max(finest / CELLS_PER_RADIUS, Math.sqrt((length * width) / MOST_NODES), (length + width) / 1e6);
    if (this.cell > finest)
      throw new InputError(
        "The part is too large for its smallest cutter. Give that cutter's operations by themselves.",
      );
    [this.columns, this.rows] = [length, width].map((size) => Math.floor(size / this.cell) + 2);
    this.measures = new Float32Array(3 * this.columns * this.rows);
    this.shapers = new Int32Array(2 * this.columns * this.rows);
  }

  /** Takes away what the cutter meets between two places of its tip. */
  cut(cutter: CutterSolid, from: Point, to: Point): void {
    if (Math.min(from[2], to[2]) >= this.block.to[2]) return;
    const planned = Math.hypot(to[0] - from[0], to[1] - from[1]);
    const length = planned > 1e-9 ? planned : 0;
    const [dx, dy] = length ? [(to[0] - from[0]) / length, (to[1] - from[1]) / length] : [1, 0];
    // Grown by the skin, a sweep that is closer behind than this would hide the sides of the cutter itself.
    const agedAt = this.travelled + 2 * Math.sqrt(2 * cutter.radius * SKIN);
    const sweep = {
      cutter,
      x: from[0],
      y: from[1],
      z: from[2],
      dx,
      dy,
      length,
      rise: to[2] - from[2],
      agedAt,
      query: 0,
    };
    const number = this.sweeps.push(sweep);
    const margin = cutter.radius + 1.5 * this.cell;
    const node = (value: number, axis: number): number => (value - this.origin[axis]) / this.cell;
    const lastRow = Math.min(this.rows - 1, node(Math.max(from[1], to[1]) + margin, 1));
    for (let row = Math.max(0, Math.ceil(node(Math.min(from[1], to[1]) - margin, 1))); row <= lastRow; row++) {
      const y = this.origin[1] + row * this.cell - from[1];
      // The part of the line that comes within the margin of this row.
      const near = Math.abs(dy) < 1e-9 ? 0 : Math.max(0, Math.min(length, (y - margin) / dy));
      const far = Math.abs(dy) < 1e-9 ? length : Math.max(0, Math.min(length, (y + margin) / dy));
      const first = Math.max(0, Math.ceil(node(from[0] + Math.min(near * dx, far * dx) - margin, 0)));
      const last = Math.min(this.columns - 1, node(from[0] + Math.max(near * dx, far * dx) + margin, 0));
      this.cutRow(sweep, number, row, first, last);
    }
  }

  private cutRow(sweep: Sweep, number: number, row: number, first: number, last: number): void {
    const { measures, shapers, cell } = this;
    const { cutter, dx, dy, length, rise } = sweep;
    const top = this.block.to[2];
    const lowest = sweep.z + Math.min(0, rise);
    const y = this.origin[1] + row * cell - sweep.y;
    for (let column = first; column <= last; column++) {
      const node = row * this.columns + column;
      const height = shapers[2 * node] ? measures[3 * node] : top;
      if (lowest > height + 1e-4) continue;
      const x = this.origin[0] + column * cell - sweep.x;
      const along = x * dx + y * dy;
      const aside = y * dx - x * dy;
      const beyond = along < 0 ? along : along > length ? along - length : 0;
      const gap = Math.sqrt(beyond * beyond + aside * aside) - cutter.radius;
      if (gap > 1.5 * cell) continue;
      const floor = gap < 0 ? sweep.z + cutter.floorOver(along, aside, length, rise, 0) : Infinity;
      const beside = shapers[2 * node + 1];
      // Of sweeps that leave the same height, the one that holds the node deepest covers most of its surroundings.
      if (floor < height - 1e-4 || (floor < height + 1e-4 && gap < measures[3 * node + 1])) {
        measures[3 * node] = floor;
        measures[3 * node + 1] = gap;
        shapers[2 * node] = number;
        if (beside && this.sweeps[beside - 1].z >= floor) shapers[2 * node + 1] = 0;
      } else if (lowest < height - 1e-4 && (!beside || gap < measures[3 * node + 2] + 1e-3)) {
        measures[3 * node + 2] = gap;
        shapers[2 * node + 1] = number;
      }
    }
  }

  /** The height of the material over a point, or −Infinity beside the block. It may stop looking at `enough`. */
  heightAt(x: number, y: number, enough = -Infinity): number {
    const { from, to } = this.block;
    if (x <= from[0] || x >= to[0] || y <= from[1] || y >= to[1]) return -Infinity;
    const column = Math.floor((x - this.origin[0]) / this.cell);
    const row = Math.floor((y - this.origin[1]) / this.cell);
    let height = to[2];
    if (column < 0 || row < 0 || column >= this.columns - 1 || row >= this.rows - 1) return height;
    const below = 2 * (row * this.columns + column);
    this.query++;
    for (let i = 0; i < 8 && height > enough; i++) {
      const number = this.shapers[below + 2 * (i & 1) + (i & 2) * this.columns + (i >> 2)];
      if (number > 0) height = this.lowered(height, number - 1, x, y, enough);
    }
    return height;
  }

  /** Follows the path from a sweep towards the point, since a neighbour on a curve may cover what it misses itself. */
  private lowered(floor: number, index: number, x: number, y: number, enough: number): number {
    let way = 0;
    for (let tries = 0; tries < 8 && index >= 0 && index < this.sweeps.length; tries++) {
      const sweep = this.sweeps[index];
      if (sweep.query === this.query) break;
      sweep.query = this.query;
      const along = (x - sweep.x) * sweep.dx + (y - sweep.y) * sweep.dy;
      const aside = (y - sweep.y) * sweep.dx - (x - sweep.x) * sweep.dy;
      const grown = this.travelled > sweep.agedAt ? SKIN : 0;
      if (sweep.z + Math.min(0, sweep.rise) - grown < floor)
        floor = Math.min(floor, sweep.z + sweep.cutter.floorOver(along, aside, sweep.length, sweep.rise, grown));
      const next = along < 0 ? -1 : along > sweep.length ? 1 : 0;
      if (next === 0 || next === -way || floor <= enough) break;
      index += way = next;
    }
    return floor;
  }
}
