import { rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { deviceTransport } from "../../../app/recording/rig-transports.js";
import { AmplifierControl } from "../../../native-bridge/devices/amplifier/control.js";
import { readOverload, SerialAmplifier } from "../../../native-bridge/devices/amplifier/serial-amplifier.js";
import { type DataqDialect, DataqSimulator } from "../../../native-bridge/devices/dataq/simulator.js";
import { GsvSimulator } from "../../../native-bridge/devices/gsv/simulator.js";
import type { GsvSettings } from "../../../native-bridge/devices/gsv/settings.js";
import type { DecoderEvent, Readings } from "../../../native-bridge/devices/decoder.js";
import { DEVICES } from "../../../native-bridge/devices/devices.js";
import { DeviceLink, type LinkOptions } from "../../../native-bridge/devices/link.js";
import { KISTLER_5015 } from "../../../native-bridge/devices/amplifier/settings.js";
import { serialTransport } from "../../../native-bridge/serial/serial-transport.js";
import type { TransportListener } from "../../../native-bridge/serial/transport.js";
import { AmplifierSimulator } from "../../../native-bridge/devices/amplifier/simulator.js";
import type { DeviceSimulator } from "../../../native-bridge/simulator/device-simulator.js";
import { servePort } from "../../../native-bridge/simulator/simulated-port.js";
import { SimulatedRig } from "../../../native-bridge/simulator/simulated-rig.js";
import { scratchFolder } from "../../support/scratch.js";
import { device, EVERY_DEVICE, simulatorOf, summarise } from "./decoding.js";

const until = (condition: () => unknown) => vi.waitUntil(condition, { timeout: 30_000, interval: 10 });

/** A simulator on a pseudo-terminal, with a note of every byte that it is sent. */
async function plugIn(simulator: DeviceSimulator) {
  const heard: Buffer[] = [];
  const port = await servePort(
    simulator.post
      ? simulator
      : {
          receive(bytes) {
            heard.push(Buffer.from(bytes));
            simulator.receive(bytes);
          },
          advance: (time) => simulator.advance(time),
        },
  );
  onTestFinished(port.close);
  return { ...port, heard: (encoding: BufferEncoding = "latin1") => Buffer.concat(heard).toString(encoding) };
}

function linkTo(path: string, settings: object, options?: LinkOptions) {
  const link = new DeviceLink(device(settings), deviceTransport(path, device(settings)), options);
  const events: DecoderEvent[] = [];
  link.on("readings", (readings) => events.push({ kind: "readings", readings }));
  onTestFinished(() => link.close());
  return { link, seen: () => summarise(events) };
}

async function connect(settings: object, options?: LinkOptions, rig = new SimulatedRig()) {
  const simulator = simulatorOf(settings, rig);
  const port = await plugIn(simulator);
  const linked = linkTo(port.path, settings, options);
  await linked.link.open();
  await until(() => linked.link.health.samples >= 200);
  return { ...linked, port, simulator, rig };
}

const mean = (rows: number[][]) => [0, 1, 2].map((axis) => rows.reduce((sum, row) => sum + row[axis], 0) / rows.length);
const near = (values: number[]) => values.map((value) => expect.closeTo(value, 1));

describe("each device on a pseudo-terminal or on loopback", () => {
  it.each<[object, number?]>([
    ...EVERY_DEVICE.map((settings): [object] => [settings]),
    [{ driver: "text", columns: ["n", "x", "y", "z"], startCommand: "go" }, 10 / 32768],
    [{ driver: "di-2108", rate: 800 }, 10 / 32768],
    [{ driver: "di-4108", range: 5 }, 5 / 32768],
  ])("%j delivers a known load with nothing lost", async (settings, stated) => {
    const rig = new SimulatedRig();
    rig.load([200, -400, 600]);
    const { link, seen } = await connect(settings, {}, rig);
    const { voltsPerReading = 1 } = DEVICES[link.settings.driver].simulated ?? {};
    const voltsPerUnit = stated ?? link.description.adc?.voltsPerCount ?? voltsPerReading;
    expect(mean(seen().rows).map((raw) => raw * voltsPerUnit)).toEqual(near([1, -2, 3]));
    expect(link.health).toMatchObject({ state: "streaming", lost: 0, rejected: 0 });
  });

  it("sends a DATAQ unit its commands in the vendor's order, and stops it on closing", async () => {
    const { link, port } = await connect({ driver: "di-4108", rate: 10_000, range: 2, channels: [1, 2, 5] });
    await link.close();
    await until(() => port.heard().endsWith("start\rstop\r"));
    expect(port.heard().replaceAll("\r", "|")).toBe(
      "stop|eol 0|encode 0|deca 1|info 1|ps 5|slist 0 512|slist 1 513|slist 2 516|slist 3 515|filter 0 0|filter 1 0|filter 4 0|filter 3 0|dec 1|srate 6000|start|stop|",
    );
  });

  it("sends a GSV the documented requests", async () => {
    const { port } = await connect({ driver: "gsv-8" });
    expect(port.heard("hex")).toBe(["aa902385", "aa948b447a000085", "aa908a85", "aa902485"].join(""));
  });

  it.each<[DataqDialect, string?]>([
    [{}],
    [{ hasDeca: true, filter: "star", endsOverflow: true, stopsLate: true }],
    [{ filter: "both", stopsSilently: true }],
    [{}, "srat"],
  ])("takes over a DATAQ unit of the dialect %j that was left streaming other channels", async (dialect, half = "") => {
    const rig = new SimulatedRig();
    rig.load([200, -400, 600]);
    const simulator = new DataqSimulator({ driver: "di-2108", sharedRate: false }, rig, dialect);
    simulator.receive(Buffer.from(`eol 1\rdeca 400\rslist 0 2\rslist 1 1\rsrate 3750\rstart\r${half}`));
    const port = await plugIn(simulator);
    const { link, seen } = linkTo(port.path, { driver: "di-2108" });
    await link.open();
    await until(() => link.health.samples >= 100);
    expect(mean(seen().rows).map((count) => count / 3276.8)).toEqual(near([1, -2, 3]));
    expect(port.heard().includes("filter *")).toBe(dialect.filter === "star");
    simulator.overflow();
    await until(() => link.health.state === "closed");
    expect(link.health.reason).toMatch(/overflowed/);
  });

  it.each(["late", "silently"] as const)("takes over a streaming GSV that stops %s", async (stops) => {
    const rig = new SimulatedRig();
    rig.load([200, -400, 600]);
    const settings = { driver: "gsv-8", rate: 2000 };
    const port = await plugIn(new GsvSimulator(device(settings) as GsvSettings, rig, { stops }));
    const { link, seen } = linkTo(port.path, settings);
    await link.open();
    await until(() => link.health.samples >= 100);
    expect([mean(seen().rows), link.health.rejected, link.health.warnings]).toEqual([near([1, -2, 3]), 0, []]);
  });

  it("resets a GSV-6, which otherwise keeps to its old rate, and reads its signed integers with a CRC", async () => {
    const rig = new SimulatedRig();
    rig.load([200, -400, 600]);
    const left = device({ driver: "gsv-6", rate: 10 }) as GsvSettings;
    const port = await plugIn(new GsvSimulator(left, rig, { type: "int16", signed: true, crc: true }));
    const { link, seen } = linkTo(port.path, { driver: "gsv-6", rate: 5000 });
    await link.open();
    await until(() => link.health.samples >= 1000);
    expect(port.heard("hex")).toContain("aa907885aa902385aa908a85");
    expect(mean(seen().rows)).toEqual(near([1, -2, 3]));
    expect(link.health).toMatchObject({ lost: 0, rejected: 0 });
  });

  it.each([
    [{ driver: "di-1110" }, { driver: "di-4108" }, /is a DI-1110, not a DI-4108/],
    [{ driver: "gsv-8" }, { driver: "gsv-8", rate: 30_000 }, /refused to set the rate to 30000 Hz: too large/],
    [{ driver: "gsv-8", rate: 50 }, { driver: "gsv-8", setRate: false }, /samples at 50 Hz, not 1000 Hz/],
    [{ driver: "text" }, { driver: "di-1100" }, /did not answer “stop”.*CDC mode/],
  ])("explains why %j cannot be used as %j, and lets go of the port", async (actual, settings, message) => {
    const port = await plugIn(simulatorOf(actual));
    await expect(linkTo(port.path, settings).link.open()).rejects.toThrow(message);
    await linkTo(port.path, actual).link.open();
  });

  it.each<[object, LinkOptions?]>([
    [{ driver: "di-1100" }],
    [{ driver: "gsv-8" }],
    [{ driver: "text" }, { limits: [undefined, [-32768, 32767]] }],
  ])("%j flags the samples that are overloaded, and only those", async (settings, options) => {
    const { link, rig, seen } = await connect(settings, options);
    expect(seen().overloaded).toEqual([]);
    rig.load([0, 2500, 0]);
    await until(() => seen().overloaded.length > 0);
    rig.load([0, 0, 0]);
    await until(() => seen().overloaded.at(-1)! < link.health.samples - 1);
    const { rows, overloaded } = seen();
    const top = Math.max(...rows.map(([, y]) => y));
    expect(overloaded).toEqual(rows.flatMap(([, y], i) => (y === top ? i : [])));
  });
});

describe("a link that loses its device", () => {
  it("closes with the reason when a DATAQ unit overflows", async () => {
    const { link, simulator } = await connect({ driver: "di-4108" });
    simulator.overflow!();
    await until(() => link.health.state === "closed");
    expect(link.health.reason).toMatch(/buffer overflowed/);
  });

  it("starts a DATAQ unit again after an overflow, and marks the gap", async () => {
    const { link, simulator, seen } = await connect({ driver: "di-4108" }, { reconnect: true });
    simulator.overflow!();
    await until(() => link.health.lost > 0 && link.health.state === "streaming");
    expect(seen().gaps).toEqual([expect.stringMatching(/away for about/)]);
  });

  it("tells of packets that a DATAQ unit's computer drops, and of falling behind, but not of a wrong rate", async () => {
    let listener: TransportListener;
    const unit = simulatorOf({ driver: "di-2108" });
    const write = (bytes: Uint8Array) => {
      unit.receive(bytes);
      listener.data(unit.advance(0), 0);
    };
    const open = async (_: number, given: TransportListener) => ((listener = given), { write, close: async () => {} });
    const link = new DeviceLink(device({ driver: "di-2108", rate: 40_000 }), { name: "COM3", open });
    onTestFinished(() => link.close());
    await link.open();
    const send = (from: number, to: number) => {
      for (let ms = from + 20; ms <= to; ms += 20) listener.data(Buffer.alloc(20 * 40 * 8), ms / 1000);
    };
    send(0, 3000);
    expect([link.shortfallSince(0), link.behind]).toEqual([undefined, false]);
    send(3200, 5000);
    expect(link.shortfallSince(40_000)?.message).toMatch(
      /about 8000 samples \(200 ms\) are missing from about [12]\.\d s/,
    );
    expect([link.health.warnings, link.behind]).toEqual([[], true]);
  });

  it("makes the gap as long as the time lost, though the samples before it came late", async () => {
    let listener: TransportListener;
    const transport = {
      name: "COM3",
      open: async (_: number, given: TransportListener) => ((listener = given), { write() {}, close: async () => {} }),
    };
    const link = new DeviceLink(device({ driver: "text" }), transport, { reconnect: true });
    const readings: Readings[] = [];
    link.on("readings", (each) => readings.push(each));
    onTestFinished(() => link.close());
    const send = (from: number, to: number, late: (time: number) => number) => {
      for (let ms = from + 100; ms <= to; ms += 100) listener.data(Buffer.from("1,2,3\n".repeat(100)), late(ms / 1000));
    };
    await link.open();
    // The last second is read in one go after a stall, and so are the first samples after the three that are lost.
    send(0, 3000, (time) => (time > 2 ? 3.04 : time));
    const first = listener!;
    first.lost("overflow");
    await until(() => listener !== first);
    send(6000, 7000, (time) => Math.max(time, 6.25));
    expect(link.health.lost).toBeCloseTo(3000, -1.5);
    expect(readings.find(({ gap }) => gap)).toMatchObject({ unknownLength: true });
  });

  it("reconnects when the cable is put back, with a gap as long as the device was away", async () => {
    const path = join(scratchFolder(), "port");
    const settings = { driver: "text", columns: ["n", "x", "y", "z"], startCommand: "go" };
    const plug = async () => {
      const port = await plugIn(simulatorOf(settings));
      symlinkSync(port.path, path);
      return port;
    };
    const first = await plug();
    const { link, seen } = linkTo(path, settings, { reconnect: true });
    await link.open();
    await until(() => link.health.samples >= 100);
    first.close();
    rmSync(path);
    const pulled = performance.now();
    await until(() => link.health.reason?.includes("There is no port"));
    expect(link.health.state).toBe("reconnecting");
    await plug();
    await until(() => link.health.state === "streaming");
    expect(link.health.lost / (performance.now() - pulled)).toBeCloseTo(1, 0);
    expect(seen().gaps).toHaveLength(1);
    expect(seen().rows.at(-1)!.every(Number.isFinite)).toBe(true);
  });

  it("gives up a device that never sends, and says what to check", async () => {
    const port = await plugIn({ receive() {}, advance: () => new Uint8Array() });
    const { link } = linkTo(port.path, { driver: "text" }, { patience: 0.1 });
    await link.open();
    await until(() => link.health.state === "closed");
    expect(link.health.reason).toMatch(/Nothing came from .*start command/);
  });

  it("notices within 2 s a port that falls silent and never says that it closed", async () => {
    vi.useFakeTimers();
    onTestFinished(() => void vi.useRealTimers());
    const close = vi.fn(async () => {});
    const link = new DeviceLink(device({ driver: "text" }), {
      name: "COM3",
      async open(_, listener) {
        setTimeout(() => listener.data(Buffer.from("1,2,3\n".repeat(50))));
        return { write() {}, close };
      },
    });
    await link.open();
    await vi.advanceTimersByTimeAsync(1400);
    expect(link.health.state).toBe("streaming");
    await vi.advanceTimersByTimeAsync(300);
    expect(link.health).toMatchObject({
      state: "closed",
      samples: 50,
      reason: expect.stringMatching(/Check the cable/),
    });
    expect(close).toHaveBeenCalledOnce();
  });
});

describe("charge amplifiers on ports of their own", () => {
  async function control(simulators: DeviceSimulator[], settings = KISTLER_5015) {
    const ports = await Promise.all(simulators.map(plugIn));
    const amplifiers = ports.map(({ path }) => new SerialAmplifier(settings, serialTransport(path)));
    const control = new AmplifierControl(amplifiers, 0.05);
    const told: unknown[] = [];
    control.on("overload", (active) => told.push(active)).on("warning", ({ message }) => told.push(message));
    onTestFinished(() => control.close());
    return { control, ports, told };
  }
  const three = (rig = new SimulatedRig()) => [0, 1, 2].map((axis) => new AmplifierSimulator(rig, axis));

  it("take the present load as zero on each axis, and report an overload of any and its end", async () => {
    const rig = new SimulatedRig();
    rig.load([400, 500, 600]);
    const { control: amplifiers, ports, told } = await control(three(rig));
    await amplifiers.open();
    for (const port of ports) expect(port.heard()).toMatch(/^RO0\r\nRO\r\nRO1\r\nRO\r\n/);
    expect(rig.sample(1, 1000).forces.map(([volts]) => volts)).toEqual(near([0, 0, 0]));
    rig.load([0, 0, 3000]);
    rig.sample(1, 1000);
    await until(() => told.length === 2);
    expect(told).toEqual([true, false]);
  });

  it("name the one that stays in reset, also for a rig that was saved with no mode query", async () => {
    const simulators = three();
    simulators[1].receive(Buffer.from("CH0:RO0:CX1\r"));
    const { control: amplifiers, ports } = await control(simulators, { ...KISTLER_5015, modeQuery: undefined });
    await expect(amplifiers.open()).rejects.toThrow(`${ports[1].path} was told to operate, but stays in reset`);
  });

  it("warn when one goes to reset by itself, until it operates again", async () => {
    const simulators = three();
    const { control: amplifiers } = await control(simulators);
    await amplifiers.open();
    simulators[2].receive(Buffer.from("RO0\r"));
    await until(() => amplifiers.mode === "reset");
    expect(amplifiers.warnings).toMatchObject([{ code: "amplifier-reset" }]);
    await amplifiers.switchTo("operate");
    expect([amplifiers.mode, amplifiers.warnings]).toEqual(["operate", []]);
  });

  it("warn once when one does not answer", async () => {
    const { control: amplifiers, told } = await control([{ receive() {}, advance: () => new Uint8Array() }]);
    await amplifiers.open();
    expect(told).toEqual([expect.stringMatching(/fell silent.*not seen.*did not answer “RO”/)]);
  });

  it("reads the status word with or without its code, in the stated format only", () => {
    const hexadecimal = { ...KISTLER_5015, statusFormat: "hexadecimal" } as const;
    expect(["CE8", "40", "CE 32"].map((reply) => readOverload(reply, KISTLER_5015))).toEqual([true, true, false]);
    expect(["CE2A", "40"].map((reply) => readOverload(reply, hexadecimal))).toEqual([true, false]);
    expect(() => readOverload("CE2A", KISTLER_5015)).toThrow(/status format/);
  });
});
