import { Worker } from "node:worker_threads";
import { InputError } from "../../calibration/input-error.js";
import type { AnswerMessage, CallMessage } from "./answer-calls.js";
import { builtPath } from "./built-path.js";

interface PendingCall {
  resolve(result: unknown): void;
  reject(error: Error): void;
  onNotice?(notice: unknown): void;
}

/** A worker thread that uses `answerCalls`. It keeps the process alive only while a call is open. */
export class Thread {
  readonly #worker: Worker;
  readonly #pending = new Map<number, PendingCall>();
  #nextId = 0;
  #failure: Error | undefined;

  /** `script` is a path within dist/. */
  constructor(script: string) {
    this.#worker = new Worker(builtPath(script), { execArgv: [] });
    this.#worker.on("message", (message: AnswerMessage) => this.#receive(message));
    this.#worker.on("error", (error) => this.#fail(error));
    this.#worker.on("exit", () => this.#fail(new Error("A background thread has stopped. Start millforce again.")));
    this.#worker.unref();
  }

  get alive(): boolean {
    return this.#failure === undefined;
  }

  call(method: string, parameters: unknown[], onNotice?: (notice: unknown) => void): Promise<unknown> {
    return new Promise((resolve, reject) => {
      if (this.#failure) throw this.#failure;
      const id = this.#nextId++;
      this.#worker.postMessage({ id, method, parameters } satisfies CallMessage);
      this.#pending.set(id, { resolve, reject, onNotice });
      this.#worker.ref();
    });
  }

  async stop(): Promise<void> {
    this.#worker.ref();
    await this.#worker.terminate();
  }

  #receive(message: AnswerMessage): void {
    const call = this.#pending.get(message.id);
    if ("notice" in message) return call?.onNotice?.(message.notice);
    this.#pending.delete(message.id);
    if (this.#pending.size === 0) this.#worker.unref();
    if ("result" in message) return call?.resolve(message.result);
    const { error } = message;
    call?.reject(Object.assign(error.name === "InputError" ? new InputError() : new Error(), error));
  }

  #fail(error: Error): void {
    this.#failure ??= error;
    for (const call of this.#pending.values()) call.reject(this.#failure);
    this.#pending.clear();
  }
}
