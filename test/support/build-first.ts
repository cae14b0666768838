import { execFileSync } from "node:child_process";
import { launchChromium } from "./chromium.js";

export default async function buildFirst() {
  // Worker threads, the command line and the browser all run from dist/, so it must match the source under test.
  execFileSync(process.execPath, ["scripts/build.js"], { stdio: "inherit" });
  // The browser from npm unpacks itself on first use, which two tests must not do at once. They report any failure.
  await launchChromium().then(
    (browser) => browser.close(),
    () => undefined,
  );
}
