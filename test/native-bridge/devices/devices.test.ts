import { describe, expect, it } from "vitest";
import { dataqTiming, scanList } from "../../../native-bridge/devices/dataq/timing.js";
import { baudWarning, describeDevice, deviceFault, ownSettings } from "../../../native-bridge/devices/devices.js";
import { RateMeter } from "../../../native-bridge/devices/rate-meter.js";
import type { DataqSettings } from "../../../native-bridge/devices/dataq/settings.js";
import { device, EVERY_DEVICE } from "./decoding.js";

describe("device settings", () => {
  it.each([
    [{ driver: "text", columns: ["t", "-"] }, /at least one/],
    [{ driver: "text", columns: ["x", "x"] }, /twice/],
    [{ driver: "di-1100", rate: 50_000 }, /40000/],
    [{ driver: "di-1110", rate: 500 }, /916/],
    [{ driver: "di-2108", range: 5 }, /range/],
    [{ driver: "gsv-6", channels: [7] }, /6/],
  ])("refuses %j", (settings, message) => expect(() => device(settings)).toThrow(message));

  it.each([
    [{ rate: 160_000 }, { divisor: 375, decimation: 1, rate: 160_000 }],
    [{ rate: 7000 }, { divisor: 8571, decimation: 1, rate: 60e6 / 8571 }],
    [{ rate: 100 }, { divisor: 60_000, decimation: 10, rate: 100 }],
    [
      { rate: 10_000, sharedRate: true },
      { divisor: 1500, decimation: 1, rate: 10_000 },
    ],
  ])("gives a DATAQ unit asked for %j the nearest rate that it can make", (wanted, timing) => {
    const settings = device({ driver: "di-4108", ...wanted }) as DataqSettings;
    expect(dataqTiming(settings)).toEqual(timing);
    expect(describeDevice(settings).rate).toBe(timing.rate);
  });

  it.each([
    [{ driver: "di-1100", rate: 40_000, channels: [1] }, undefined],
    [{ driver: "di-1100", rate: 20_000 }, undefined],
    [{ driver: "di-1100", rate: 21_000 }, "at most 20000 Hz"],
    [{ driver: "di-1110", rate: 160_000 }, undefined],
    [{ driver: "di-2108", rate: 160_000 }, undefined],
    [{ driver: "di-2108", rate: 50_000, sharedRate: true }, "at most 40000 Hz"],
  ])("holds %j against the model's least srate", (settings, fault) => {
    expect(deviceFault(device(settings))).toEqual(fault && expect.stringContaining(fault));
  });

  it("fills a DATAQ scan with spare inputs, and at a low rate a whole packet", () => {
    const inputs = (settings: object) => scanList(device({ driver: "di-4108", ...settings }) as DataqSettings);
    expect(inputs({ channels: [4, 7, 1] })).toEqual([4, 7, 1, 3]);
    expect(inputs({ rate: 100 })).toEqual([1, 2, 3, 8, 7, 6, 5, 4]);
  });

  it("can each be a flag and a form field: they have a title, and a name means one kind of value", () => {
    const all = EVERY_DEVICE.flatMap(({ driver }) => ownSettings(driver));
    for (const { key, title, type, default: usual } of all) {
      const first = all.find((other) => other.key === key)!;
      expect(title, key).toBeTruthy();
      expect(["string", "number", "integer", "boolean", "array"], key).toContain(type);
      expect([type, usual], key).toEqual([first.type, first.default]);
    }
  });

  it("warns when the baud rate cannot carry the sample rate, unless it has no effect", () => {
    expect(baudWarning(device({ driver: "text", rate: 500 }))).toBeUndefined();
    expect(baudWarning(device({ driver: "text", rate: 500 }), 24)?.message).toMatch(/about 480 /);
    expect(baudWarning(device({ driver: "gsv-8" }))?.cure).toMatch(/160000 baud/);
    expect(baudWarning(device({ driver: "di-2108", rate: 160_000 }))).toBeUndefined();
  });
});

describe("the rate meter", () => {
  /** Four seconds in bursts every 16 ms; those of a stall all come at its end. */
  function measure(rate: number, [from, to] = [0, 0]) {
    const meter = new RateMeter(1000);
    const warnings = [];
    for (let time = 0; time < 4; time += 0.016) {
      meter.add(rate * 0.016, time > from && time < to ? to : time);
      if (meter.warning) warnings.push(meter.warning.message);
    }
    return warnings;
  }

  it.each([500, 950, 1100])("warns of %d Hz where 1000 Hz is stated", (rate) => {
    expect(measure(rate).at(-1)).toContain(`${rate} Hz, not the stated 1000 Hz`);
  });

  /** Six seconds of a crystal that is 80 in a million slow, in packets of 8 that each take up to 2 ms on the way. */
  function packets(arrival: (packet: number, time: number) => number | undefined) {
    const meter = new RateMeter(1000, true);
    for (let packet = 1; packet <= 750; packet++) {
      const time = arrival(packet, packet * 0.008 * 1.00008 + ((packet * 7919) % 20) / 10_000);
      if (time) meter.add(8, time);
    }
    return meter;
  }

  it("misses one dropped packet, in the run that it fell in and no later one", () => {
    const meter = packets((packet, time) => (packet === 300 ? undefined : time));
    expect(meter.shortfall(1000)).toEqual({ missing: 8, at: expect.closeTo(2200, -3) });
    expect(meter.shortfall(3500)).toBeUndefined();
  });

  it("misses nothing where packets are only held up, even at the end", () => {
    expect(packets((_, time) => (time > 2 && time < 4 ? 4 : time)).shortfall(0)).toBeUndefined();
    expect(packets((_, time) => (time > 5.7 ? 6.1 : time)).shortfall(0)).toBeUndefined();
  });

  it("dates a sample by the prompt arrivals, however long it waited in a buffer", () => {
    expect(packets((_, time) => (time > 3 ? 3 + 2 * (time - 3) : time)).timeOf(6000)).toBeCloseTo(6, 2);
  });

  it("is not misled by bursts, a stall or a clock that is a little off", () => {
    expect([measure(1000), measure(1000, [1, 2.5]), measure(1004)]).toEqual([[], [], []]);
  });
});
