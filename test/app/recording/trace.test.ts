import fc from "fast-check";
import { expect, it } from "vitest";
import { Trace } from "../../../app/recording/trace.js";

it("gives each pixel the true minimum and maximum of its samples, however they arrive", () => {
  const sizes = fc.record({
    span: fc.integer({ min: 1, max: 20_000 }),
    width: fc.integer({ min: 1, max: 2000 }),
    blocks: fc.array(fc.integer({ min: 0, max: 9000 }), { maxLength: 8 }),
  });
  fc.assert(
    fc.property(sizes, ({ span, width, blocks }) => {
      const total = blocks.reduce((sum, length) => sum + length, 0);
      const samples = Float64Array.from({ length: total }, (_, i) => (i * 7919) % 1013);
      const trace = new Trace(span);
      let at = 0;
      for (const length of blocks) {
        const block = samples.subarray(at, (at += length));
        if (length % 3 === 0) trace.skip(block.fill(NaN).length);
        else trace.add(block);
      }

      const { start, step, min, max } = trace.view(width);
      const first = total - 1 + start;
      expect(first).toBeLessThanOrEqual(Math.max(0, total - span));
      expect(first + min.length * step).toBeGreaterThanOrEqual(total);
      expect(min.length).toBeLessThanOrEqual(width + 1);
      const pixels = Array.from(min, (_, i) =>
        samples
          .slice(first + i * step, first + (i + 1) * step)
          .filter((v) => v >= 0)
          .sort(),
      );
      expect([...min]).toEqual(pixels.map((sorted) => sorted[0] ?? NaN));
      expect([...max]).toEqual(pixels.map((sorted) => sorted.at(-1) ?? NaN));
    }),
    { numRuns: 60 },
  );
});
