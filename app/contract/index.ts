// The one declaration of all that passes between the engine and the screens. The compiler checks both sides against it.
import type { z } from "zod";
import type { OutputOf, Progress } from "./call.js";
import { dynamicsCalls } from "./dynamics.js";
import { exportCalls } from "./export.js";
import { importCalls } from "./import.js";
import { liveCalls, type LiveEvents } from "./live.js";
import { partCalls } from "./part.js";
import { predictCalls } from "./predict.js";
import { type ProjectEvents, runCalls, sessionCalls } from "./project.js";
import { reviewCalls } from "./review.js";
import { studyCalls } from "./studies.js";
import { validationCalls } from "./validation.js";

export const calls = {
  ...sessionCalls,
  ...runCalls,
  ...liveCalls,
  ...importCalls,
  ...exportCalls,
  ...reviewCalls,
  ...studyCalls,
  ...validationCalls,
  ...predictCalls,
  ...dynamicsCalls,
  ...partCalls,
};

export type CallName = keyof typeof calls;
export type CallInput<Name extends CallName> = z.input<(typeof calls)[Name]["input"]>;
export type CallOutput<Name extends CallName> = OutputOf<(typeof calls)[Name]>;

export type Events = ProjectEvents & LiveEvents & { "call.progress": Progress & { call: string } };
export type EventMessage = { [Name in keyof Events]: { name: Name; payload: Events[Name] } }[keyof Events];
