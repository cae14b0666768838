import { EventEmitter } from "node:events";
import { setTimeout as delay } from "node:timers/promises";
import { type Warning, warning } from "../../../calibration/warnings.js";
import type { Connection, Transport } from "../../serial/transport.js";
import { Dialogue } from "../dialogue.js";
import { LINE_ENDS } from "../settings.js";
import type { AmplifierSettings } from "./settings.js";
import { printable } from "../text/line-reader.js";

const POLL_MS = 200;
const REOPEN_MS = 1000;
/** Seconds. */
const PATIENCE = 1;
const DIGITS = { decimal: /^\d+$/, hexadecimal: /^[\da-f]+$/i, binary: /^[01]+$/ };
const RADIX = { decimal: 10, hexadecimal: 16, binary: 2 };

/** Whether a reply to the overload query says overload, with or without the query's code in front of it. */
export function readOverload(reply: string, settings: AmplifierSettings): boolean {
  const { overloadQuery, overloadBit, statusFormat } = settings;
  const word = (reply.startsWith(overloadQuery) ? reply.slice(overloadQuery.length) : reply).trim();
  if (DIGITS[statusFormat].test(word)) return ((parseInt(word, RADIX[statusFormat]) >> overloadBit) & 1) === 1;
  throw new Error(
    `The amplifier answered “${printable(reply, 40)}”, which is no ${statusFormat} status word. Check the status format.`,
  );
}

/** Reset, operate and overload of a charge amplifier. Its troubles are warnings: they never stop a recording. */
export class AmplifierControl extends EventEmitter<{ overload: [active: boolean]; warning: [Warning] }> {
  private connection?: Connection;
  private dialogue?: Dialogue;
  private timer?: NodeJS.Timeout;
  private closed = true;
  private overloaded = false;
  private troubled = false;

  constructor(
    private readonly settings: AmplifierSettings,
    private readonly transport: Transport,
  ) {
    super();
  }

  async open(): Promise<void> {
    this.closed = false;
    await this.connect();
    await this.poll();
  }

  async reset(): Promise<void> {
    this.send(this.settings.reset);
  }

  async operate(): Promise<void> {
    this.send(this.settings.operate);
  }

  /** Makes the present load the zero, and clears the drift. */
  async zero(): Promise<void> {
    await this.reset();
    await delay(this.settings.resetTime * 1000);
    await this.operate();
  }

  /** Leaves the amplifier in the state that it is in. */
  async close(): Promise<void> {
    this.closed = true;
    clearTimeout(this.timer);
    await this.disconnect("it was closed");
  }

  private async connect(): Promise<void> {
    const dialogue = new Dialogue((bytes) => this.connection?.write(bytes), "Check its port, baud rate and commands.");
    this.connection = await this.transport.open(this.settings.baudRate, {
      data: (bytes) => dialogue.hear(bytes),
      lost: (reason) => void this.disconnect(reason),
    });
    this.dialogue = dialogue;
    if (this.closed) await this.close();
  }

  private async disconnect(reason: string): Promise<void> {
    const { connection } = this;
    this.connection = undefined;
    this.dialogue?.abandon(new Error(`${this.transport.name} was disconnected (${reason}). Check the cable.`));
    await connection?.close();
  }

  private send(command: string): void {
    if (!this.connection) throw new Error(`The amplifier on ${this.transport.name} is not connected. Check its cable.`);
    this.connection.write(this.encode(command));
  }

  private encode(command: string): Buffer {
    return Buffer.from(command + LINE_ENDS[this.settings.commandEnd]);
  }

  private async poll(): Promise<void> {
    try {
      if (!this.connection) await this.connect();
      this.report(await this.askOverload());
      this.troubled = false;
    } catch (error) {
      if (this.closed) return;
      this.report(false);
      const message = `The amplifier fell silent, and its overloads in that time were not seen. ${(error as Error).message}`;
      if (!this.troubled) this.emit("warning", warning("amplifier-silent", message));
      this.troubled = true;
      // A port whose cable was pulled may never say so; opening it afresh finds out, and finds it again.
      await this.disconnect("no answer");
      await this.connect().catch(() => undefined);
    }
    if (!this.closed) this.timer = setTimeout(() => void this.poll(), this.troubled ? REOPEN_MS : POLL_MS);
  }

  private async askOverload(): Promise<boolean> {
    const query = this.settings.overloadQuery;
    if (!query || !this.dialogue) return false;
    const firstLine = (heard: string): string | undefined => /([^\r\n\0]+)[\r\n]/.exec(heard.slice(-256))?.[1];
    return readOverload(await this.dialogue.ask(`“${query}”`, this.encode(query), firstLine, PATIENCE), this.settings);
  }

  private report(overloaded: boolean): void {
    if (overloaded !== this.overloaded) this.emit("overload", (this.overloaded = overloaded));
  }
}
