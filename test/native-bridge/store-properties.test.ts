import { join } from "node:path";
import fc from "fast-check";
import { expect, onTestFinished, test } from "vitest";
import { decodeBlock, encodeBlock } from "../../native-bridge/store/block-codec.js";
import { BLOCK_SAMPLES } from "../../native-bridge/store/block-table.js";
import { ProjectWriter } from "../../native-bridge/store/project-writer.js";
import { diagonalScaling } from "../../native-bridge/store/scaling.js";
import { openSqlite } from "../../native-bridge/store/sqlite.js";
import { scratchFolder } from "../support/scratch.js";

/** Readings of one kind, so that each encoding is reached, and its limits. */
const readings = fc
  .constantFrom(
    fc.integer({ min: -32_770, max: 32_770 }),
    fc.integer({ min: -(2 ** 31) - 2, max: 2 ** 31 + 2 }),
    fc.integer({ min: -32_770, max: 32_770 }).map((word) => word / 1000),
    fc
      .tuple(fc.integer({ min: -(2 ** 27) - 2, max: 2 ** 27 + 2 }), fc.nat(15))
      .map(([digits, places]) => Number(`${digits}e-${places}`)),
    fc.float(),
    fc.double(),
  )
  .chain((value) =>
    fc.array(fc.oneof({ weight: 30, arbitrary: value }, fc.constant(NaN)), { minLength: 1, maxLength: 12 }),
  );
const cuts = fc.array(
  fc.oneof(
    fc.noBias(fc.nat(3 * BLOCK_SAMPLES)),
    fc.constantFrom(-1, 0, 1).map((off) => BLOCK_SAMPLES + off),
  ),
  { maxLength: 5 },
);
const share = fc.noBias(fc.nat(1000)).map((thousandths) => thousandths / 1000);

/** The first place where two series differ, or −1. The integer encodings keep no sign of zero. */
function firstDifference(actual: Float64Array, expected: Float64Array) {
  if (actual.length !== expected.length) return Math.min(actual.length, expected.length);
  return expected.findIndex((value, i) => !Object.is(value + 0, actual[i] + 0));
}

function openStore() {
  const path = join(scratchFolder(), "store.millforce");
  const writer = new ProjectWriter(path, { create: true });
  const database = openSqlite(path);
  onTestFinished(() => [database, writer].forEach((connection) => connection.close()));
  let count = 0;
  /** Appends `inputs` in parts that end at `ends`. */
  const record = (inputs: Float64Array[], ends: number[] = [], { finish = true, gain = 1 } = {}) => {
    const id = writer.beginRun({
      ...{ name: `run ${++count}`, source: "recorded", origin: "test", simulated: true, rate: 1000 },
      channels: inputs.map((_, i) => ({ name: `input ${i}`, unit: "N" })),
      scaling: diagonalScaling(inputs.map(() => gain)),
    });
    const bounds = [0, ...ends.toSorted((a, b) => a - b), Infinity];
    bounds.slice(1).forEach((end, i) =>
      writer.append(
        id,
        inputs.map((values) => values.subarray(bounds[i], end)),
      ),
    );
    return finish ? writer.finishRun(id, "complete") : writer.run(id);
  };
  return { writer, database, record };
}

test("every encoding gives its readings back exactly", () => {
  const used = new Set<string>();
  fc.assert(
    fc.property(readings, (list) => {
      const values = Float64Array.from(list);
      const block = encodeBlock(values);
      used.add(block.encoding);
      expect(firstDifference(decodeBlock(block)!, values)).toBe(-1);
    }),
    { numRuns: 5000 },
  );
  expect([...used].sort()).toEqual(["d4", "f4", "f8", "i2", "i4"]);
});

test("samples round-trip exactly, however they are split when written and wherever they are read", () => {
  const { writer, record } = openStore();
  // Each input changes its kind of reading midway, so a growing block has to change its encoding.
  const inputs = fc.array(fc.tuple(readings, readings, share), { minLength: 1, maxLength: 3 });
  fc.assert(
    fc.property(inputs, share, cuts, share, share, (patterns, size, ends, a, b) => {
      const length = Math.round(size * 3 * BLOCK_SAMPLES);
      const raw = patterns.map(([early, late, change]) =>
        Float64Array.from({ length }, (_, i) =>
          i < change * length ? early[i % early.length] : late[i % late.length],
        ),
      );
      const run = record(raw, ends);
      expect(run.samples).toBe(length);
      for (const [from, to] of [
        [0, length],
        [Math.min(a, b), Math.max(a, b)].map((part) => Math.round(part * length)),
      ]) {
        const { channels, warnings } = writer.readRaw(run, from, to);
        expect([channels.map((values, i) => firstDifference(values, raw[i].subarray(from, to))), warnings]).toEqual([
          raw.map(() => -1),
          [],
        ]);
      }
    }),
    { numRuns: 60 },
  );
});

test("a view never hides a peak: each point is the true minimum and maximum of its samples", () => {
  const { writer, database, record } = openStore();
  const signal = fc.record({
    length: fc.oneof(fc.integer({ min: 1, max: 3000 }), fc.noBias(fc.integer({ min: 1, max: 600_000 }))),
    peaks: fc.array(fc.tuple(share, fc.integer({ min: -9000, max: 9000 })), { minLength: 1 }),
    gap: share,
    ends: fc.array(share, { maxLength: 4 }),
    finish: fc.boolean(),
    gain: fc.constantFrom(1, -0.5),
    spoilCache: fc.boolean(),
  });
  const views = fc.array(fc.tuple(share, share, fc.constantFrom(1, 2, 7, 30, 400, 1366)), {
    minLength: 3,
    maxLength: 6,
  });
  fc.assert(
    fc.property(signal, views, ({ length, peaks, gap, ends, spoilCache, ...options }, wanted) => {
      const place = (part: number) => Math.round(part * (length - 1));
      const raw = new Float64Array(length).map((_, i) => (i * 7919) % 101).fill(NaN, place(gap), place(gap) + 200);
      for (const [at, height] of peaks) raw[place(at)] = height;
      const run = record([raw], ends.map(place), options);
      if (spoilCache)
        database
          .prepare("UPDATE pyramid SET data = zeroblob(length(data)) WHERE run = ? AND position % 2 = 0")
          .run(run.id);

      for (const [a, b, width] of [[0, 1, wanted[0][2]], ...wanted]) {
        const [from, to] = [place(Math.min(a, b)), place(Math.max(a, b)) + 1];
        const view = writer.view(run, from, to, width);
        expect([view.from <= from, view.from + view.max[0].length * view.step >= to]).toEqual([true, true]);
        for (const [points, pick] of [
          [view.min[0], Math.min],
          [view.max[0], Math.max],
        ] as const) {
          const truth = Float64Array.from(points, (_, point) => {
            const samples = raw.subarray(view.from + point * view.step, view.from + (point + 1) * view.step);
            let best = NaN;
            for (const value of samples) {
              if (!Number.isNaN(value))
                best = Number.isNaN(best) ? value * options.gain : pick(best, value * options.gain);
            }
            return best;
          });
          expect(firstDifference(Float64Array.from(points), truth)).toBe(-1);
        }
      }
    }),
    { numRuns: 30 },
  );
});

test("a damaged block is named and reads as a gap, and every other block is whole", () => {
  const { writer, database, record } = openStore();
  const raw = Float64Array.from({ length: 2.5 * BLOCK_SAMPLES }, (_, i) => i / 10);
  type Damage = (data: Buffer, at: number) => [assignment: string, value: unknown];
  const damage = fc.constantFrom<Damage>(
    (data, at) => ["data = ?", data.fill(data[at] ^ (1 << (at % 8)), at, at + 1)],
    (data, at) => ["data = ?", data.subarray(0, at)],
    (data) => ["data = ?", Buffer.concat([data, data])],
    () => ["data = ?", "text"],
    (_, at) => ["checksum = checksum + ?", at + 1],
    () => ["places = places + ?", 1],
    () => ["encoding = ?", "f4"],
    () => ["position = ?", 99],
  );
  fc.assert(
    fc.property(fc.nat(2), damage, share, (position, harm, where) => {
      const run = record([raw]);
      const block = `run = ${run.id} AND position = ${position}`;
      const data = database.prepare(`SELECT data FROM blocks WHERE ${block}`).pluck().get() as Buffer;
      const [assignment, value] = harm(data, Math.floor(where * (data.length - 1)));
      database.prepare(`UPDATE blocks SET ${assignment} WHERE ${block}`).run(value);

      const { channels, warnings } = writer.readRaw(run);
      expect(warnings).toMatchObject([
        { code: "corrupt-block", message: expect.stringContaining(`block ${position} of run "${run.name}"`) },
      ]);
      expect(
        firstDifference(channels[0], raw.slice().fill(NaN, position * BLOCK_SAMPLES, (position + 1) * BLOCK_SAMPLES)),
      ).toBe(-1);
    }),
    { numRuns: 60 },
  );
});
