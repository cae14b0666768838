import { appendFile, mkdir, rename, stat } from "node:fs/promises";
import { dirname } from "node:path";

const SIZE_LIMIT = 2_000_000;

/** Timestamped lines, written off the port's thread. A full log becomes `<path>.old`; a failed write is ignored. */
export class LogFile {
  #writing: Promise<void> = Promise.resolve();

  constructor(readonly path: string) {}

  write(message: string): void {
    const line = `${new Date().toISOString()} ${message}\n`;
    this.#writing = this.#writing.then(() => this.#append(line)).catch(() => undefined);
  }

  flushed(): Promise<void> {
    return this.#writing;
  }

  async #append(line: string): Promise<void> {
    await mkdir(dirname(this.path), { recursive: true });
    await appendFile(this.path, line);
    if ((await stat(this.path)).size > SIZE_LIMIT) await rename(this.path, `${this.path}.old`);
  }
}
