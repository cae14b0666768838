import { createRequire } from "node:module";

/**
 * The real path of a file in dist/, whether the caller runs from there or from source. In the packed desktop app that
 * is beside the archive, because a worker thread cannot load modules from inside it.
 */
export function builtPath(file: string): string {
  return createRequire(import.meta.url)
    .resolve(`#built/${file}`)
    .replace(/\bapp\.asar(?=[\\/])/, "app.asar.unpacked");
}
