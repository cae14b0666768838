// Where the tool is, and where the program's numbers count from.
import { AXIS_NAMES, perAxis, type PerAxis } from "../../../calibration/model/axes.js";
import type { Point } from "../../../calibration/part/path.js";
import { LineFault } from "./limits.js";

/** The X, Y and Z of a block in mm, where it gives them. */
export type Given = PerAxis<number | undefined>;

/** Places count from the work offset that is in force at the first move. The machine's own offsets are not known. */
export class Frames {
  /** NaN before the program has placed an axis, and Infinity while it stands at a place of the machine's. */
  position: Point = [NaN, NaN, NaN];
  /** 1 for G54. */
  system = 1;
  private first?: { system: number; offset: Point };
  private readonly offsets = new Map<number, Point>();
  /** G52's and G92's. */
  private local: Point = [0, 0, 0];
  private preset: Point = [0, 0, 0];

  private offsetOf(system: number): Point {
    return this.offsets.get(system) ?? [0, 0, 0];
  }

  originOf(axis: number): number {
    this.first ??= { system: this.system, offset: this.offsetOf(this.system) };
    return this.offsetOf(this.system)[axis] - this.first.offset[axis] + this.local[axis] + this.preset[axis];
  }

  /** Whether the program leaves open how far the present work offset lies from the first. */
  get isAdrift(): boolean {
    return this.system !== this.first?.system && !this.offsets.has(this.system);
  }

  /** Takes an axis that has not been placed to be at zero, and says whether that was needed. */
  assume(axis: number): boolean {
    if (this.position[axis] === Infinity) {
      const name = AXIS_NAMES[axis].toUpperCase();
      throw new LineFault(
        `This move starts from a place of the machine's in ${name}. Go to an absolute ${name} first.`,
      );
    }
    if (!Number.isNaN(this.position[axis])) return false;
    this.position = this.position.with(axis, this.originOf(axis)) as Point;
    return true;
  }

  /** G28, G30 and G53. */
  leave(given: Given): void {
    const all = given.every((value) => value === undefined);
    this.position = perAxis((axis) => (all || given[axis] !== undefined ? Infinity : this.position[axis]));
  }

  /** G10 L2, and with `here` L20. */
  setOffset(system: number, given: Given, how: "absolute" | "added" | "here"): void {
    const old = this.offsetOf(system);
    const offset = perAxis((axis) => {
      const value = given[axis];
      if (value === undefined || how !== "here")
        return value === undefined ? old[axis] : value + (how === "added" ? old[axis] : 0);
      return old[axis] + this.shiftToRead(axis, value) + this.offsetOf(this.system)[axis] - old[axis];
    });
    this.offsets.set(system, offset);
  }

  /** How far the origin must move for the tool's place to read `value`. Where that place is open, it settles it. */
  private shiftToRead(axis: number, value: number): number {
    const place = this.originOf(axis) + value;
    if (!Number.isFinite(this.position[axis])) this.position = this.position.with(axis, place) as Point;
    return this.position[axis] - place;
  }

  /** G52. */
  setLocal(given: Given): void {
    this.local = perAxis((axis) => given[axis] ?? this.local[axis]);
  }

  /** G92, or with nothing given G92.1. */
  setPreset(given?: Given): void {
    this.preset = perAxis((axis) =>
      given ? this.preset[axis] + (given[axis] === undefined ? 0 : this.shiftToRead(axis, given[axis])) : 0,
    );
  }
}
