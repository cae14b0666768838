import { closeSync, readSync, writeSync } from "node:fs";
import { createRequire } from "node:module";
import { InputError } from "../../calibration/input-error.js";
import { serialTransport } from "./serial-transport.js";

interface NativePty {
  open(columns: number, rows: number): { master: number; slave: number; pty: string };
}

/** The device's end of a pseudo-terminal. Nothing here ever blocks. */
export interface PseudoTerminal {
  /** The port for a program to open. */
  path: string;
  /** The file descriptor of this end. */
  descriptor: number;
  /** Returns how many of the bytes found room. */
  write(bytes: Uint8Array): number;
  /** What the program has sent; undefined while no program has the port open. */
  read(): Buffer | undefined;
  /** To the program, this is a pulled cable. */
  close(): void;
}

export async function openPseudoTerminal(): Promise<PseudoTerminal> {
  if (process.platform === "win32") {
    throw new InputError("Windows has no pseudo-terminals. Choose the simulated rig in the app instead.");
  }
  // The package's own wrapper reads both ends and blocks on a write, so only its native part is of use.
  const native: NativePty = createRequire(import.meta.url)("@lydell/node-pty/requireBinary.js").requireBinary(
    "pty.node",
  );
  const { master, slave, pty: path } = native.open(80, 24);
  // Opening it once as a serial port makes it raw: no echo, and no translation of line ends.
  await (await serialTransport(path).open(115200, { data() {}, lost() {} })).close();
  closeSync(slave);

  const received = Buffer.alloc(4096);
  let open = true;
  return {
    path,
    descriptor: master,
    write(bytes) {
      try {
        return open ? writeSync(master, bytes) : 0;
      } catch {
        return 0;
      }
    },
    read() {
      try {
        const count = open ? readSync(master, received) : 0;
        return count > 0 ? Buffer.from(received.subarray(0, count)) : undefined;
      } catch (error) {
        return (error as NodeJS.ErrnoException).code === "EAGAIN" ? Buffer.alloc(0) : undefined;
      }
    },
    close() {
      if (open) closeSync(master);
      open = false;
    },
  };
}
