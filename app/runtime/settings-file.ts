import { mkdir, readFile, rename, writeFile } from "node:fs/promises";
import { dirname } from "node:path";
import type { z } from "zod";

/** A small JSON file of the user's. Losing it is harmless, so a bad or unwritable one never stops the app. */
export class SettingsFile<Value> {
  #saving: Promise<void> = Promise.resolve();

  private constructor(
    private readonly path: string,
    public value: Value,
  ) {}

  static async load<Value>(path: string, schema: z.ZodType<Value>, defaults: Value): Promise<SettingsFile<Value>> {
    try {
      return new SettingsFile(path, schema.parse({ ...defaults, ...JSON.parse(await readFile(path, "utf8")) }));
    } catch {
      return new SettingsFile(path, defaults);
    }
  }

  update(change: Partial<Value>): Promise<void> {
    this.value = { ...this.value, ...change };
    this.#saving = this.#saving.then(() => this.#save()).catch(() => undefined);
    return this.#saving;
  }

  async #save(): Promise<void> {
    const draft = `${this.path}.${process.pid}`;
    await mkdir(dirname(this.path), { recursive: true });
    await writeFile(draft, JSON.stringify(this.value, null, 2));
    await rename(draft, this.path);
  }
}
