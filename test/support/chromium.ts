import { execFileSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { brotliDecompressSync } from "node:zlib";
import { type Browser, chromium } from "playwright-core";

const COMMANDS = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "microsoft-edge"];
/** This list replaces Playwright's, so it repeats what matters of that. */
const UNWANTED = [
  // The address bar is a page of its own, which costs as much to load as the rest of the browser.
  "WebUIOmniboxPopup,WebUIOmniboxAimPopup,WebUIOmniboxFullPopup,PreloadTopChromeWebUI,InitialWebUI",
  // These would use the network.
  "MediaRouter,OptimizationHints,NetworkTimeServiceQuerying,AimEnabled,PreconnectToSearch,LensOverlay,HttpsUpgrades",
  "PaintHolding,DestroyProfileOnBrowserClose,AvoidUnnecessaryBeforeUnloadCheckSync,msForceBrowserSignIn",
];
const QUIET = [
  "--disable-gpu",
  "--disable-quic",
  "--disable-background-networking",
  "--disable-component-update",
  `--disable-features=${UNWANTED.join()}`,
];

const NO_BROWSER_CURE = "Install Chrome, Edge or Chromium, or name its program in MILLFORCE_CHROMIUM.";

/** With the libraries and fonts that come with it, since a machine with no browser often lacks those too. */
async function launchShipped(): Promise<Browser> {
  const { default: shipped } = await import("@sparticuz/chromium");
  const executablePath = await shipped.executablePath();
  const home = join(import.meta.dirname, "../../node_modules/@sparticuz/chromium/bin");
  if (!existsSync(join(home, "lib"))) {
    execFileSync("tar", ["-xf", "-"], {
      cwd: home,
      input: brotliDecompressSync(readFileSync(join(home, "al2023.tar.br"))),
    });
  }
  const env = { ...process.env, LD_LIBRARY_PATH: join(home, "lib"), FONTCONFIG_PATH: join(tmpdir(), "fonts") };
  return chromium.launch({ executablePath, env, args: QUIET });
}

/** The one named in MILLFORCE_CHROMIUM, else an installed one, else the Linux build that an npm package ships. */
export async function launchChromium(): Promise<Browser> {
  const onPath = (process.env.PATH ?? "").split(delimiter).flatMap((folder) => COMMANDS.map((c) => join(folder, c)));
  const named = process.env.MILLFORCE_CHROMIUM;
  const installed = [
    ...onPath.filter(existsSync).map((executablePath) => ({ executablePath })),
    { channel: "chrome" },
    { channel: "msedge" },
  ];
  const candidates = named === "shipped" ? [] : named ? [{ executablePath: named }] : installed;
  const failures: string[] = [];
  for (const candidate of candidates) {
    try {
      return await chromium.launch({ ...candidate, args: QUIET });
    } catch (error) {
      failures.push((error as Error).message.split("\n")[0]);
    }
  }
  try {
    return await launchShipped();
  } catch (cause) {
    throw new Error(`No browser starts (${[...failures, String(cause)].join("; ")}). ${NO_BROWSER_CURE}`, { cause });
  }
}
