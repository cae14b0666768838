import { describe, expect, it } from "vitest";
import { describeDevice } from "../../../native-bridge/devices/devices.js";
import { SimulatedRig } from "../../../native-bridge/simulator/simulated-rig.js";
import { decode, device, LOST, simulatedStream } from "./decoding.js";

const hex = (...parts: string[]) => Buffer.from(parts.join("").replaceAll(" ", ""), "hex");

describe("the DATAQ decoder", () => {
  // Three channels, and the spare input that fills the scan.
  const scan = "00 40 00 80 FF 7F 12 34";

  it("reads the words that stand for 5 V, −10 V and 9.9997 V", () => {
    const { voltsPerCount } = describeDevice(device({ driver: "di-2108" })).adc!;
    const [row] = decode({ driver: "di-2108" }, hex(scan), [1]).rows;
    expect(row.map((count) => Number((count * voltsPerCount).toFixed(4)))).toEqual([5, -10, 9.9997]);
  });

  it("clears the DI-1100's digital inputs from the first word only", () => {
    expect(decode({ driver: "di-1100" }, hex("03 40 03 40 FF FF 00 00")).rows).toEqual([[16384, 16387, -1]]);
  });

  it.each([1, 5, Infinity])("stops at the overflow message and takes none of it for samples (chunks of %d)", (size) => {
    const stream = Buffer.concat([hex(scan, scan, "01 02"), Buffer.from("stop 01\r"), hex(scan)]);
    const decoded = decode({ driver: "di-4108" }, stream, [size]);
    expect(decoded.rows).toHaveLength(2);
    expect(decoded.messages).toEqual([expect.stringMatching(/buffer overflowed/)]);
  });

  it.each([
    ["stop 01", /overflowed/],
    ["stop 03", /out of step with the units/],
  ])("knows %s as the last seven bytes, with no CR behind it", (message, meaning) => {
    const decoded = decode({ driver: "di-4108" }, Buffer.concat([hex(scan), Buffer.from(message)]), [3]);
    expect([decoded.rows.length, decoded.messages]).toEqual([1, [expect.stringMatching(meaning)]]);
  });

  it.each([1, 2, 3, 4, 5, 6, 7, 8])(
    "keeps %d channels in their places when the computer drops a packet",
    async (count) => {
      const channels = Array.from({ length: count }, (_, i) => i + 1);
      const rig = new SimulatedRig();
      rig.load([400, -800, 1200]);
      const settings = { driver: "di-2108", channels };
      const stream = await simulatedStream(settings, rig);
      const volts = (bytes: Buffer) =>
        decode(settings, bytes).rows.map((row) => row.slice(0, 3).map((count) => Math.round(count / 3276.8)));
      const [whole, damaged] = [stream, Buffer.concat([stream.subarray(0, 16), stream.subarray(80)])].map(volts);
      expect(damaged.length).toBeLessThan(whole.length);
      expect(damaged.at(-1)).toEqual((count >= 7 ? [1, 1, -2] : [2, -4, 6]).slice(0, count));
    },
  );

  it("keeps samples that only begin like the message", () => {
    const decoded = decode({ driver: "di-4108" }, "stop 0..stop 0..", [1]);
    expect(decoded).toMatchObject({ rows: new Array(2).fill([0x7473, 0x706f, 0x3020]), messages: [] });
  });
});

describe("the GSV decoder", () => {
  const gsv = (stream: Buffer, settings = {}) => decode({ driver: "gsv-8", ...settings }, stream);
  const frame = "AA 12 B0 3F 80 00 00 C0 00 00 00 3F 00 00 00 85";
  const row = [1, -2, 0.5];

  it("reads float frames, passes over replies, and picks the wanted channels", () => {
    expect(gsv(hex("AA 50 00 85", frame, "AA 54 00 44 7A 00 00 85", frame))).toMatchObject({
      rows: [row, row],
      rejected: 0,
    });
    expect(gsv(hex(frame), { channels: [3, 1] }).rows).toEqual([[0.5, 1]]);
  });

  it.each([
    ["16-bit offset", "AA 12 90 80 00 C0 00 00 00 85", "offset"],
    ["24-bit offset", "AA 12 A0 80 00 00 C0 00 00 00 00 00 85", "offset"],
    ["16-bit signed", "AA 12 90 00 00 40 00 80 00 85", "signed"],
  ])("scales %s integers to 1.05 times the input range", (_, bytes, integers) => {
    expect(gsv(hex(bytes), { integers }).rows).toEqual([[0, 5.25, -10.5]]);
  });

  const [offset, signed] = ["AA 12 90 80 00 84 00 7C 00 85", "AA 12 90 00 00 04 00 FC 00 85"];
  const small = [0, 0.328125, -0.328125];

  it("finds at no load whether integers are signed, and keeps to that under load", () => {
    expect(gsv(hex(offset, "AA 12 90 F0 00 F0 00 F0 00 85"))).toMatchObject({
      rows: [small, Array(3).fill(9.1875)],
      messages: [],
    });
    expect(gsv(hex(signed, "AA 12 90 70 00 70 00 70 00 85"))).toMatchObject({
      rows: [small, Array(3).fill(9.1875)],
      messages: [],
    });
  });

  it("does not judge the coding by overloaded frames, and warns where the load hides it", () => {
    expect(gsv(hex("AA 12 91 FF FF FF FF FF FF 85", offset)).rows[1]).toEqual(small);
    expect(gsv(hex("AA 12 90 C0 00 C0 00 40 00 85")).warnings).toEqual(["integer-coding"]);
  });

  it.each([
    [signed, "offset", /are signed, not offset binary/],
    [offset, "signed", /are offset binary, not signed/],
  ])("refuses %s where the rig says %s", (bytes, integers, message) => {
    expect(gsv(hex(bytes, bytes), { integers })).toMatchObject({
      rows: [],
      messages: [expect.stringMatching(message)],
    });
  });

  const checked = "AA 37 B0 C1C7CD38 3FE6197E 3FC0B60B BF497E95 4022DD1D 3FB21153 3EE6C372 3F92653B E7 6E 85";

  it("reads frames with a CRC, and loses one in which a single bit is wrong", () => {
    const good = [-24.9752, 1.7977, 1.5056].map((value) => expect.closeTo(value, 3));
    const decoded = gsv(hex("AA 70 00 A2 85", checked, checked, checked.replace("CD38", "CD39"), checked, checked));
    expect(decoded).toMatchObject({ rows: [good, good, LOST, good, good], rejected: 1 });
  });

  it("names the checksum as the cause when none matches", () => {
    expect(gsv(hex(checked.replace("E7 6E", "6E E7").repeat(60))).messages).toEqual([
      expect.stringMatching(/Turn the CRC off/),
    ]);
  });

  it("flags the frames whose overload bit is set, and warns of a six-axis error", () => {
    const decoded = gsv(hex(frame, frame.replace("B0", "B1"), frame.replace("B0", "B2")));
    expect(decoded).toMatchObject({ rows: [row, row, row], overloaded: [1], warnings: ["six-axis-error"] });
  });

  it("joins a stream in mid-frame, though the payload looks like a frame", () => {
    expect(gsv(hex("AA 10 90 12 34 85 00 00 85", frame, frame))).toMatchObject({ rows: [row, row], rejected: 1 });
  });

  it.each([
    ["a lost byte", frame.replace("C0 ", ""), 1],
    ["a wrong suffix", frame.replace("85", "84"), 1],
    ["a garbled header", frame.replace("12", "11"), 1],
    ["a value that is not a number", frame.replace("3F 80", "7F C0"), 1],
    ["two damaged frames", frame.replace("AA", "00").repeat(2), 2],
  ])("finds its step again after %s, and keeps the place in time", (_, damage, lost) => {
    const decoded = gsv(hex(frame, frame, damage, frame, frame));
    expect(decoded).toMatchObject({ rows: [row, row, ...new Array(lost).fill(LOST), row, row], rejected: 1 });
  });

  it("says so when the device sends fewer channels than are wanted", () => {
    expect(gsv(hex(frame, frame), { channels: [1, 4] })).toMatchObject({
      rows: [],
      messages: [expect.stringMatching(/no channel 4/)],
    });
  });
});
