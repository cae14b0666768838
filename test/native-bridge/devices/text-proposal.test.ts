import { describe, expect, it, onTestFinished } from "vitest";
import { probeText } from "../../../native-bridge/devices/text/probe.js";
import { proposeFormat } from "../../../native-bridge/devices/text/propose.js";
import { serialTransport } from "../../../native-bridge/serial/serial-transport.js";
import { servePort } from "../../../native-bridge/simulator/simulated-port.js";
import { decode, simulatorOf } from "./decoding.js";

const force = (i: number) => (50 * Math.sin(i)).toFixed(1);

describe("proposing a format", () => {
  it.each<[string, (i: number) => string, object]>([
    ["plain forces", (i) => `${force(i)},2,3`, { columns: ["x", "y", "z"], delimiter: "comma", rate: 1000 }],
    ["a wrapping counter", (i) => `${i % 64}\t${force(i)}\t2\t3`, { columns: ["n", "x", "y", "z"], delimiter: "tab" }],
    ["a clock, which then gives the rate", (i) => `${1040 * i};1,5;2;3`, { columns: ["t", "x", "y", "z"], rate: 962 }],
    ["labels in another order", (i) => `Fz:${force(i)} Fx:2 Fy:3`, { columns: ["z", "x", "y"], delimiter: "space" }],
    ["a word and an end marker", (i) => `DATA,${force(i)},2,3#`, { columns: ["-", "x", "y", "z"], endMarker: "#" }],
    ["eight channels", (i) => `${force(i)},2,3,4,5,6,7,8`, { columns: new Array(8).fill("in") }],
  ])("recognises %s behind a boot message, in settings that then read every line", (_, line, expected) => {
    const lines = ["booting v1.2", ...Array.from({ length: 100 }, (_, i) => line(i))];
    const proposal = proposeFormat(lines, 996);
    expect(proposal).toMatchObject(expected);
    const decoded = decode({ driver: "text", ...proposal }, `${lines.join("\n")}\n`);
    expect([decoded.rows.length, decoded.rejected]).toEqual([100, 1]);
  });

  it("proposes nothing for lines without numbers", () => {
    expect(proposeFormat(new Array(20).fill("hello"), 10)).toBeUndefined();
  });
});

describe("listening to a pseudo-terminal", () => {
  it("starts the device, shows its raw lines, and proposes its format and rate", async () => {
    const format = { columns: ["t", "x", "y", "z"], delimiter: "semicolon", rate: 2000, startCommand: "go" };
    const port = await servePort(simulatorOf({ driver: "text", ...format }));
    onTestFinished(port.close);
    const { lines, proposal } = await probeText(serialTransport(port.path), { startCommand: "go" });
    expect(lines).toHaveLength(12);
    expect(lines[1]).toMatch(/^500;-?\d+;-?\d+;-?\d+$/);
    expect(proposal).toMatchObject(format);
  });

  it("shows rubbish safely, and suggests the baud rate", async () => {
    const port = await servePort({ receive() {}, advance: () => Buffer.from("\x1b\xf8\n7\x80\n\xfe\n", "latin1") });
    onTestFinished(port.close);
    const { lines, proposal, problem } = await probeText(serialTransport(port.path), { baudRate: 9600 });
    expect(lines).toContain("··");
    expect([proposal, problem]).toEqual([undefined, expect.stringMatching(/baud rate \(9600\) is probably wrong/)]);
  });
});
