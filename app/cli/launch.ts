import { spawn } from "node:child_process";
import { once } from "node:events";
import { createRequire } from "node:module";
import { resolve } from "node:path";
import open from "open";
import { builtPath } from "../../native-bridge/threads/built-path.js";
import { HANDED_ON, WINDOW_IS_OPEN } from "../contract/terminal.js";
import { printResult } from "./output.js";
import { untilStopped } from "./signals.js";

export interface ServeOptions {
  project?: string;
  listen: number;
  open: boolean;
  json?: boolean;
}

export function hasDisplay(platform: NodeJS.Platform, environment: NodeJS.ProcessEnv): boolean {
  return platform !== "linux" || Boolean(environment.DISPLAY || environment.WAYLAND_DISPLAY);
}

/** Serves until Ctrl-C, which ends a recording as complete. */
export async function serve(options: ServeOptions): Promise<void> {
  // Not at the top: the desktop window has an engine of its own, and would wait for this one to load.
  const { startApp } = await import("../server/server.js");
  const app = await startApp({ projectPath: options.project, port: options.listen });
  const stopped = untilStopped();
  printResult(options.json, { url: app.url }, () => app.url);
  if (app.engine.notice) process.stderr.write(`${app.engine.notice}\n`);
  process.stderr.write(`Serving ${app.engine.session.project.path} at the address above. Ctrl-C stops.\n`);
  if (options.open && hasDisplay(process.platform, process.env)) {
    await open(app.url).catch(() => process.stderr.write("No browser could be started. Open the address in one.\n"));
  }
  await stopped;
  await app.close();
}

/** A project is named only if the user named it: a window that is open already would switch to it. */
export function electronArguments(project: string | undefined): string[] {
  return [builtPath("main/index.js"), ...(project === undefined ? [] : [`--project=${resolve(project)}`])];
}

/** Electron's download heeds a proxy only when it is told to, and knows nothing of npm's. */
export function proxySettings(environment: NodeJS.ProcessEnv): NodeJS.ProcessEnv {
  const names = [
    "https_proxy",
    "HTTPS_PROXY",
    "npm_config_https_proxy",
    "http_proxy",
    "HTTP_PROXY",
    "npm_config_proxy",
  ];
  const proxy = names.map((name) => environment[name]).find(Boolean);
  return proxy ? { ELECTRON_GET_USE_PROXY: "true", HTTPS_PROXY: proxy } : {};
}

/** Outside Electron, its package gives the binary's path, and downloads the binary the first time. */
function electronBinary(): string | undefined {
  Object.assign(process.env, proxySettings(process.env));
  try {
    return createRequire(import.meta.url)("electron") as string;
  } catch {
    return undefined;
  }
}

/** False if Electron is not installed, cannot fetch its binary, or fails before its window is up. */
async function runElectron(project: string | undefined): Promise<boolean> {
  const binary = electronBinary();
  if (!binary) return false;
  // An editor that is itself built on Electron may have set this for its terminal.
  const { ELECTRON_RUN_AS_NODE, ...env } = process.env;
  // Apart from the terminal, whose Ctrl-C would kill it on Windows, and whose closing would end a recording.
  const child = spawn(binary, electronArguments(project), {
    env: { ...env, ELECTRON_NO_ATTACH_CONSOLE: "true" },
    detached: true,
    stdio: ["ignore", "pipe", "inherit", "ipc"],
  });
  const seen = { window: false, signal: false };
  child.stdout?.on("data", (text: Buffer) => (seen.window ||= text.includes(WINDOW_IS_OPEN)));
  const handOn = (signal: NodeJS.Signals): void => {
    seen.signal = true;
    if (seen.window) child.send(signal, () => undefined);
    else child.kill("SIGKILL");
  };
  for (const signal of HANDED_ON) process.on(signal, handOn);
  const [code] = (await once(child, "exit").catch(() => [null])) as [number | null];
  for (const signal of HANDED_ON) process.off(signal, handOn);
  // A program that the window opened may hold the other end.
  child.stdout?.destroy();
  if (seen.window && code !== 0) process.exitCode = 1;
  return seen.window || seen.signal || code === 0;
}

/** The desktop app where it can run, otherwise the browser. */
export async function openApp(project?: string): Promise<void> {
  if (hasDisplay(process.platform, process.env)) {
    if (await runElectron(project)) return;
    process.stderr.write("The desktop window is not available here, so millforce opens in the browser.\n");
  }
  await serve({ project, listen: 0, open: true });
}
