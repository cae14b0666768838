import { once } from "node:events";
import { createServer as createHttpServer, type IncomingMessage, type ServerResponse } from "node:http";
import { type AddressInfo, createServer, type Server, type Socket } from "node:net";
import { text } from "node:stream/consumers";
import type { DeviceSimulator } from "./device-simulator.js";

const TICK_MS = 2;
/** Stands for the device's own buffer, whose true size is not documented. */
const BUFFER_BYTES = 1 << 20;
const LOOPBACK = "127.0.0.1";

async function listen(server: Server): Promise<number> {
  await once(server.listen(0, LOOPBACK), "listening");
  return (server.address() as AddressInfo).port;
}

/** Puts a network device's simulator on free loopback ports. Like a real device, it does not wait for a slow reader. */
export async function serveNetwork(
  device: DeviceSimulator,
): Promise<{ path: string; close(): void; dropStream(): void }> {
  let reader: Socket | undefined;
  const stream = createServer({ noDelay: true }, (socket) => {
    reader?.destroy();
    reader = socket;
    device.setConnected?.(true);
    socket.resume().on("error", () => undefined);
    socket.on("close", () => {
      if (reader !== socket) return;
      reader = undefined;
      device.setConnected?.(false);
    });
  });
  const streamPort = await listen(stream);
  const answer = async (request: IncomingMessage, response: ServerResponse): Promise<void> => {
    const body = await text(request).catch(() => "");
    if (request.method !== "POST" || !request.headers["content-length"]) return void response.writeHead(400).end();
    // A connection to the stream that was made before this call must be seen before it.
    await new Promise(setImmediate);
    // With no length given, the answer goes in chunks.
    response
      .writeHead(200, { "Content-Type": "application/json" })
      .end(device.post?.(request.url ?? "", body, streamPort));
  };
  const calls = createHttpServer((request, response) => void answer(request, response).catch(() => response.destroy()));
  const path = `${LOOPBACK}:${await listen(calls)}`;
  const timer = setInterval(() => {
    if (reader && reader.writableLength > BUFFER_BYTES) device.overflow?.();
    const bytes = device.advance(performance.now() / 1000);
    if (bytes.length > 0) reader?.write(bytes);
  }, TICK_MS);
  return {
    path,
    dropStream: () => reader?.destroy(),
    close() {
      clearInterval(timer);
      reader?.destroy();
      stream.close();
      calls.close().closeAllConnections();
    },
  };
}
