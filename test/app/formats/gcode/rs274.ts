// LinuxCNC's interpreter, as a reader of G-code that is not ours.
import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, type TestContext } from "vitest";
import { lengthOf, type Move, planeOf, type Point, pointAlong, polarOf } from "../../../../calibration/part/path.js";
import { scratchFolder } from "../../../support/scratch.js";
import { skipLoudly } from "../../../support/skip.js";

type Feed = Pick<Move, "from" | "to" | "arc" | "feed">;

/** The feed moves in mm, from what it prints. */
export function feedsOfCanon(canon: string): Feed[] {
  const feeds: Feed[] = [];
  let [scale, axis, feed] = [1, 2, 0];
  let [at, work, preset] = [0, 0, 0].map((): Point => [0, 0, 0]);
  for (const [, call, text] of canon.matchAll(/N\S+ +([A-Z_0-9]+)\((.*)\)/g)) {
    const numbers = text.split(",").map(Number);
    const mm = (first: number) => numbers.slice(first, first + 3).map((value) => value * scale) as Point;
    const placed = (point: Point) => point.map((value, i) => value + work[i] + preset[i]) as Point;
    if (call === "USE_LENGTH_UNITS") scale = text.includes("INCH") ? 25.4 : 1;
    if (call === "SELECT_PLANE") axis = ["YZ", "XZ", "XY"].indexOf(text.slice(-2));
    if (call === "SET_FEED_RATE") feed = numbers[0] * scale;
    if (call === "SET_G5X_OFFSET") work = mm(1);
    if (call === "SET_G92_OFFSET") preset = mm(0);
    if (call === "STRAIGHT_TRAVERSE") at = placed(mm(0));
    if (call === "STRAIGHT_FEED") feeds.push({ from: at, to: (at = placed(mm(0))), feed });
    if (call !== "ARC_FEED") continue;
    const inPlane = (first: number): Point => {
      const point: Point = [0, 0, 0];
      planeOf(axis).forEach((each, i) => (point[each] = numbers[first + i] * scale));
      point[axis] = numbers[5] * scale;
      return placed(point);
    };
    const [to, centre, sense] = [inPlane(0), inPlane(2), Math.sign(numbers[4])];
    const angle = sense * (polarOf(to, { centre, axis })[1] - polarOf(at, { centre, axis })[1]);
    const sweep =
      sense * 2 * Math.PI * ((((angle / (2 * Math.PI)) % 1) + 1) % 1 || 1) + 2 * Math.PI * (numbers[4] - sense);
    feeds.push({ from: at, to: (at = to), feed, arc: { centre, axis, sweep } });
  }
  return feeds;
}

/** What `rs274` makes of a program. Every tool has the same `diameter`, in mm. */
export function rs274(context: Pick<TestContext, "skip">, text: string, diameter = 0): Feed[] {
  const folder = scratchFolder();
  const table = Array.from({ length: 30 }, (_, i) => `T${i + 1} P${i + 1} D${diameter / 25.4}\n`);
  writeFileSync(join(folder, "tools.tbl"), table.join(""));
  writeFileSync(join(folder, "part.ngc"), text);
  const options = { cwd: folder, encoding: "utf8", maxBuffer: 1 << 28, env: { ...process.env, HOME: folder } } as const;
  const { error, status, stdout, stderr } = spawnSync("rs274", ["-g", "-t", "tools.tbl", "part.ngc"], options);
  if (error) skipLoudly(context, "no rs274; .ci/run installs Debian's linuxcnc-uspace");
  expect(status, stderr).toBe(0);
  return feedsOfCanon(stdout);
}

/** The furthest that two paths lie apart, move by move, in mm, and their lengths and times. */
export function comparePaths(ours: Feed[], theirs: Feed[]) {
  const [a, b] = [ours, theirs].map((moves) => {
    const lengths = moves.map(lengthOf);
    const length = lengths.reduce((total, each) => total + each, 0);
    const seconds = moves.reduce((total, { feed }, i) => total + (60 * lengths[i]) / feed, 0);
    return { moves: moves.filter((_, i) => lengths[i] > 0.02), length, seconds };
  });
  const apart = a.moves.flatMap((move, i) =>
    [0, 0.3, 1].map((share) =>
      b.moves[i] ? lengthOf({ from: pointAlong(move, share), to: pointAlong(b.moves[i], share) }) : Infinity,
    ),
  );
  return { ours: a, theirs: b, furthest: apart.reduce((most, each) => Math.max(most, each), 0) };
}

/** It prints four decimals, which in inches are 2.5 µm. */
export function expectSamePath(moves: Move[], theirs: Feed[]): void {
  const compared = comparePaths(
    moves.filter(({ kind }) => kind === "feed"),
    theirs,
  );
  expect(compared.ours.moves.length).toBe(compared.theirs.moves.length);
  expect(compared.furthest).toBeLessThan(0.01);
  expect(compared.ours.length / compared.theirs.length).toBeCloseTo(1, 3);
  expect(compared.ours.seconds / compared.theirs.seconds).toBeCloseTo(1, 3);
}
