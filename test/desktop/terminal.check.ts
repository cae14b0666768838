// The app as `npm start` opens it: the command starts Electron, and falls back on a browser.
import { appendFileSync, cpSync, existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, inject, it } from "vitest";
import { attach, DEBUGGING } from "./app-window.js";
import { answerQuitQuestion, expectWholeRun, openDesk } from "./at-the-desk.js";
import { type Desk, openToAll } from "./desk.js";
import { MAIN_WINDOW, QUIT_QUESTION } from "./fidgeting.js";
import { samplesStored, startRecording, storesMore } from "./mill.js";
import { bareElectron } from "./pack.js";
import { CHECKOUT } from "./runtime.js";

/** All of a checkout that runs, and Node, where the desk's user can read them. */
function copyCheckout(desk: Desk) {
  const folder = join(desk.home, "my checkout");
  cpSync(join(inject("packed"), "resources/app.asar.unpacked"), folder, { recursive: true });
  const sqlite = ["lib", "package.json", "build/Release/better_sqlite3.node"].map(
    (part) => `better-sqlite3-node20/${part}`,
  );
  const modules = ["electron/index.js", "electron/package.json", "bindings", "file-uri-to-path", ...sqlite];
  for (const path of ["dist", "package.json", ...modules.map((name) => `node_modules/${name}`)]) {
    if (existsSync(join(CHECKOUT, path))) cpSync(join(CHECKOUT, path), join(folder, path), { recursive: true });
  }
  cpSync(process.execPath, join(folder, "node"));
  const electron = join(bareElectron(inject("packed")), "electron");
  writeFileSync(join(folder, "electron"), `#!/bin/sh\nexec "${electron}" "$@" ${DEBUGGING}\n`, { mode: 0o755 });
  openToAll(folder);
  const env = { ELECTRON_OVERRIDE_DIST_PATH: folder };
  return {
    folder,
    start: () => desk.start(join(folder, "node"), [join(folder, "dist/app/cli/millforce.js")], { env }),
  };
}

async function duringCut() {
  const { desk } = await openDesk();
  const command = copyCheckout(desk).start();
  const app = await attach(desk);
  await startRecording(desk, app, "text", 10_000);
  return { desk, command, app };
}

it("hands Ctrl-C on to the window, which asks, and SIGTERM, which stores the run", async () => {
  const { desk, command, app } = await duringCut();
  process.kill(-command.pid, "SIGINT");
  await answerQuitQuestion(desk, "keep recording");
  await storesMore(app, 5000);
  const stored = await samplesStored(app);
  process.kill(-command.pid, "SIGTERM");
  expect(await command.ended).toBe(0);
  await expectWholeRun(desk, stored);
});

it("records on when its terminal is closed", async () => {
  const { desk, command, app } = await duringCut();
  process.kill(-command.pid, "SIGHUP");
  await command.ended;
  await storesMore(app, 10_000);
  expect(await desk.windows(QUIT_QUESTION)).toEqual([]);
  const stored = await samplesStored(app);
  await desk.focus(MAIN_WINDOW);
  await desk.keys("ctrl+q");
  await answerQuitQuestion(desk, "quit");
  await expect.poll(() => desk.windows(MAIN_WINDOW)).toEqual([]);
  await expectWholeRun(desk, stored);
});

it.for(["@serialport/bindings-cpp/dist/index.js", "better-sqlite3/lib/index.js"])(
  "opens the browser, with no dialog to answer, when %s cannot load its binary in Electron",
  async (file) => {
    const { desk } = await openDesk();
    const checkout = copyCheckout(desk);
    appendFileSync(
      join(checkout.folder, "node_modules", file),
      "\nif (process.versions.electron) process.dlopen(module, __filename);",
    );
    const visited = join(desk.home, "visited");
    const browser = {
      "bin/browser": `#!/bin/sh\necho "$1" > ~/visited\n`,
      "share/applications/browser.desktop": "[Desktop Entry]\nType=Application\nName=Browser\nExec=browser %u\n",
      "share/applications/mimeapps.list": "[Default Applications]\nx-scheme-handler/http=browser.desktop\n",
    };
    for (const [name, text] of Object.entries(browser)) {
      const path = join(dirname(inject("packed")), name);
      mkdirSync(dirname(path), { recursive: true });
      writeFileSync(path, text, { mode: 0o755 });
    }
    openToAll(dirname(inject("packed")));
    desk.env.PATH = `${dirname(inject("packed"))}/bin:${desk.env.PATH}`;
    desk.env.XDG_DATA_DIRS = `${dirname(inject("packed"))}/share:/usr/share`;

    const command = checkout.start();
    const [address] = await command.printed(/http:\S+token=\S+/);
    expect(command.output()).toMatch(/invalid ELF header.*opens in the browser/s);
    await expect.poll(() => readFileSync(visited, "utf8")).toBe(`${address}\n`);
    expect((await fetch(address.replace("/?", "/api/runs.list?"), { method: "POST" })).status).toBe(200);
    process.kill(-command.pid, "SIGINT");
    expect(await command.ended).toBe(0);
  },
);
