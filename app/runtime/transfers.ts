import { randomUUID } from "node:crypto";
import { createWriteStream, mkdtempSync } from "node:fs";
import { mkdir, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { basename, dirname, join, parse } from "node:path";
import type { Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { InputError } from "../../calibration/input-error.js";
import type { Download } from "../contract/call.js";

/** A user's text as a file name that every system accepts. */
export function safeFileName(name: string): string {
  const safe = name.replace(/[<>:"/\\|?*\p{Cc}]/gu, "_").replace(/^\.+/, "_");
  return [...safe].slice(-120).join("") || "_";
}

/** Files on their way between the window and the engine. They live in a private temporary folder until it closes. */
export class Transfers {
  readonly #folder = mkdtempSync(join(tmpdir(), "millforce-"));
  readonly #downloads = new Map<string, string>();

  /** Stores an upload and returns its path. Files of one `batch` keep their places relative to each other. */
  async receive(batch: string, relativePath: string, content: Readable): Promise<string> {
    const parts = [batch, ...relativePath.split("/")];
    if (parts.some((part) => part === "" || part === "." || part === ".." || /[\\:\0]/.test(part))) {
      throw new InputError(`"${relativePath}" cannot be used as a file name. Rename the file and try again.`);
    }
    const path = join(this.#folder, "uploads", ...parts);
    await mkdir(dirname(path), { recursive: true });
    try {
      await pipeline(content, createWriteStream(path));
    } catch (error) {
      await rm(path, { force: true });
      throw error;
    }
    return path;
  }

  /** Removes the uploads of one `batch`. */
  async discard(batch: string): Promise<void> {
    await rm(join(this.#folder, "uploads", safeFileName(batch)), { recursive: true, force: true, maxRetries: 3 });
  }

  /** Has `write` make a file at the path it is given, and offers that to the window once. */
  async offer(fileName: string, write: (path: string) => Promise<unknown>): Promise<Download> {
    const id = randomUUID();
    const name = safeFileName(fileName);
    const path = join(this.#folder, id, name);
    await mkdir(dirname(path));
    await write(path);
    this.#downloads.set(id, path);
    return { url: `/download/${id}`, name };
  }

  /** Hands an offered file to `send` and then removes it. False if there is no such offer. */
  async deliver(id: string, send: (path: string) => Promise<void>): Promise<boolean> {
    const path = this.#downloads.get(id);
    if (path === undefined) return false;
    await send(path);
    this.#downloads.delete(id);
    await rm(dirname(path), { recursive: true, force: true });
    return true;
  }

  /** Withdraws an offer, and offers what `write` makes of its file, under the same name but for the extension. */
  async convert(
    offered: Download,
    extension: string,
    write: (from: string, to: string) => Promise<void>,
  ): Promise<Download> {
    let converted: Download | undefined;
    await this.deliver(basename(offered.url), async (from) => {
      converted = await this.offer(parse(from).name + extension, (to) => write(from, to));
    });
    if (!converted) throw new InputError(`${offered.name} is no longer there. Save it again.`);
    return converted;
  }

  async close(): Promise<void> {
    await rm(this.#folder, { recursive: true, force: true, maxRetries: 3 });
  }
}
