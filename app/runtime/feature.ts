import type { z } from "zod";
import type { Project } from "../../native-bridge/store/project.js";
import type { Call, OutputOf } from "../contract/call.js";
import type { Events } from "../contract/index.js";
import type { Activity } from "../contract/project.js";
import type { JobControl, Jobs } from "./jobs.js";
import type { Transfers } from "./transfers.js";

/** What a part of the product is given while a project is open. */
export interface EngineContext {
  project: Project;
  jobs: Jobs;
  transfers: Transfers;
  /** A `droppable` event is not sent to a window that is behind: a slow display drops pictures, never samples. */
  emit<Name extends keyof Events>(name: Name, payload: Events[Name], options?: { droppable: boolean }): void;
  setActivity(activity: Activity): void;
  log(message: string): void;
  /** Has `finish` end what is being written, before the project closes. */
  onClose(finish: () => Promise<void>): void;
}

type Answer<Output> = [Output] extends [undefined] ? void | Promise<void> : Output | Promise<Output>;

/** Handlers run on the port's thread: anything that may take over a few milliseconds belongs in a job. */
export type Handlers<Calls extends Record<string, Call>> = {
  [Name in keyof Calls]: (input: z.output<Calls[Name]["input"]>, control: JobControl) => Answer<OutputOf<Calls[Name]>>;
};
