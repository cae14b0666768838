import { once } from "node:events";
import { type AddressInfo, createServer, type Socket } from "node:net";
import { join } from "node:path";
import { expect, it, onTestFinished } from "vitest";
import { meansStreamAddress, parseStreamAddress } from "../../../native-bridge/serial/address.js";
import { expectAccessible, fillIn, openApp, press, submit } from "../../support/app.js";
import { runCli, startProcess } from "../../support/cli.js";
import { findPython } from "../../support/python.js";
import { linesOf, newProjectPath, recordFlags, rowsUpTo, stored, until } from "./recording.js";

async function serve(onConnection: (socket: Socket) => void) {
  const server = createServer((socket) => onConnection(socket.on("error", () => undefined)));
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close());
  return { server, address: `127.0.0.1:${(server.address() as AddressInfo).port}` };
}

it("tells an address from a serial port's name, and takes it only when it is whole", () => {
  const ports = ["COM3", "COM3:", "\\\\.\\COM12", "/dev/serial/by-path/pci-0000:00:14.0-usb-0:2:1", "ttyUSB0", "./1.5"];
  expect(ports.filter(meansStreamAddress)).toEqual([]);
  const whole = ["192.0.2.7:80", "tcp://Lab-PC:5025", "[2001:db8::1]:23"];
  const slips = ["192.0.2.7", "192.0.2:5025", "localhost", "pc:0", "pc:70000", "http://pc:80", "tcp://pc", "COM3:9600"];
  expect([...whole, ...slips].filter((text) => !meansStreamAddress(text))).toEqual([]);
  expect([...whole, ...slips].flatMap((text) => parseStreamAddress(text) ?? [])).toEqual([
    { host: "192.0.2.7", port: 80 },
    { host: "lab-pc", port: 5025 },
    { host: "2001:db8::1", port: 23 },
  ]);
});

it("records every line exactly, between the start and stop commands, with no word of a baud rate", async () => {
  const rows = rowsUpTo(60_000);
  let heard = "";
  const { address } = await serve((socket) =>
    socket.on("data", (text) => (heard += text) === "go\n" && socket.write(linesOf(rows))),
  );
  const project = newProjectPath();
  const more = ["--rate", "50000", "--samples", "50000", "--start-command", "go", "--stop-command", "halt"];
  const { code, stderr } = await runCli(...recordFlags(project, address, ...more));
  expect(code, stderr).toBe(0);
  expect(stderr).not.toContain("baud");
  expect(stored(project).rows).toEqual(rows.slice(0, 50_000));
  await until(() => heard === "go\nhalt\n");
});

it("keeps what came before the server hung up, and names an address that is shut or not whole", async () => {
  const rows = rowsUpTo(500);
  const { server, address } = await serve((socket) => socket.end(`${linesOf(rows)}500,2`));
  const project = newProjectPath();
  expect(await runCli(...recordFlags(project, address))).toMatchObject({ code: 1 });
  expect(stored(project)).toMatchObject({ rows, run: { status: "interrupted", origin: address } });

  await once(server.close(), "close");
  const refusal = async (port: string) => (await runCli(...recordFlags(newProjectPath(), port))).stderr;
  expect(await refusal(address)).toMatch(/refuses the connection.*Start the program that serves the lines/);
  expect(await refusal("127.0.0.1")).toMatch(/no whole address.*TCP port/);
});

it("sets up the NI-DAQmx example in the window, and records through the card's overflow with a gap", async (context) => {
  const script = [join(import.meta.dirname, "../../../examples/ni-daqmx/serve_lines.py"), "Dev1/ai0:2"];
  const env = { PYTHONPATH: join(import.meta.dirname, "stand-in") };
  const words = ["-B", ...script, "--rate", "1990", "--port", "0"];
  const card = startProcess(findPython(context, []), words, { env });
  const [, address, rate] = await card.printed(/the port (\S+) and the rate (\S+) Hz/);
  expect(rate).toBe("2000.0");

  const { page, engine } = await openApp(context);
  await press(page, "New rig…");
  await fillIn(page, { "Rig name": "NI card", Port: "127.0.0.1" });
  await page.getByText("Type it as in 127.0.0.1:5025").waitFor();
  await fillIn(page, { Port: address });
  await press(page, "Listen to the port");
  await press(page, "Use this format");
  await fillIn(page, { "Sample rate": rate, "Scale of Fx": "1000", "Scale of Fy": "1000", "Scale of Fz": "1000" });
  expect(await page.getByRole("dialog").innerText()).not.toMatch(/baud/i);
  await expectAccessible(page);
  await submit(page, "Save and connect");
  await page.getByText("Streaming").waitFor();

  await engine.call("live.start", undefined);
  const samples = async () => (await engine.call("runs.list", undefined))[0]?.samples ?? 0;
  await expect.poll(samples).toBeGreaterThan(1000);
  card.child.kill("SIGUSR1");
  await card.printed(/not able to keep up/);
  await expect.poll(async () => (await engine.call("runs.list", undefined))[0].lost).toBeGreaterThan(0);
  await expect.poll(samples).toBeGreaterThan((await samples()) + 1000);
  await engine.call("live.stop", undefined);

  const { run, rows } = stored(engine.session.project.path, "Run 1");
  const [gap, ...others] = run.marks;
  expect([run.status, run.rejected, gap.unknownLength, others]).toEqual(["complete", 0, true, []]);
  const sent = (first: number, length: number) =>
    Array.from({ length }, (_, i) => [0, 1000, 2000].map((offset) => offset + ((first + i) ** 2 % 997)));
  const newtons = rows.map((row) => row.map(Math.round));
  const first = sent(0, 999).findIndex(([x], i, all) => x === newtons[0][0] && all[i + 1][0] === newtons[1][0]);
  expect(newtons.slice(0, gap.from)).toEqual(sent(first, gap.from));
  expect(newtons.slice(gap.to)).toEqual(sent(0, rows.length - gap.to));
});
