import { rmSync } from "node:fs";
import { dirname } from "node:path";
import type { TestProject } from "vitest/node";
import { packApp } from "./pack.js";

declare module "vitest" {
  export interface ProvidedContext {
    /** The folder of the packed app. */
    packed: string;
  }
}

export default function packFirst(project: TestProject) {
  const packed = packApp();
  project.provide("packed", packed);
  return () => rmSync(dirname(packed), { recursive: true });
}
