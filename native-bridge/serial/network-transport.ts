import { once } from "node:events";
import { type IncomingMessage, request } from "node:http";
import { connect } from "node:net";
import { InputError } from "../../calibration/input-error.js";
import { ADDRESS_FAULT, parseAddress, parseStreamAddress, STREAM_ADDRESS_FAULT } from "./address.js";
import type { Connection, Transport, TransportListener } from "./transport.js";

const PATIENCE_MS = 3000;
const LAST_WRITE_MS = 200;
const LONGEST_ANSWER = 1 << 20;
const READ_BYTES = 262_144;
/** A device that has taken a call may be slow to carry it out, and no manual says how slow. */
const ANSWER_MS = 30_000;

const CAUSES: Partial<Record<string, string>> = {
  ECONNREFUSED: "it refuses the connection",
  ECONNRESET: "it hung up",
  EHOSTUNREACH: "nothing has that address",
  ENETUNREACH: "no network leads there",
};

const CHECK_NETWORK = "Check the address, the cable, and that this computer is on the same subnet.";

function explain(address: string, { code, name, message }: NodeJS.ErrnoException, advice = CHECK_NETWORK): Error {
  if (code === "ENOTFOUND" || code === "EAI_AGAIN") {
    return new InputError(`The name ${address} is not known on this network. Check it, or give the IP address.`);
  }
  const cause =
    name === "AbortError" ? `no answer in ${PATIENCE_MS / 1000} s` : (CAUSES[code ?? ""] ?? code ?? message);
  return new InputError(`${address} cannot be reached (${cause}). ${advice}`);
}

async function openStream(target: { host: string; port: number }, listener: TransportListener): Promise<Connection> {
  let closing = false;
  const buffer = Buffer.alloc(READ_BYTES);
  const callback = (count: number): boolean => {
    const held = closing ? undefined : listener.data(buffer.subarray(0, count));
    if (held instanceof Promise) void held.then(() => socket.resume());
    return !(held instanceof Promise);
  };
  const socket = connect({ ...target, noDelay: true, onread: { buffer, callback } });
  try {
    await once(socket, "connect", { signal: AbortSignal.timeout(PATIENCE_MS) });
  } catch (error) {
    socket.destroy();
    throw error;
  }
  let reason = "the device closed the connection";
  socket.on("error", (error) => (reason = error.message)).on("close", () => closing || listener.lost(reason));
  return {
    write: (bytes) => void socket.write(bytes),
    async close() {
      closing = true;
      // Closing with bytes unread resets the connection, and the far end may then never see a last command.
      if (socket.bytesWritten > 0 && !socket.destroyed) {
        await once(socket.resume().end(), "close", { signal: AbortSignal.timeout(LAST_WRITE_MS) }).catch(
          () => undefined,
        );
      }
      socket.destroy();
    },
  };
}

/** A stream at `host:port` that stands in for a serial port, and has no baud rate. */
export function streamTransport(address: string): Transport {
  return {
    name: address,
    async open(_baudRate, listener) {
      const target = parseStreamAddress(address);
      if (!target) throw new InputError(`“${address}” is no whole address: ${STREAM_ADDRESS_FAULT}.`);
      return openStream(target, listener).catch((error: NodeJS.ErrnoException) => {
        const refused = error.code === "ECONNREFUSED";
        throw explain(
          address,
          error,
          refused ? "Start the program that serves the lines, and check the TCP port." : undefined,
        );
      });
    },
  };
}

/** The device at the address that the user gave, and no other: there is no proxy, and no redirection is followed. */
export function networkTransport(address: string): Transport {
  const target = (): { host: string; port: number } => {
    const parsed = parseAddress(address);
    if (!parsed) throw new InputError(`“${address}” is no network address: ${ADDRESS_FAULT}.`);
    return parsed;
  };
  return {
    name: address,
    async post(path, body) {
      const headers = { "Content-Type": "application/json", "Content-Length": Buffer.byteLength(body) };
      // A connection of its own, because one that the device has just closed would fail the call.
      const options = { ...target(), path, headers, method: "POST", agent: false };
      const waiting = new AbortController();
      let [isConnected, timer] = [false, setTimeout(() => waiting.abort(), PATIENCE_MS)];
      const connected = (): void => {
        clearTimeout(timer);
        [isConnected, timer] = [true, setTimeout(() => waiting.abort(), ANSWER_MS)];
      };
      try {
        const response = await new Promise<IncomingMessage>((resolve, reject) => {
          request({ ...options, signal: waiting.signal }, resolve)
            .on("socket", (socket) => socket.once("connect", connected))
            .on("error", reject)
            .end(body);
        });
        let answer = "";
        for await (const text of response.setEncoding("utf8")) if ((answer += text).length > LONGEST_ANSWER) break;
        return answer;
      } catch (error) {
        if (!isConnected || !waiting.signal.aborted) throw explain(address, error as Error);
        throw new InputError(
          `${address} took the call ${path}, but gave no answer in ${ANSWER_MS / 1000} s. Restart the device.`,
        );
      } finally {
        clearTimeout(timer);
      }
    },
    async open(port, listener) {
      return openStream({ host: target().host, port }, listener).catch((error: Error) => {
        throw explain(`Port ${port} of ${address}`, error);
      });
    },
  };
}
