import { existsSync } from "node:fs";
import { basename, join } from "node:path";
import { z } from "zod";
import { InputError } from "../../calibration/input-error.js";
import { parseInput } from "../../calibration/parse-input.js";
import { type CallInput, type CallName, type CallOutput, calls, type EventMessage } from "../contract/index.js";
import { type Activity, preferencesSchema, type Session, type sessionCalls } from "../contract/project.js";
import type { EngineContext, Handlers } from "../runtime/feature.js";
import type { JobControl } from "../runtime/jobs.js";
import { LogFile } from "../runtime/log-file.js";
import { SettingsFile } from "../runtime/settings-file.js";
import { takeTurns } from "../../native-bridge/threads/take-turns.js";
import { Transfers } from "../runtime/transfers.js";
import { defaultProjectPath, userFolder } from "../runtime/user-folder.js";
import { VERSION } from "../runtime/version.js";
import { openWorkspace, type Workspace } from "../runtime/workspace.js";
import { allFeatures, type ProjectCalls } from "./features.js";

/** What only the desktop window can do. */
export interface Desktop {
  /** Shows the system's dialog for opening or making a project; undefined if the user cancels. */
  chooseProject(create: boolean): Promise<string | undefined>;
  /** Prints an HTML file to a PDF file. */
  printToPdf(pagePath: string, pdfPath: string): Promise<void>;
}

export interface EngineOptions {
  /** Made if it does not exist. Default: the one that was last in use, or else the one in the user's folder. */
  projectPath?: string;
  /** Holds the settings and the log. Default: the user's folder. */
  home?: string;
  desktop?: Desktop;
}

export type Listener = (event: EventMessage, droppable: boolean) => void;

const settingsSchema = z.object({ ...preferencesSchema.shape, recentProjects: z.array(z.string()) });
type Settings = z.infer<typeof settingsSchema>;

/** The whole product behind its typed API, whoever shows it. */
export class Engine {
  readonly transfers = new Transfers();
  /** Why the project that was last in use is not the one that opened. */
  notice?: string;
  readonly #listeners = new Set<Listener>();
  #workspace!: Workspace<ProjectCalls>;
  #activity: Activity = "idle";
  /** Opening and closing projects take turns. */
  readonly #inTurn = takeTurns();

  private constructor(
    private readonly options: EngineOptions,
    private readonly settings: SettingsFile<Settings>,
    readonly log: LogFile,
  ) {}

  static async start(options: EngineOptions = {}): Promise<Engine> {
    const home = options.home ?? userFolder();
    const defaults: Settings = { theme: "system", lengthUnit: "mm", recentProjects: [] };
    const settings = await SettingsFile.load(join(home, "settings.json"), settingsSchema, defaults);
    const engine = new Engine(options, settings, new LogFile(join(home, "millforce.log")));
    engine.log.write(`millforce ${VERSION} on Node ${process.version}, ${process.platform}`);
    try {
      await (options.projectPath === undefined ? engine.#resume() : engine.#open(options.projectPath, true));
    } catch (error) {
      await engine.transfers.close();
      throw error;
    }
    return engine;
  }

  get session(): Session {
    const { path, readOnly } = this.#workspace.project.read;
    const { recentProjects, ...preferences } = this.settings.value;
    return {
      version: VERSION,
      project: { path, name: basename(path, ".millforce"), readOnly },
      recentProjects: recentProjects.filter((recent) => recent !== path),
      preferences,
      activity: this.#activity,
      nativeDialogs: this.options.desktop !== undefined,
    };
  }

  /** Returns the function that stops listening. */
  listen(listener: Listener): () => void {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }

  readonly emit: EngineContext["emit"] = (name, payload, options) => {
    for (const listener of this.#listeners) listener({ name, payload } as EventMessage, options?.droppable ?? false);
  };

  async call<Name extends CallName>(
    name: Name,
    input: CallInput<Name>,
    control: JobControl = {},
  ): Promise<CallOutput<Name>> {
    const handler = { ...this.#workspace.handlers, ...this.#sessionHandlers }[name] as (
      input: unknown,
      control: JobControl,
    ) => CallOutput<Name> | Promise<CallOutput<Name>>;
    try {
      return await handler(parseInput(calls[name].input, input, "The input"), control);
    } catch (error) {
      const expected = error instanceof InputError || control.signal?.aborted;
      if (!expected) this.log.write(`${name} failed: ${(error as Error).stack}`);
      throw error;
    } finally {
      this.#workspace.announceChanges();
    }
  }

  /** Ends a recording as complete, and waits until everything is on the disk. */
  async close(): Promise<void> {
    await this.#inTurn(() => this.#workspace.close());
    await this.transfers.close();
    this.log.write("Closed");
    await this.log.flushed();
  }

  readonly #sessionHandlers: Handlers<typeof sessionCalls> = {
    "session.get": () => this.session,
    "session.setPreferences": async (preferences) => {
      await this.settings.update(preferences);
      this.emit("session.changed", this.session);
    },
    "session.openProject": ({ path, create }) => this.#switchTo(path, create),
    "session.chooseProject": async ({ create }) => {
      this.#refuseWhileRecording();
      const path = await this.options.desktop?.chooseProject(create);
      if (path !== undefined) await this.#switchTo(path, create);
    },
    "session.printToPdf": (report) => {
      const { desktop } = this.options;
      if (!desktop)
        throw new InputError("Only the desktop window prints. Save the report, and print it from a browser.");
      return this.transfers.convert(report, ".pdf", (page, pdf) => desktop.printToPdf(page, pdf));
    },
  };

  /** A project that has gone is not made afresh: its disk may only be unplugged. */
  async #resume(): Promise<void> {
    const [usual, [last = usual]] = [defaultProjectPath(), this.settings.value.recentProjects];
    try {
      await this.#open(last, last === usual);
    } catch (error) {
      if (last === usual) throw error;
      await this.#open(usual, true);
      this.notice = `The project that was last in use did not open, so the default one is open. ${(error as Error).message}`;
      this.log.write(this.notice);
    }
  }

  #refuseWhileRecording(): void {
    if (this.#activity === "recording") throw new InputError("Stop the recording before changing the project.");
  }

  #switchTo(path: string, create: boolean): Promise<void> {
    return this.#inTurn(async () => {
      this.#refuseWhileRecording();
      const file = create && !path.endsWith(".millforce") ? `${path}.millforce` : path;
      if (create && existsSync(file)) throw new InputError(`${file} already exists. Open it, or choose another name.`);
      const previous = this.#workspace;
      await this.#open(file, create);
      await previous.close();
      this.#activity = "idle";
      this.emit("session.changed", this.session);
    });
  }

  async #open(path: string, create: boolean): Promise<void> {
    this.#workspace = await openWorkspace(path, create, allFeatures, {
      transfers: this.transfers,
      emit: this.emit,
      log: (message) => this.log.write(message),
      setActivity: (activity) => {
        if (activity === this.#activity) return;
        this.#activity = activity;
        this.log.write(`Rig: ${activity}`);
        this.emit("session.changed", this.session);
      },
    });
    const opened = this.#workspace.project.read.path;
    this.log.write(`Opened ${opened}`);
    const recentProjects = [...new Set([opened, ...this.settings.value.recentProjects])].slice(0, 9);
    await this.settings.update({ recentProjects });
  }
}
