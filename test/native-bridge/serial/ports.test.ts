import { mkdirSync, realpathSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it, onTestFinished } from "vitest";
import { InputError } from "../../../calibration/input-error.js";
import { identifyPort, scanDeviceFolder } from "../../../native-bridge/devices/list-ports.js";
import { openPseudoTerminal } from "../../../native-bridge/serial/pseudo-terminal.js";
import { explainOpenFailure, serialTransport } from "../../../native-bridge/serial/serial-transport.js";
import { scratchFolder } from "../../support/scratch.js";

const open = (path: string) => serialTransport(path).open(115200, { data() {}, lost() {} });

describe("opening a port", () => {
  it("names a port that is missing, and a file that is no port", async () => {
    const path = join(scratchFolder(), "ttyUSB9");
    await expect(open(path)).rejects.toThrow(`There is no port ${path}`);
    writeFileSync(path, "");
    await expect(open(path)).rejects.toThrow(/is not a serial port/);
    await expect(open("")).rejects.toThrow(InputError);
  });

  it("says that a port is busy while another has it, and opens it afterwards", async () => {
    const terminal = await openPseudoTerminal();
    onTestFinished(terminal.close);
    const first = await open(terminal.path);
    await expect(open(terminal.path)).rejects.toThrow(/is busy. Close the other program/);
    await first.close();
    await (await open(terminal.path)).close();
  });

  it.each([
    ["Error: Permission denied, cannot open /dev/ttyUSB0", /dialout/],
    ["Opening COM3: Access denied", /busy/],
    ["Opening COM3: File not found", /There is no port/],
  ])("turns “%s” into its cure", (message, cure) => expect(explainOpenFailure("P", message).message).toMatch(cure));
});

describe("listing ports", () => {
  it("finds USB ports and their names in the device folder", async () => {
    const folder = realpathSync(scratchFolder());
    for (const name of ["ttyACM0", "ttyUSB1", "tty3", "null"]) writeFileSync(join(folder, name), "");
    mkdirSync(join(folder, "serial/by-id"), { recursive: true });
    symlinkSync("../../ttyUSB1", join(folder, "serial/by-id/usb-FTDI"));
    expect((await scanDeviceFolder(folder)).map(identifyPort)).toEqual([
      { path: join(folder, "ttyACM0") },
      { path: join(folder, "ttyUSB1"), label: "usb-FTDI" },
    ]);
  });

  it("knows a DATAQ unit by its USB identity", () => {
    expect(identifyPort({ path: "COM4", vendorId: "0683", productId: "2107" }).driver).toBe("di-2108");
  });
});
