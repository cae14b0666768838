import { execFileSync } from "node:child_process";

/** Worker threads, the command line and the browser all run from dist/, so it must match the source under test. */
export default function buildFirst() {
  execFileSync(process.execPath, ["scripts/build.js"], { stdio: "inherit" });
}
