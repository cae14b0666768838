import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { createServer, type Server, STATUS_CODES } from "node:http";
import type { AddressInfo } from "node:net";
import { WebSocketServer } from "ws";
import { toWire } from "../contract/wire.js";
import { Engine, type EngineOptions } from "../engine/engine.js";
import { HttpError, ownUrl, requireToken } from "./guards.js";
import { handleRequest } from "./routes.js";

/** Bytes waiting for a window, beyond which it misses droppable events, and beyond which it must reconnect. */
const BEHIND = 64 * 2 ** 10;
const HOPELESS = 16 * 2 ** 20;

export interface RunningApp {
  engine: Engine;
  /** Includes the access token. */
  url: string;
  close(): Promise<void>;
}

/** Events flow one way, to the window. */
function serveEvents(server: Server, engine: Engine, token: string): WebSocketServer {
  const sockets = new WebSocketServer({ noServer: true, maxPayload: 1024 });
  server.on("upgrade", (request, socket, head) => {
    socket.on("error", () => socket.destroy());
    try {
      const url = ownUrl(request);
      requireToken(request, url, token);
      if (url.pathname !== "/events") throw new HttpError(404, "Not found.");
      sockets.handleUpgrade(request, socket, head, (client) => client.on("error", () => client.terminate()));
    } catch (error) {
      const status = error instanceof HttpError ? error.status : 400;
      socket.end(`HTTP/1.1 ${status} ${STATUS_CODES[status]}\r\nConnection: close\r\n\r\n`, () => socket.destroy());
    }
  });
  engine.listen((event, droppable) => {
    let message: string | undefined;
    for (const client of sockets.clients) {
      if (client.bufferedAmount > HOPELESS) client.terminate();
      else if (!droppable || client.bufferedAmount < BEHIND) client.send((message ??= toWire(event)));
    }
  });
  return sockets;
}

/** Starts the engine and serves it on loopback. Port 0 picks a free one. */
export async function startApp(options: EngineOptions & { port?: number } = {}): Promise<RunningApp> {
  const { port = 0 } = options;
  const engine = await Engine.start(options);
  const token = randomBytes(24).toString("base64url");
  // No time limit on a request: an upload may be gigabytes.
  const server = createServer({ requestTimeout: 0 }, (request, response) => {
    void handleRequest(engine, token, request, response);
  });
  const sockets = serveEvents(server, engine, token);
  try {
    await once(server.listen(port, "127.0.0.1"), "listening");
  } catch (cause) {
    await engine.close();
    const reason = (cause as NodeJS.ErrnoException).code === "EADDRINUSE" ? "is in use" : "cannot be used";
    throw new Error(`Port ${port} ${reason}. Choose another with --listen, or 0 for any free one.`, { cause });
  }
  let closing: Promise<void> | undefined;
  return {
    engine,
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/?token=${token}`,
    close() {
      for (const client of sockets.clients) client.terminate();
      server.close();
      server.closeAllConnections();
      return (closing ??= engine.close());
    },
  };
}
