const LONGEST_REPLY = 262_144;

/** Commands and their replies, on a port where a reply may come behind any amount of other bytes. */
export class Dialogue {
  /** One character for each byte since the last request. */
  private heard = "";
  private waiting?: { check(): void; fail(error: Error): void };
  private failure?: Error;

  /** `hint` says what to check when no reply comes. */
  constructor(
    private readonly write: (bytes: Uint8Array) => void,
    private readonly hint: string,
  ) {}

  hear(bytes: Uint8Array): void {
    this.heard = (this.heard + Buffer.from(bytes).toString("latin1")).slice(-LONGEST_REPLY);
    this.waiting?.check();
  }

  /** Ends the request under way and every later one with this error. */
  abandon(error: Error): void {
    this.failure = error;
    this.waiting?.fail(error);
  }

  /** Sends `request` and waits until `find`, given all the bytes since as Latin-1 text, returns something. */
  ask<Reply>(
    what: string,
    request: Uint8Array,
    find: (heard: string) => Reply | null | undefined,
    seconds: number,
  ): Promise<Reply> {
    if (this.failure) return Promise.reject(this.failure);
    let timer: NodeJS.Timeout;
    return new Promise<Reply>((resolve, reject) => {
      const timeOut = (): void => reject(new Error(`The device did not answer ${what}. ${this.hint}`));
      // After a stall, timers run before the bytes that came meanwhile are read: look once more.
      timer = setTimeout(() => (timer = setTimeout(timeOut, 100)), seconds * 1000);
      this.heard = "";
      this.waiting = {
        check: () => {
          const reply = find(this.heard);
          if (reply !== null && reply !== undefined) resolve(reply);
        },
        fail: reject,
      };
      this.write(request);
    }).finally(() => {
      clearTimeout(timer);
      this.waiting = undefined;
    });
  }
}
