import { parentPort } from "node:worker_threads";
import type { InputError } from "../../calibration/input-error.js";

export interface CallMessage {
  id: number;
  method: string;
  parameters: unknown[];
}

export type AnswerMessage = { id: number } & (
  | { result: unknown }
  | { notice: unknown }
  | { error: { name: string; message: string; stack?: string } & Pick<InputError, "wording" | "remedy"> }
);

/** The worker's side of `Thread`. `notify` reaches the caller while the call is still running. */
export function answerCalls(
  answer: (method: string, parameters: unknown[], notify: (notice: unknown) => void) => unknown,
): void {
  const post = (message: AnswerMessage): void => parentPort?.postMessage(message);
  const reply = async ({ id, method, parameters }: CallMessage): Promise<void> => {
    try {
      post({ id, result: await answer(method, parameters, (notice) => post({ id, notice })) });
    } catch (error) {
      const { name, message, stack, wording, remedy } = (
        error instanceof Error ? error : new Error(String(error))
      ) as InputError;
      post({ id, error: { name, message, stack, wording, remedy } });
    }
  };
  parentPort?.on("message", (call: CallMessage) => void reply(call));
}
