import { setTimeout as delay } from "node:timers/promises";
import { SerialPort } from "serialport";
import { InputError } from "../../calibration/input-error.js";
import type { Transport } from "./transport.js";

/** A port that has gone never finishes a write. */
const LAST_WRITE_MS = 200;

export function explainOpenFailure(path: string, message: string): InputError {
  if (/no such (file|device)|file not found/i.test(message)) {
    return new InputError(`There is no port ${path}. Plug the device in, and look for its name in the list of ports.`);
  }
  if (/cannot lock|busy|access denied/i.test(message)) {
    return new InputError(`The port ${path} is busy. Close the other program that has it open.`);
  }
  if (/permission denied/i.test(message)) {
    return new InputError(
      `You have no permission to open the port ${path}. Join its group (usually: sudo usermod -aG dialout $USER), then log in again.`,
    );
  }
  if (/inappropriate ioctl|is a directory/i.test(message)) {
    return new InputError(`${path} is not a serial port. Choose one from the list of ports.`);
  }
  return new InputError(`The port ${path} cannot be opened (${message}). Check its name and the baud rate.`);
}

/** A real serial port, 8N1 with no flow control. serialport can only read on the main thread. */
export function serialTransport(path: string): Transport {
  return {
    name: path,
    async open(baudRate, listener) {
      if (!path) throw new InputError("No port is chosen. Choose one from the list of ports.");
      const port = new SerialPort({ path, baudRate, autoOpen: false });
      await new Promise<void>((resolve, reject) => {
        port.open((error) => (error ? reject(explainOpenFailure(path, error.message)) : resolve()));
      });
      let closing = false;
      let written: Promise<unknown> = Promise.resolve();
      const lose = (error?: Error | null): void => {
        if (!closing) listener.lost(error?.message ?? "the port closed");
      };
      port.on("data", listener.data).on("close", lose).on("error", lose);
      return {
        write(bytes) {
          if (port.isOpen) written = new Promise((resolve) => port.write(bytes, resolve));
        },
        async close() {
          closing = true;
          port.off("data", listener.data);
          await Promise.race([written, delay(LAST_WRITE_MS, undefined, { ref: false })]);
          await new Promise((resolve) => port.close(resolve));
        },
      };
    },
  };
}
