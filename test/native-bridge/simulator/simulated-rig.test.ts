import { describe, expect, it, onTestFinished, vi } from "vitest";
import { ConnectedRig } from "../../../app/recording/connected-rig.js";
import { SIMULATED_RIG } from "../../../app/rig/rig.js";
import { SimulatedRig, wireInputs } from "../../../native-bridge/simulator/simulated-rig.js";
import { SIMULATED } from "../../../native-bridge/simulator/truth.js";

const RATE = 10_000;
const tool = { shape: "flat", diameter: 12, flutes: 4, helix: 30 } as const;
const cut = { rpm: 3000, feed: 0.1, depth: 4 };

const newtons = (volts: Float64Array, from: number, to: number) =>
  volts.slice(from * RATE, to * RATE).map((value) => value * SIMULATED.newtonsPerVolt);
const mean = (values: Float64Array) => values.reduce((sum, value) => sum + value) / values.length;

describe("the simulated rig", () => {
  it("plays air, a cut with the mean forces of an independent integration, and air", async () => {
    const rig = new SimulatedRig();
    const done = rig.cut(tool, cut);
    const { forces } = rig.sample(2.5 * RATE, RATE);
    await done;
    [-252.79, 447.32, -116.39].forEach((expected, axis) => {
      const [before, steady, after] = [
        [0, 0.5],
        [0.65, 1.65],
        [1.8, 2.5],
      ].map(([from, to]) => mean(newtons(forces[axis], from, to)));
      expect((steady - before) / expected).toBeCloseTo(1, 2);
      expect(after - before).toBeCloseTo(0, 0);
    });
  });

  it("has the stated noise and drift, and a spindle that is off its nominal speed", () => {
    const { forces, tach } = new SimulatedRig().sample(61 * RATE, RATE);
    const [first, last] = [newtons(forces[2], 0, 1), newtons(forces[2], 60, 61)];
    const level = mean(first);
    expect(Math.sqrt(mean(first.map((value) => (value - level) ** 2)))).toBeCloseTo(SIMULATED.noise, 1);
    expect(mean(last) - level).toBeCloseTo(60 * SIMULATED.drift[2], 1);
    expect(tach.filter((volts, i) => i <= 60 * RATE && volts > tach[i - 1]).length).toBeCloseTo(3986, -0.5);
  });

  it("refuses a cut that the tool cannot make", () => {
    expect(() => new SimulatedRig().cut(tool, { ...cut, width: 20 })).toThrow(/width/);
  });

  it("shares the load among eight channels so that Kistler's sums give it back", () => {
    const volts = (value: number) => Float64Array.of(value);
    const wired = wireInputs({ forces: [volts(2), volts(4), volts(12)], tach: volts(0) }, 8);
    expect(wired.map(([value]) => value)).toEqual([1, 1, 2, 2, 3, 3, 3, 3]);
  });

  it("streams whole counts through the text decoder with no port, and ends its cut when unplugged", async () => {
    const source = new ConnectedRig(SIMULATED_RIG, {});
    const [link, rig] = [source.link, source.simulator!];
    onTestFinished(() => source.close());
    const counts: number[] = [];
    link.on("readings", ({ block }) => counts.push(...block[0]));
    await link.open();
    const cutting = rig.cut(tool, { ...cut, rpm: 1 });
    await vi.waitUntil(() => counts.length > 1000, 30_000);
    await source.close();
    await cutting;
    expect(counts.every(Number.isInteger) && new Set(counts).size > 10).toBe(true);
    expect(link.health).toMatchObject({ lost: 0, rejected: 0 });
  });
});
