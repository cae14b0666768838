// The fuses leave no way into the main process. So the page is driven through Chromium's debugging port, the engine through
// its own server, and all that is native by the desk's keyboard and mouse.
import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { chromium } from "playwright-core";
import type { CallInput, CallName, CallOutput } from "../../app/contract/index.js";
import { fromWire, toWire } from "../../app/contract/wire.js";
import { type Desk, until } from "./desk.js";

export const DEBUGGING = "--remote-debugging-port=0";
const portFile = (desk: Desk) => join(desk.data, "electron/DevToolsActivePort");

/** Takes hold of the page of an app that was started with `DEBUGGING`, once that is usable. */
export async function attach(desk: Desk) {
  const browser = await until("the debugging port", async () => {
    const [port] = readFileSync(portFile(desk), "utf8").split("\n");
    // Playwright may hang on a page that is just loading. This one takes the project's name once it has loaded.
    const pages: { title: string }[] = await (await fetch(`http://127.0.0.1:${port}/json/list`)).json();
    if (!pages.some(({ title }) => title.endsWith(" millforce"))) return undefined;
    // By default Playwright would take the downloads, and no dialog would open.
    return chromium.connectOverCDP(`http://127.0.0.1:${port}`, { noDefaults: true, timeout: 10_000 });
  });
  const page = await until("the page", () => browser.contexts()[0].pages()[0]);
  page.setDefaultTimeout(60_000);
  await page.getByRole("navigation").waitFor();
  const { origin } = new URL(page.url());
  const token = await page.evaluate(() => sessionStorage.getItem("token")!);
  async function call<Name extends CallName>(name: Name, input?: CallInput<Name>): Promise<CallOutput<Name>> {
    const response = await fetch(`${origin}/api/${name}?token=${token}`, { method: "POST", body: toWire(input) });
    const { result, error } = fromWire(await response.text()) as { result: CallOutput<Name>; error?: string };
    if (error) throw new Error(error);
    return result;
  }
  return { browser, page, token, call };
}

export async function startWindow(desk: Desk, packed: string, ...words: string[]) {
  rmSync(portFile(desk), { force: true });
  const started = desk.start(join(packed, "millforce"), [DEBUGGING, ...words]);
  await started.printed(/millforce is open/);
  return { ...started, ...(await attach(desk)) };
}

/** Of the app's processes of this kind. */
export async function processIds({ browser }: AppWindow, kind: string): Promise<number[]> {
  const { processInfo } = await (await browser.newBrowserCDPSession()).send("SystemInfo.getProcessInfo");
  return processInfo.filter(({ type }) => type === kind).map(({ id }) => id);
}

export type AppWindow = Awaited<ReturnType<typeof startWindow>>;
