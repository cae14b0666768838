import { answerCalls } from "../threads/answer-calls.js";
import type { OpenOptions } from "./project-format.js";
import { ProjectWriter } from "./project-writer.js";

let writer: ProjectWriter | undefined;

answerCalls((method, parameters) => {
  if (method === "open") {
    writer = new ProjectWriter(...(parameters as [string, OpenOptions]));
    return undefined;
  }
  return (writer as unknown as Record<string, (...all: unknown[]) => unknown>)[method](...parameters);
});
