import { describe, expect, it } from "vitest";
import { dataqTiming } from "../../../native-bridge/devices/dataq/timing.js";
import { baudWarning, describeDevice, ownSettings } from "../../../native-bridge/devices/devices.js";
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
      { divisor: 2000, decimation: 1, rate: 10_000 },
    ],
  ])("gives a DATAQ unit asked for %j the nearest rate that it can make", (wanted, timing) => {
    const settings = device({ driver: "di-4108", ...wanted }) as DataqSettings;
    expect(dataqTiming(settings)).toEqual(timing);
    expect(describeDevice(settings).rate).toBe(timing.rate);
  });

  it("can each be a flag and a form field: they have a title, and a name means one kind of value", () => {
    const all = EVERY_DEVICE.flatMap(({ driver }) => ownSettings(driver));
    for (const { key, title, type, default: usual } of all) {
      const first = all.find((other) => other.key === key)!;
      expect(title, key).toBeTruthy();
      expect(["string", "number", "integer", "boolean"], key).toContain(type);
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

  it("is not misled by bursts, a stall or a clock that is a little off", () => {
    expect([measure(1000), measure(1000, [1, 2.5]), measure(1004)]).toEqual([[], [], []]);
  });
});
