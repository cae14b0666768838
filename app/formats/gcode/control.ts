// A three-axis control: it keeps the modes, and turns each block into moves.
import { perAxis } from "../../../calibration/model/axes.js";
import { lengthOf, type Move, planeOf, type Point, RAPID_FEED, type Toolpath } from "../../../calibration/part/path.js";
import { type Warning, warning } from "../../../calibration/warnings.js";
import { arcAbout, centreOfRadius } from "./arcs.js";
import type { Block } from "./blocks.js";
import { compensated } from "./compensation.js";
import { CYCLES, strokesOf } from "./cycles.js";
import { Frames, type Given } from "./frames.js";
import { LineFault, PROGRAM_LIMITS } from "./limits.js";

/** Exact stop, smoothing, tool length, and the ends of modes that are never begun here. The tip's path is the same. */
const IDLE_CODES = [
  5, 5.1, 8, 9, 15, 43, 43.1, 44, 49, 50, 50.1, 60, 61, 61.1, 64, 67, 69, 97, 103, 187, 290, 291, 450, 451, 601, 602,
  641, 642, 645,
];
/** Mirrors, calls from outside the file, and saved modes. */
const REFUSED_M = [21, 22, 70, 71, 72, 73, 198];

type Modes = {
  /** mm for each unit of the program. */
  scale: number;
  /** The axis that is normal to the plane of arcs. */
  normal: number;
  incremental: boolean;
  absoluteCentres: boolean;
  feedMode: number;
  backToR: boolean;
};
const MODES: Record<number, Partial<Modes>> = {
  17: { normal: 2 },
  18: { normal: 1 },
  19: { normal: 0 },
  ...Object.fromEntries([20, 70, 700].map((code) => [code, { scale: 25.4 }])),
  ...Object.fromEntries([21, 71, 710].map((code) => [code, { scale: 1 }])),
  90: { incremental: false },
  91: { incremental: true },
  90.1: { absoluteCentres: true },
  91.1: { absoluteCentres: false },
  ...Object.fromEntries([93, 94, 95].map((code) => [code, { feedMode: code }])),
  98: { backToR: false },
  99: { backToR: true },
};
const MOTIONS = [0, 1, 2, 3, ...CYCLES];
const SYSTEMS = [54, 55, 56, 57, 58, 59, 59.1, 59.2, 59.3];
/** These take the block's X, Y and Z for themselves. */
const SETTERS = [4, 10, 28, 30, 52, 53, 92];
const OTHERS = [40, 41, 41.1, 42, 42.1, 54.1, 154, 80, 92.1];
const KNOWN = new Set([
  ...IDLE_CODES,
  ...Object.keys(MODES).map(Number),
  ...MOTIONS,
  ...SYSTEMS,
  ...SETTERS,
  ...OTHERS,
]);

/** Fanuc and Haas count a P without a point in milliseconds, and LinuxCNC in seconds. No one dwells for 50 s. */
function dwellOf({ words: { P }, whole }: Block): number | undefined {
  return P !== undefined && whole.includes("P") && P >= 50 ? P / 1000 : P;
}

export class Control {
  private readonly moves: Move[] = [];
  private readonly warnings = new Map<string, Warning>();
  private readonly frames = new Frames();
  private readonly modes: Modes = {
    scale: 1,
    normal: 2,
    incremental: false,
    absoluteCentres: false,
    feedMode: 94,
    backToR: false,
  };
  private line = 0;
  private motion?: number;
  /** The last of G0 to G3, which is in force again after a cycle. */
  private plainMotion?: number;
  /** F as it was written, and mm for each of its units. */
  private feed = { value: 0, scale: 1 };
  private speed = 0;
  private turning = 0;
  private tool = 0;
  private nextTool = 0;
  private hasChanged = false;
  private cycle?: { initial: number; r?: number; z?: number; peck?: number; dwell?: number };
  /** How far the tool keeps to the left, and the index of the first move that does. */
  private offset?: { left: number; since: number };

  /** Where compensation left the tool. The next move returns from there to the programmed path. */
  private aside?: Point;

  /** `radiusOf` gives what G41 and G42 keep aside for a T number, in mm. */
  constructor(private readonly radiusOf: (tool: number) => number) {}

  run(block: Block, line: number): void {
    const { g, m, words } = block;
    this.line = line;
    this.check(block);
    for (const code of g) Object.assign(this.modes, MODES[code]);
    const setter = g.find((code) => SETTERS.includes(code));
    if (words.F !== undefined && setter !== 4) this.feed = { value: words.F, scale: this.modes.scale };
    if (setter !== 4) this.speed = words.S ?? this.speed;
    this.nextTool = words.T ?? this.nextTool;
    // A machine without a changer takes the T word alone.
    if (!this.hasChanged && (this.tool === 0 || this.turning === 0)) this.tool = this.nextTool;
    if (m.includes(6)) this.changeTool();
    // Rigid tapping starts the spindle by itself.
    if (m.some((code) => [3, 13, 29].includes(code))) this.turning = 1;
    if (m.includes(4) || m.includes(14)) this.turning = -1;
    this.chooseSystem(block);
    this.chooseSide(block);
    const motion = g.findLast((code) => MOTIONS.includes(code));
    if (motion !== undefined && motion <= 3) this.plainMotion = motion;
    this.motion = motion ?? (g.includes(80) ? this.plainMotion : this.motion);
    if (!CYCLES.includes(this.motion ?? 0)) this.cycle = undefined;
    const given = perAxis((axis) => this.inMm(words["XYZ"[axis]]));
    if (g.includes(92.1)) this.frames.setPreset();
    if (setter === undefined) this.travel(block, given, motion !== undefined);
    else this.set(setter, block, given);
    if (m.includes(5) || m.includes(19)) this.turning = 0;
    if (m.includes(0) || m.includes(1)) this.wait(0);
  }

  private check({ g, m, words }: Block): void {
    const refuse = (word: string, why = ""): never => {
      throw new LineFault(`${word} is not understood${why}, and may change the path.`);
    };
    const hasAxis = "X" in words || "Y" in words || "Z" in words;
    // With further words these are other things: LinuxCNC's splines, Haas' bolt circles, and a lathe's presets.
    const isOther = (code: number): boolean =>
      ([5, 5.1, 50, 60].includes(code) && hasAxis && !g.some((each) => each <= 3)) ||
      ([70, 71].includes(code) && ("I" in words || "Q" in words));
    for (const code of g) if (!KNOWN.has(code) || isOther(code)) refuse(`G${code}`);
    for (const code of m) if (REFUSED_M.includes(code)) refuse(`M${code}`);
    for (const axis of "ABCUVW") {
      if (words[axis] && !(axis === "U" && g.includes(4))) refuse(`The ${axis} axis`, " by a three-axis mill");
    }
    if (g.filter((code) => MOTIONS.includes(code)).length > 1 && g.every((code) => !CYCLES.includes(code)))
      throw new LineFault("The line has two kinds of move.");
    if ((words.F ?? 0) < 0 || (words.S ?? 0) < 0) throw new LineFault("A feed or a speed cannot be negative.");
  }

  private inMm(value: number | undefined): number | undefined {
    return value === undefined ? undefined : value * this.modes.scale;
  }

  private note(key: string, message: string): void {
    if (!this.warnings.has(key)) this.warnings.set(key, warning("program-assumed", `Line ${this.line}: ${message}`));
  }

  private changeTool(): void {
    this.endOffset();
    [this.tool, this.hasChanged, this.turning] = [this.nextTool, true, 0];
    this.wait(0);
  }

  private chooseSystem({ g, words }: Block): void {
    const code = g.find((each) => SYSTEMS.includes(each));
    if (code !== undefined) this.frames.system = SYSTEMS.indexOf(code) + 1;
    if (g.includes(54.1) || g.includes(154)) this.frames.system = 100 + (words.P ?? 0);
  }

  private chooseSide({ g, words: { D } }: Block): void {
    const code = g.find((each) => each >= 40 && each < 43);
    if (code === undefined) return;
    const isOn = code > 40 && D !== 0;
    if (isOn && this.modes.normal !== 2) throw new LineFault("Cutter compensation is understood in the XY plane only.");
    const radius = !isOn ? 0 : Number.isInteger(code) ? this.radiusOf(this.tool) : (this.inMm(D) ?? 0) / 2;
    const left = code < 42 ? radius : -radius;
    if (left === this.offset?.left) return;
    this.endOffset();
    if (left !== 0) this.offset = { left, since: this.moves.length };
  }

  private endOffset(): void {
    if (!this.offset) return;
    const moves = compensated(this.moves.splice(this.offset.since), this.offset.left);
    for (const move of moves) this.moves.push(move);
    this.aside = moves.at(-1)?.to ?? this.aside;
    this.offset = undefined;
  }

  private set(code: number, block: Block, given: Given): void {
    const { L, P, R, X, U, F, S } = block.words;
    const { frames, modes } = this;
    if (code === 4) this.wait(dwellOf(block) ?? X ?? U ?? F ?? (S && this.speed ? (60 * S) / this.speed : 0));
    else if (code === 52) frames.setLocal(given);
    else if (code === 92) frames.setPreset(given);
    else if (code === 10) {
      if ((L !== 2 && L !== 20) || R) throw new LineFault("Of G10, only L2 and L20 without a rotation are understood.");
      frames.setOffset(P || frames.system, given, L === 20 ? "here" : modes.incremental ? "added" : "absolute");
    } else {
      this.endOffset();
      const isBy = code !== 53 && given.some((value) => (modes.incremental ? value : value !== undefined));
      if (isBy) this.add("rapid", this.target(given));
      if (code === 53 && given.every((value) => value === undefined)) return;
      // Home lies above the work, and Z goes there first.
      if (given[2] !== undefined || given.every((value) => value === undefined))
        this.add("rapid", frames.position.with(2, Infinity) as Point);
      frames.leave(given);
      this.aside = undefined;
      this.wait(0);
    }
  }

  private place(axis: number): void {
    if (this.frames.assume(axis))
      this.note("start", `The program has not said where ${"XYZ"[axis]} is, so the tool was taken to start at zero.`);
  }

  private target(given: Given): Point {
    return perAxis((axis) => {
      if (given[axis] === undefined) return this.frames.position[axis];
      if (!this.modes.incremental) return this.frames.originOf(axis) + given[axis];
      this.place(axis);
      return this.frames.position[axis] + given[axis];
    });
  }

  private travel(block: Block, given: Given, isNamed: boolean): void {
    const { motion, modes, frames } = this;
    const { words } = block;
    const isArc = motion === 2 || motion === 3;
    const hasCentre = ["I", "J", "K"].some((letter) => letter in words);
    if (given.every((value) => value === undefined) && !(isArc && hasCentre) && !(isNamed && "R" in words)) return;
    if (motion === undefined) throw new LineFault("No G0, G1, G2 or G3 is in force for this move.");
    if (CYCLES.includes(motion)) return this.drill(motion, block, given);
    if (!isArc && (hasCentre || "R" in words))
      throw new LineFault("I, J, K or R on a straight move is not understood, and may change the path.");
    if (motion === 0) return this.add("rapid", this.target(given));
    for (const axis of [0, 1, 2]) if (axis < 2 || isArc || frames.position[2] !== Infinity) this.place(axis);
    const [from, to] = [frames.position, this.target(given)];
    if (!isArc) return this.add("feed", to);
    const [sense, radius] = [motion === 3 ? 1 : -1, this.inMm(words.R)];
    if (radius === undefined && !planeOf(modes.normal).some((axis) => "IJK"[axis] in words))
      throw new LineFault("The arc has neither a centre in its plane nor a radius.");
    const centre =
      radius === undefined
        ? perAxis(
            (axis) =>
              (modes.absoluteCentres ? frames.originOf(axis) : from[axis]) + (this.inMm(words["IJK"[axis]]) ?? 0),
          )
        : centreOfRadius(from, to, radius, modes.normal, sense);
    const arc = arcAbout(from, to, centre, modes.normal, sense);
    const turns = words.TURN ?? (block.g.includes(64) ? 1 : (words.P ?? 1)) - 1;
    if (!Number.isInteger(turns) || turns < 0 || "L" in words)
      throw new LineFault("The arc's turns are not understood.");
    this.add("feed", to, { arc: { ...arc, sweep: arc.sweep + sense * 2 * Math.PI * turns } });
  }

  private drill(code: number, block: Block, given: Given): void {
    const { frames, modes } = this;
    const { R, Q, L, K, I, J } = block.words;
    if (modes.normal !== 2 || this.offset || I !== undefined || J !== undefined)
      throw new LineFault("A drilling cycle is understood along Z only, without I, J or cutter compensation.");
    if (modes.incremental || frames.position[2] !== Infinity) this.place(2);
    const { initial = frames.position[2], ...held } = this.cycle ?? ({} as Partial<NonNullable<Control["cycle"]>>);
    const [r, z] = [this.inMm(R) ?? held.r, given[2] ?? held.z];
    this.cycle = { initial, r, z, peck: this.inMm(Q) ?? held.peck, dwell: dwellOf(block) ?? held.dwell };
    if (r === undefined || z === undefined) throw new LineFault(`G${code} needs both R and Z.`);
    const start = r + (modes.incremental ? initial : frames.originOf(2));
    const bottom = z + (modes.incremental ? start : frames.originOf(2));
    const clear = modes.backToR ? start : Math.max(initial, start);
    const strokes = strokesOf({ ...this.cycle, code, start, bottom, clear });
    const level = (height: number): Point => frames.position.with(2, height) as Point;
    for (let hole = 0; hole < (L ?? K ?? 1); hole++) {
      if (hole > PROGRAM_LIMITS.moves) throw new LineFault("The cycle is repeated too often.");
      if (frames.position[2] < start) this.add("rapid", level(start));
      this.add("rapid", this.target([given[0], given[1], undefined]));
      for (const axis of [0, 1]) this.place(axis);
      this.add("rapid", level(start));
      for (const [kind, value] of strokes) {
        if (kind === "wait") this.wait(value);
        else this.add(kind, level(value), { drilling: true });
      }
    }
  }

  private wait(seconds: number): void {
    if (seconds < 0) throw new LineFault("A dwell cannot be negative.");
    const { position } = this.frames;
    this.add("wait", this.aside ?? position, { seconds });
    this.frames.position = position;
  }

  private feedOf(move: Move): number {
    const { value, scale } = this.feed;
    const { feedMode } = this.modes;
    if (feedMode === 95 && this.speed === 0) throw new LineFault("A feed per revolution needs a spindle speed, S.");
    if (value === 0) throw new LineFault("This move has no feed. Give an F word.");
    return feedMode === 93 ? value * lengthOf(move) : value * scale * (feedMode === 95 ? this.speed : 1);
  }

  private add(kind: Move["kind"], to: Point, more?: Partial<Move>): void {
    const { frames, line, tool } = this;
    const before = this.aside ?? frames.position;
    if (this.aside && more?.arc) throw new LineFault("Cutter compensation must end on a straight move.");
    if (kind !== "wait") this.aside = undefined;
    frames.position = to;
    if (to.some((value) => Number.isFinite(value) && Math.abs(value) > PROGRAM_LIMITS.reach))
      throw new LineFault(`The move ends more than ${PROGRAM_LIMITS.reach / 1000} m from the origin.`);
    if (!Number.isFinite(to[0] + to[1])) return;
    // From a place that is not known, the tool is taken to come straight down.
    const isPlaced = Number.isFinite(before[0] + before[1]);
    const above = (z: number): number => (Number.isNaN(z) ? Infinity : z);
    const from: Point = isPlaced ? [before[0], before[1], above(before[2])] : [to[0], to[1], Infinity];
    const end: Point = [to[0], to[1], above(to[2])];
    if (kind !== "wait" && !more?.arc && from.every((value, axis) => value === end[axis])) return;
    const rpm = this.turning * this.speed || 0;
    const move: Move = {
      kind,
      line,
      from: kind === "wait" ? end : from,
      to: end,
      seconds: 0,
      feed: 0,
      rpm,
      tool,
      ...more,
    };
    if (kind !== "wait") move.feed = kind === "rapid" ? RAPID_FEED : this.feedOf(move);
    if (kind === "feed" && frames.isAdrift) {
      const message = "The program changes to a work offset that only the machine knows. It was taken to be the first.";
      this.note("offset", message);
    }
    if (this.moves.push(move) > PROGRAM_LIMITS.moves)
      throw new LineFault(`The program has made ${PROGRAM_LIMITS.moves} moves. It is too long, or never ends.`);
  }

  /** `clearance` is a height that is above the stock, in mm. */
  finish(clearance: number): Toolpath {
    this.endOffset();
    const { moves } = this;
    const home = moves.reduce((top, { to }) => (Number.isFinite(to[2]) ? Math.max(top, to[2]) : top), clearance);
    for (const move of moves) {
      for (const point of [move.from, move.to]) if (point[2] === Infinity) point[2] = Number.isFinite(home) ? home : 0;
      if (move.kind !== "wait") move.seconds = (60 * lengthOf(move)) / move.feed;
    }
    return { moves, warnings: [...this.warnings.values()] };
  }
}
