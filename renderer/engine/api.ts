import type { Download, Progress } from "../../app/contract/call.js";
import type { CallInput, CallName, CallOutput, EventMessage, Events } from "../../app/contract/index.js";
import { fromWire, toWire } from "../../app/contract/wire.js";
import { InputError } from "../../calibration/input-error.js";

/** The page's address travels with all that is copied from it, so the token moves to the tab's own storage. */
function takeToken(): string {
  const given = new URLSearchParams(location.search).get("token");
  try {
    if (given === null) return sessionStorage.getItem("token") ?? "";
    sessionStorage.setItem("token", given);
    history.replaceState(null, "", location.pathname + location.hash);
  } catch {
    // A browser that allows no storage needs it in the address, to reload.
  }
  return given ?? "";
}

const token = takeToken();
const listeners = new Set<(event: EventMessage) => void>();

export interface CallControl {
  /** Aborting cancels the work in the engine too. */
  signal?: AbortSignal;
  onProgress?(progress: Progress): void;
}

/** Returns the function that stops listening, as `useEffect` wants it. */
export function onEvent<Name extends keyof Events>(name: Name, handle: (payload: Events[Name]) => void): () => void {
  const listener = (event: EventMessage): void => {
    if (event.name === name) handle(event.payload as Events[Name]);
  };
  listeners.add(listener);
  return () => listeners.delete(listener);
}

/** Keeps the event socket open for as long as the page is. */
export function listenToEngine(onLink: (isUp: boolean) => void): void {
  const socket = new WebSocket(`ws://${location.host}/events?token=${token}`);
  socket.onopen = () => onLink(true);
  socket.onmessage = ({ data }: MessageEvent<string>) => {
    const event = fromWire(data) as EventMessage;
    for (const listener of listeners) listener(event);
  };
  socket.onclose = () => {
    onLink(false);
    setTimeout(() => listenToEngine(onLink), 1000);
  };
}

type Reply = { result?: unknown; error?: string } & Pick<InputError, "wording" | "remedy">;

async function post(path: string, body: BodyInit | undefined, signal?: AbortSignal, call = ""): Promise<unknown> {
  const headers = { Authorization: `Bearer ${token}`, "X-Call": call };
  const response = await fetch(path, { method: "POST", body, headers, signal }).catch((cause: unknown) => {
    throw signal?.aborted ? cause : new Error("millforce does not answer. Start it again.", { cause });
  });
  const { result, error, wording, remedy } = fromWire(await response.text()) as Reply;
  if (error !== undefined) throw new InputError(wording ?? error, { remedy });
  return result;
}

export async function callEngine<Name extends CallName>(
  name: Name,
  input: CallInput<Name>,
  { signal, onProgress }: CallControl = {},
): Promise<CallOutput<Name>> {
  const id = crypto.randomUUID();
  const stop = onEvent("call.progress", ({ call, ...progress }) => call === id && onProgress?.(progress));
  try {
    return (await post(`/api/${name}`, toWire(input), signal, id)) as CallOutput<Name>;
  } finally {
    stop();
  }
}

/** Copies a file to the engine and returns its path there. Files of one `batch` stay beside each other. */
export async function upload(batch: string, relativePath: string, file: Blob, signal?: AbortSignal): Promise<string> {
  return (await post(`/upload/${batch}?name=${encodeURIComponent(relativePath)}`, file, signal)) as string;
}

function clickLink(href: string, download: string): void {
  Object.assign(document.createElement("a"), { href, download }).click();
}

/** Saves a file that the engine has made. */
export function saveDownload({ url, name }: Download): void {
  clickLink(`${url}?token=${token}`, name);
}

/** Saves what the page has made itself. */
export function saveFile(name: string, content: Blob | string): void {
  const url = URL.createObjectURL(new Blob([content], { type: "application/octet-stream" }));
  clickLink(url, name);
  setTimeout(() => URL.revokeObjectURL(url), 60_000);
}
