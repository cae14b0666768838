import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { expect, it, onTestFinished } from "vitest";
import { proxySettings } from "../../app/cli/launch.js";
import { startProcess } from "../support/cli.js";
import { scratchFolder } from "../support/scratch.js";

/** Electron's own downloader. */
const DOWNLOAD = `import { downloadArtifact } from "@electron/get";
await downloadArtifact({ version: "45.0.0", artifactName: "electron", cacheRoot: process.argv[1] });`;

it.for(["HTTPS_PROXY", "npm_config_https_proxy"])("Electron is fetched through the proxy in %s", async (name) => {
  const tunnels: unknown[] = [];
  const proxy = createServer().on("connect", ({ url }, socket) => {
    tunnels.push(url);
    socket.end("HTTP/1.1 403 Forbidden\r\n\r\n");
  });
  await once(proxy.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void proxy.close());
  // The one server is the mirror too, so nothing leaves this machine if the proxy is ignored.
  const address = `127.0.0.1:${(proxy.address() as AddressInfo).port}`;
  const inherited = Object.keys(process.env).filter((key) => /proxy|electron/i.test(key));
  const given = { [name]: `http://${address}`, ELECTRON_MIRROR: `https://${address}/` };
  const env = { ...Object.fromEntries(inherited.map((key) => [key, undefined])), ...given, ...proxySettings(given) };
  await startProcess(process.execPath, ["--input-type=module", "--eval", DOWNLOAD, scratchFolder()], { env }).ended;
  expect(tunnels).toContain(address);
});

it("leaves the download alone where there is no proxy", () => {
  expect(proxySettings({ NO_PROXY: "localhost", HTTPS_PROXY: "" })).toEqual({});
});
