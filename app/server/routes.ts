import { createReadStream } from "node:fs";
import { stat } from "node:fs/promises";
import type { IncomingMessage, ServerResponse } from "node:http";
import { text } from "node:stream/consumers";
import { pipeline } from "node:stream/promises";
import { setImmediate as nextTurn } from "node:timers/promises";
import { InputError } from "../../calibration/input-error.js";
import { builtPath } from "../../native-bridge/threads/built-path.js";
import { type CallName, calls } from "../contract/index.js";
import { fromWire, toWire } from "../contract/wire.js";
import type { Engine } from "../engine/engine.js";
import { HttpError, ownUrl, requireLength, requireToken, SECURITY_HEADERS } from "./guards.js";

const CALL_LIMIT = 8 * 2 ** 20;
const SLICE = 100;
const UPLOAD_LIMIT = 64 * 2 ** 30;

/** Every file that is served. No path is ever built from a request. */
const PAGE_FILES = new Map([
  ["/", ["index.html", "text/html; charset=utf-8"]],
  ["/index.js", ["index.js", "text/javascript; charset=utf-8"]],
  ["/index.css", ["index.css", "text/css; charset=utf-8"]],
  ["/manual.json", ["manual.json", "application/json"]],
  ["/icon.svg", ["icon.svg", "image/svg+xml"]],
]);

function sendJson(response: ServerResponse, status: number, body: unknown): void {
  response.writeHead(status, { "Content-Type": "application/json" }).end(toWire(body));
}

/** A long list is written a few items at a time, and the port is read in between. */
async function sendResult(response: ServerResponse, result: unknown): Promise<void> {
  if (!Array.isArray(result) || result.length <= SLICE) return sendJson(response, 200, { result });
  response.writeHead(200, { "Content-Type": "application/json" });
  for (let from = 0; from < result.length; from += SLICE) {
    response.write((from === 0 ? '{"result":[' : ",") + toWire(result.slice(from, from + SLICE)).slice(1, -1));
    await nextTurn();
  }
  response.end("]}");
}

async function sendFile(response: ServerResponse, path: string, headers: Record<string, string>): Promise<void> {
  response.writeHead(200, { ...headers, "Content-Length": (await stat(path)).size });
  await pipeline(createReadStream(path), response);
}

async function readInput(request: IncomingMessage): Promise<unknown> {
  requireLength(request, CALL_LIMIT);
  const body = await text(request);
  try {
    return body === "" ? undefined : fromWire(body);
  } catch {
    throw new HttpError(400, "The message is not valid JSON.");
  }
}

/** Closing the request cancels the call. */
async function answerCall(
  engine: Engine,
  name: string,
  request: IncomingMessage,
  response: ServerResponse,
): Promise<void> {
  if (!Object.hasOwn(calls, name)) throw new HttpError(404, `There is no call named ${name}.`);
  const cancel = new AbortController();
  response.once("close", () => cancel.abort());
  const input = await readInput(request);
  const call = String(request.headers["x-call"] ?? "");
  try {
    const result = await engine.call(name as CallName, input as never, {
      signal: cancel.signal,
      onProgress: (progress) => engine.emit("call.progress", { call, ...progress }, { droppable: true }),
    });
    await sendResult(response, result);
  } catch (error) {
    // Work is cancelled when its project closes, though the page may still be waiting.
    if (error instanceof Error && error.name === "AbortError") return sendJson(response, 200, { error: error.message });
    if (!(error instanceof InputError)) throw error;
    // A refusal is an ordinary answer. With an error status, the browser would log each mistyped field as a fault.
    sendJson(response, 200, { error: error.message, wording: error.wording, remedy: error.remedy });
  }
}

async function route(engine: Engine, token: string, request: IncomingMessage, response: ServerResponse): Promise<void> {
  const url = ownUrl(request);
  const page = request.method === "GET" && PAGE_FILES.get(url.pathname);
  if (page) return sendFile(response, builtPath(`renderer/${page[0]}`), { "Content-Type": page[1] });

  const [, area, name = ""] = url.pathname.split("/");
  if (["api", "upload", "download"].includes(area)) requireToken(request, url, token);
  if (request.method === "POST" && area === "api") return answerCall(engine, name, request, response);
  if (request.method === "POST" && area === "upload") {
    requireLength(request, UPLOAD_LIMIT);
    const path = await engine.transfers.receive(name, url.searchParams.get("name") ?? "", request);
    return sendJson(response, 200, { result: path });
  }
  if (request.method === "GET" && area === "download") {
    const headers = { "Content-Type": "application/octet-stream", "Content-Disposition": "attachment" };
    if (await engine.transfers.deliver(name, (path) => sendFile(response, path, headers))) return;
  }
  throw new HttpError(404, "Not found.");
}

export async function handleRequest(
  engine: Engine,
  token: string,
  request: IncomingMessage,
  response: ServerResponse,
): Promise<void> {
  for (const [header, value] of Object.entries(SECURITY_HEADERS)) response.setHeader(header, value);
  try {
    await route(engine, token, request, response);
  } catch (error) {
    if (response.headersSent) return void response.destroy();
    const status = error instanceof HttpError ? error.status : error instanceof InputError ? 400 : 500;
    sendJson(response, status, { error: (error as Error).message });
  }
}
