import { type ChildProcess, execFile, execFileSync, spawn, type SpawnOptions, spawnSync } from "node:child_process";
import { chownSync, mkdirSync, mkdtempSync } from "node:fs";
import { rm } from "node:fs/promises";
import { join } from "node:path";
import { setTimeout as delay } from "node:timers/promises";
import { promisify } from "node:util";

/** Chromium's sandbox refuses root, and users are not root. So root runs the app as `nobody`. */
export const USER = process.getuid?.() === 0 ? { uid: 65534, gid: 65534 } : undefined;

export function giveToUser(path: string): string {
  if (USER) chownSync(path, USER.uid, USER.gid);
  return path;
}

/**
 * Puts a started program ahead of whatever else this machine is doing, where root may. Linux shares the cores between
 * sessions first, and then between the threads of each.
 */
export function putAhead(pid: number): void {
  if (!USER) return;
  spawnSync("sh", ["-c", `echo -10 > /proc/${pid}/autogroup; renice -n -10 -g ${pid}`]);
}

/** What root has copied may be closed to others. */
export function openToAll(folder: string): void {
  execFileSync("chmod", ["-R", "go+rX", folder]);
}

/** Looks until `look` gives something and does not throw. */
export async function until<Value>(what: string, look: () => Value): Promise<NonNullable<Awaited<Value>>> {
  let cause: unknown;
  for (const end = performance.now() + 60_000; performance.now() < end; await delay(25)) {
    try {
      const value = await look();
      if (value) return value;
    } catch (error) {
      cause = error;
    }
  }
  throw new Error(`Waited in vain for ${what}`, { cause });
}

/** An ordinary user's desktop: a screen with a window manager, a keyboard, a mouse, a clipboard and a home folder. */
export class Desk {
  readonly home = giveToUser(mkdtempSync("/tmp/millforce desk "));
  readonly env: NodeJS.ProcessEnv = {
    PATH: "/usr/bin:/bin",
    HOME: this.home,
    TMPDIR: this.folder("tmp"),
    LANG: "C.UTF-8",
    // There is no session bus, and nothing should look for one.
    DBUS_SESSION_BUS_ADDRESS: "disabled:",
    GSETTINGS_BACKEND: "memory",
    NO_AT_BRIDGE: "1",
  };
  /** Holds the settings, the log and the default project. */
  readonly data = join(this.home, ".local/share/millforce");
  readonly #started: ChildProcess[] = [];

  static async open(): Promise<Desk> {
    const desk = new Desk();
    try {
      const screen = desk.start("Xvfb", ["-displayfd", "1", "-screen", "0", "1366x768x24", "-noreset"], {
        uid: undefined,
        gid: undefined,
      });
      desk.env.DISPLAY = `:${(await screen.printed(/\d+(?=\n)/))[0]}`;
      desk.start("openbox", ["--sm-disable"]);
      await until("the window manager", () => desk.run("xdotool", "get_num_desktops"));
      return desk;
    } catch (cause) {
      await desk.close();
      throw new Error("No virtual desktop starts. .ci/run installs what it needs on Debian.", { cause });
    }
  }

  /** A new folder of the user's. */
  folder(name: string): string {
    mkdirSync(join(this.home, name));
    return giveToUser(join(this.home, name));
  }

  /** Starts a program as a terminal does: as the user, and in a process group of its own. */
  start(command: string, parameters: string[], { env, ...options }: SpawnOptions = {}) {
    const all = { cwd: this.home, ...USER, ...options, env: { ...this.env, ...env } };
    const child = spawn(command, parameters, { ...all, detached: true, stdio: ["ignore", "pipe", "pipe"] });
    this.#started.push(child);
    let output = "";
    for (const stream of [child.stdout, child.stderr])
      stream.setEncoding("utf8").on("data", (text) => (output += text));
    child.on("error", (error) => (output += error.message));
    return {
      pid: child.pid!,
      output: () => output,
      ended: new Promise<number | string | null>((end) => child.on("exit", (code, signal) => end(code ?? signal))),
      printed: (pattern: RegExp) =>
        until(`${command} to print ${pattern}`, () => pattern.exec(output) ?? Promise.reject(new Error(output))),
    };
  }

  async run(command: string, ...parameters: string[]): Promise<string> {
    const options = { env: this.env, cwd: this.home, ...USER, timeout: 60_000, maxBuffer: 2 ** 26 };
    return (await promisify(execFile)(command, parameters, options)).stdout;
  }

  /** The visible windows whose title matches. */
  async windows(title: string): Promise<string[]> {
    const found = await this.run("xdotool", "search", "--onlyvisible", "--name", title).catch(() => "");
    return found.split("\n").filter(Boolean);
  }

  /** Waits for the window, and gives it the keyboard. */
  focus(title: string): Promise<string> {
    return until(`a window titled ${title}`, async () => {
      const [id] = await this.windows(title);
      if (!id) return undefined;
      await this.run("xdotool", "windowactivate", id);
      return (await this.run("xdotool", "getwindowfocus")).trim() === id ? id : undefined;
    });
  }

  async keys(...names: string[]): Promise<void> {
    await this.run("xdotool", "key", "--delay", "60", ...names);
  }

  /** Answers the system's dialog for opening or saving a file. */
  async chooseFile(title: string, path: string): Promise<void> {
    await this.focus(title);
    await this.keys("ctrl+l", "ctrl+a");
    // Pasted, because the dialog completes what is typed, and that races with the typing.
    await this.setClipboard(path);
    await this.keys("ctrl+v");
    await until(`the dialog ${title} to close`, async () => {
      await delay(500);
      const [id] = await this.windows(title);
      if (id) await this.keys(/open/i.test(title) ? "alt+o" : "alt+s");
      return !id;
    });
  }

  async setClipboard(text: string): Promise<void> {
    this.start("sh", ["-c", 'printf %s "$0" | xclip -quiet -selection clipboard', text]);
    await until("the clipboard", async () => (await this.clipboard()) === text);
  }

  clipboard(form = "UTF8_STRING"): Promise<string> {
    return this.run("xclip", "-out", "-selection", "clipboard", "-target", form);
  }

  /** Ends what was started here. Any other program on the screen ends with the screen. */
  async close(): Promise<void> {
    for (const child of this.#started.toReversed()) {
      // The screen must remove its own socket, and misses a signal that comes just as it falls asleep.
      const signal = child.spawnfile === "Xvfb" ? "SIGTERM" : "SIGKILL";
      const hasEnded = () => child.pid === undefined || child.exitCode !== null || child.signalCode !== null;
      await until(`${child.spawnfile} to end`, () => hasEnded() || void process.kill(-child.pid!, signal));
    }
    // A program that has lost its screen may still be writing.
    await until("the home folder to go", () => rm(this.home, { recursive: true, force: true }).then(() => true));
  }
}
