import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, readFileSync, rmSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import { listPackage } from "@electron/asar";
import { beforeAll, expect, inject, it, onTestFinished } from "vitest";
import { cliJson } from "../support/cli.js";
import { skipLoudly } from "../support/skip.js";
import { openDesk } from "./at-the-desk.js";
import { type Desk, until, USER } from "./desk.js";
import { CHECKOUT } from "./runtime.js";

const run = (command: string, ...words: string[]) =>
  execFileSync(command, words, { encoding: "utf8", maxBuffer: 2 ** 26 });
const MENU_ENTRY = "/usr/share/applications/millforce.desktop";
let deb: string;
let listing: string[];
const pathOf = (line: string) => /\s\.(\/.*?)( -> .*)?$/.exec(line)![1];

beforeAll(() => {
  deb = run(process.execPath, join(CHECKOUT, "scripts/deb.js"), inject("packed")).trim();
  listing = run("dpkg-deb", "--contents", deb).trim().split("\n");
  return () => rmSync(deb);
}, 300_000);

it("is small, belongs to root, and holds nothing that only a developer needs", () => {
  expect(statSync(deb).size).toBeLessThan(115e6);
  expect(listing.filter((line) => !/^(-rw-r--r--|[-d]rwxr-xr-x|lrwxrwxrwx) root\/root /.test(line))).toEqual([
    expect.stringMatching(/^-rwsr-xr-x root\/root .*\/opt\/millforce\/chrome-sandbox$/),
  ]);
  const ours = listing.filter((line) => line.includes("/opt/millforce/resources/"));
  expect(ours.reduce((bytes, line) => bytes + Number(line.split(/\s+/)[2]), 0)).toBeLessThan(15e6);

  const archived = listPackage(join(inject("packed"), "resources/app.asar"), { isPack: false });
  const paths = [...ours.map(pathOf), ...archived];
  const forDevelopers =
    /\.([cm]?tsx?|map|c|cpp|h|gypi?)$|\/(\.[^/]+|tests?|__tests__|docs?|Makefile|default_app\.asar)(\/|$)/;
  const otherSystems = /prebuilds\/(win32|darwin|android|linuxmusl)/;
  expect(paths.filter((path) => forDevelopers.test(path) || otherSystems.test(path))).toEqual([]);

  const locked = JSON.parse(readFileSync(join(CHECKOUT, "package-lock.json"), "utf8")).packages;
  const packages = archived.flatMap((path) => /^\/(node_modules\/(@[^/]+\/)?[^@/][^/]*)$/.exec(path)?.[1] ?? []);
  expect(packages).toContain("node_modules/serialport");
  const isNeeded = (name: string) => name.includes("node-pty") || !(locked[name]?.dev || locked[name]?.optional);
  expect(packages.filter((name) => !isNeeded(name))).toEqual([]);
});

async function useAndQuit(desk: Desk, project: string) {
  const window = await desk.focus(`^${project} .+ millforce$`);
  const windowClass = /^StartupWMClass=(.*)$/m.exec(readFileSync(MENU_ENTRY, "utf8"))![1];
  expect(await desk.run("xprop", "-id", window, "WM_CLASS")).toContain(`"${windowClass}"`);
  const pid = (await desk.run("xdotool", "getwindowpid", window)).trim();
  await desk.keys("ctrl+q");
  await until("the app to end", () => !existsSync(`/proc/${pid}/exe`));
}

it("installs, starts from its menu entry and from a project's file, and is removed without the projects", async (context) => {
  if (!USER) skipLoudly(context, "Only root can install the package.");
  if (spawnSync("dpkg", ["--status", "millforce"]).status === 0) {
    skipLoudly(context, "millforce is installed, and this test would remove it. Remove it first.");
  }
  const { desk } = await openDesk();
  const project = join(desk.folder("Lab results"), "steel.millforce");
  await cliJson("import", join(CHECKOUT, "examples/simulated-slot/feed-0.04.csv"), "--project", project);
  run("chown", "-R", `${USER!.uid}:${USER!.gid}`, dirname(project));
  onTestFinished(() => void spawnSync("dpkg", ["--purge", "millforce"]));
  run("dpkg", "--install", deb);
  expect(run("desktop-file-validate", MENU_ENTRY)).toBe("");

  // gio starts a program as a desktop's menu and its file manager do.
  desk.start("gio", ["launch", MENU_ENTRY]);
  await useAndQuit(desk, "default");
  desk.start("gio", ["open", project]);
  await useAndQuit(desk, "steel");
  // As where a user may not make namespaces: the sandbox then rests on its setuid helper.
  desk.start("millforce-desktop", ["--disable-namespace-sandbox"]);
  await useAndQuit(desk, "steel");

  const kept = [project, join(desk.data, "default.millforce"), join(desk.data, "settings.json")];
  const before = kept.map((path) => readFileSync(path, "base64"));
  run("dpkg", "--purge", "millforce");
  expect(listing.map(pathOf).filter((path) => path.includes("millforce") && existsSync(path))).toEqual([]);
  expect(kept.map((path) => readFileSync(path, "base64"))).toEqual(before);
  expect(await cliJson("runs", "--project", project)).toMatchObject([{ status: "complete" }]);
});
