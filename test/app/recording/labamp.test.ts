import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { text } from "node:stream/consumers";
import { setTimeout as delay } from "node:timers/promises";
import { describe, expect, it, onTestFinished } from "vitest";
import { ConnectedRig } from "../../../app/recording/connected-rig.js";
import { rigSchema } from "../../../app/rig/rig.js";
import { EIGHT_CHANNELS } from "../../../calibration/rig/signals.js";
import type { DecoderEvent, Readings } from "../../../native-bridge/devices/decoder.js";
import { type LabAmpDialect, LabAmpSimulator } from "../../../native-bridge/devices/labamp/simulator.js";
import { parseAddress } from "../../../native-bridge/serial/address.js";
import { networkTransport } from "../../../native-bridge/serial/network-transport.js";
import { serveNetwork } from "../../../native-bridge/simulator/simulated-network.js";
import { SimulatedRig } from "../../../native-bridge/simulator/simulated-rig.js";
import { summarise } from "../../native-bridge/devices/decoding.js";
import { until } from "./recording.js";

const charge = (channel: number, name: string) => `/measChannel/${channel}/sensor/type/charge/${name}`;

function connectTo(port: string, settings: object = {}, signals: readonly string[] = ["x", "y", "z"]) {
  const device = { driver: "labamp-5167a", rate: 10_000, ...settings };
  const inputs = signals.map((signal) => ({ signal, scale: 1 }));
  const source = new ConnectedRig(
    rigSchema.parse({ name: "Lab", port, device, converter: { readings: "scaled" }, inputs }),
    { reconnect: true },
  );
  const readings: Readings[] = [];
  source.link.on("readings", (each) => readings.push(each));
  onTestFinished(() => source.close());
  const seen = () => summarise(readings.map((each): DecoderEvent => ({ kind: "readings", readings: each })));
  /** The mean of each input, over a frame that is made from now on. */
  const means = async () => {
    const from = source.recent.end;
    await until(() => source.recent.end >= from + 2000);
    return readings.at(-1)!.block.map((values) => values.reduce((sum, value) => sum + value) / values.length);
  };
  return { source, readings, seen, means };
}

/** An amplifier on loopback, with a note of its calls. `alter` may change an answer. */
async function amplifier(
  left: Record<string, string> = {},
  driver = "labamp-5167a",
  alter = (_path: string, answer: string) => answer,
  dialect?: LabAmpDialect,
) {
  const machine = new SimulatedRig();
  const simulator = new LabAmpSimulator({ driver } as never, machine, dialect);
  for (const [name, value] of Object.entries(left)) simulator.parameters.set(name, value);
  const [calls, post] = [[] as string[], simulator.post.bind(simulator)];
  simulator.post = (path, body, port) => {
    calls.push(`${path} ${body}`);
    return alter(path, post(path, body, port));
  };
  const served = await serveNetwork(simulator);
  onTestFinished(served.close);
  return { ...served, machine, simulator, calls };
}

const near = (values: number[]) => values.map((value) => expect.closeTo(value, -0.5));

describe("a LabAmp", () => {
  it("is set up, zeroed and streamed in the maker's order, and gives back its stream", async () => {
    const { path, machine, simulator, calls } = await amplifier({
      [charge(3, "physicalUnit")]: "kN",
      [charge(3, "physicalRange")]: "2",
    });
    machine.load([50, 50, 50]);
    const { source, means } = connectTo(
      path,
      { channels: [3, 1, 2], sensitivity: [null, 4, null], measuringRange: [1500, 900, null] },
      ["z", "x", "y"],
    );
    await source.open();
    machine.load([150, 250, 350]);
    // Half the true sensitivity doubles Fx, and Fz comes in kN.
    expect(await means()).toEqual(near([300, 200, 200]));
    expect(simulator.parameters.get(charge(3, "physicalRange"))).toBe("1.5");
    expect(source.setup.rig).toMatchObject({ device: { sensitivity: [8, 4, 8], measuringRange: [1500, 900, 2000] } });
    expect([source.state?.amplifier, source.warnings()]).toEqual(["operate", []]);
    await source.close();
    expect(
      calls.flatMap((call) => /^\/api\/daq\/(\S+)/.exec(call)?.[1] ?? /RESET|MEASURE/.exec(call) ?? []).join(" "),
    ).toBe(
      "RESET RESET MEASURE measurement/enabled/set measurement/configuration/set measurement/metadata/get " +
        "stream/register stream/open measurement/start measurement/stop stream/close stream/unregister",
    );
  });

  it("streams eight channels, and marks the samples that reach the range", async () => {
    const { path, machine } = await amplifier();
    const { source, means, seen } = connectTo(
      path,
      { channels: [1, 2, 3, 4, 5, 6, 7, 8], measuringRange: [300] },
      EIGHT_CHANNELS,
    );
    await source.open();
    machine.load([200, -400, 800]);
    expect(await means()).toEqual(near([100, 100, -200, -200, 200, 200, 200, 200]));
    expect(seen().overloaded).toEqual([]);
    machine.load([0, -700, 0]);
    await until(() => source.overloads.has("Fy14"));
    const { rows, overloaded } = seen();
    expect(overloaded[0]).toBe(rows.findIndex((row) => row[2] === -300));
  });

  it("keeps true time over an overrun and over more dropped connections than it has streams, with no reset", async () => {
    const { path, machine, simulator, calls, dropStream } = await amplifier();
    const { source, readings, means } = connectTo(path);
    await source.open();
    machine.load([100, 0, 0]);
    await means();
    simulator.overflow();
    await until(() => source.link.health.lost > 0);
    expect(source.link.health).toMatchObject({ lost: 512, warnings: [{ code: "overrun" }] });
    for (let drops = 0; drops < 3; drops++) {
      const { lost } = source.link.health;
      dropStream();
      await until(() => source.link.health.lost > lost && source.link.health.state === "streaming");
    }
    expect(readings.filter(({ gap }) => gap).map(({ unknownLength }) => unknownLength)).not.toContain(true);
    expect(await means()).toEqual(near([100, 0, 0]));
    expect(calls.filter((call) => call.includes("MEASURE"))).toHaveLength(1);
  });

  it.each<LabAmpDialect>([
    { nestsMetadata: true },
    { nestsParameters: true, modeUnderStatus: true },
    { mustBeStopped: true },
  ])("records in the dialect %j", async (dialect) => {
    const { path, machine } = await amplifier({}, "labamp-5167a", undefined, dialect);
    const { source, means } = connectTo(path);
    await source.open();
    machine.load([100, -200, 300]);
    expect([await means(), source.link.health.lost, source.warnings()]).toEqual([near([100, -200, 300]), 0, []]);
  });

  it("waits for a call that takes four seconds", async () => {
    const { path, machine } = await amplifier();
    const slow = createServer((request, response) => {
      const pass = async () => {
        const body = await text(request);
        if (request.url?.endsWith("configuration/set")) await delay(4000);
        response.end(await networkTransport(path).post!(request.url!, body));
      };
      pass().catch(() => response.destroy());
    });
    await once(slow.listen(0, "127.0.0.1"), "listening");
    onTestFinished(() => void slow.close());
    const { source, means } = connectTo(`127.0.0.1:${(slow.address() as AddressInfo).port}`);
    await source.open();
    machine.load([100, 0, 0]);
    expect(await means()).toEqual(near([100, 0, 0]));
  });

  it("marks an overload that only its status tells of", async () => {
    const { path } = await amplifier({}, "labamp-5167a", (_, answer) => answer.replace('"OK"', '"OR_ADC"'));
    const { source } = connectTo(path);
    await source.open();
    await until(() => source.overloads.has("Amplifier"));
  });

  it.each([
    [{ [charge(2, "timeConstant")]: "2" }, { reset: false }, "mean-not-held", /input 2 has the short time constant/],
    [
      { "/measChannel/1/filter/enabled": "1", "/measChannel/1/filter/lp/enabled": "1" },
      { reset: false },
      "amplifier-filter",
      /low-pass filter at 10000 Hz/,
    ],
    [{}, { driver: "labamp-5165a" }, "mean-not-held", /5165A/],
  ])(
    "left with %j is used as it is, with a warning",
    async (left, settings: { driver?: string; reset?: boolean }, code, message) => {
      const { path, calls } = await amplifier(left, settings.driver);
      const { source } = connectTo(path, settings);
      await source.open();
      expect(source.warnings()).toMatchObject([{ code, message: expect.stringMatching(message) }]);
      expect([source.state?.amplifier, calls.filter((call) => call.includes("operationMode"))]).toEqual([
        undefined,
        [],
      ]);
    },
  );

  it.each([
    [{ "/deviceInformation/type": "5165A4" }, {}, /is a “5165A4”, not a 5167A/],
    [{ "/deviceSetup/remoteControl": "1" }, {}, /only from its remote-control input/],
    [{}, { measuringRange: [500_000] }, /physicalRange to 100000, not 500000/],
    [{ [charge(2, "physicalUnit")]: "bar" }, { reset: false }, /Input 2 measures in “bar”/],
  ])("left with %j refuses %j, and says why", async (left, settings, message) => {
    await expect(connectTo((await amplifier(left)).path, settings).source.open()).rejects.toThrow(message);
  });

  it("says when it has no licence to stream, and changes nothing", async () => {
    const { path, calls } = await amplifier({}, "labamp-5167a", (_, answer) =>
      answer.replace('"enabled":true', '"enabled":false'),
    );
    await expect(connectTo(path).source.open()).rejects.toThrow(/no licence/);
    expect(calls.filter((call) => call.includes("/set"))).toEqual([]);
  });

  it("is told from another web server at the address, and from one that hangs up", async () => {
    const server = createServer((_, response) => response.writeHead(404).end("<h1>Printer</h1>"));
    await once(server.listen(0, "127.0.0.1"), "listening");
    onTestFinished(() => void server.close());
    const address = `127.0.0.1:${(server.address() as AddressInfo).port}`;
    await expect(connectTo(address).source.open()).rejects.toThrow(/Printer.*Check the address/);
    server.on("connection", (socket) => socket.destroy());
    await expect(connectTo(address).source.open()).rejects.toThrow(/cannot be reached.*subnet/);
  });
});

it("an address is taken as it was typed, or not at all", () => {
  expect(["192.0.2.7", "http://LabAmp-1:8080/", "[2001:db8::1]"].map(parseAddress)).toEqual([
    { host: "192.0.2.7", port: 80 },
    { host: "labamp-1", port: 8080 },
    { host: "2001:db8::1", port: 80 },
  ]);
  const slips = [
    "",
    "COM3",
    "/dev/ttyUSB0",
    "192.0.2",
    "192.0.2.010",
    "192.0.2.300",
    "5167",
    "amp:99999",
    "https://amp",
    "amp/api",
  ];
  expect(slips.filter(parseAddress)).toEqual([]);
});
