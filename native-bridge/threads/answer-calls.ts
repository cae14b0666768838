import { parentPort } from "node:worker_threads";

export interface CallMessage {
  id: number;
  method: string;
  parameters: unknown[];
}

export type AnswerMessage = { id: number } & (
  { result: unknown } | { notice: unknown } | { error: { name: string; message: string; stack?: string } }
);

/** The worker's side of `Thread`. `notify` reaches the caller while the call is still running. */
export function answerCalls(
  answer: (method: string, parameters: unknown[], notify: (notice: unknown) => void) => unknown,
): void {
  const post = (message: AnswerMessage): void => parentPort?.postMessage(message);
  parentPort?.on("message", async ({ id, method, parameters }: CallMessage) => {
    try {
      post({ id, result: await answer(method, parameters, (notice) => post({ id, notice })) });
    } catch (error) {
      const { name, message, stack } = error instanceof Error ? error : new Error(String(error));
      post({ id, error: { name, message, stack } });
    }
  });
}
