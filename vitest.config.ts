import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

const SHARED_PROCESS = {
  setupFiles: "test/support/seed-properties.ts",
  // Files share their process, and with it the loaded modules, the job threads and the browser.
  isolate: false,
  // What is built runs as Node would run it.
  server: { deps: { external: [/\/dist\//] } },
  expect: { poll: { timeout: 90_000 } },
  testTimeout: 400_000,
  hookTimeout: 180_000,
};

export default defineConfig({
  test: {
    globalSetup: "test/support/build-first.ts",
    // Many tests wait on a port or a browser, so three run side by side even on two cores.
    maxWorkers: Math.max(3, availableParallelism() - 1),
    projects: [
      { test: { ...SHARED_PROCESS, name: "product", include: ["test/**/*.test.ts"], exclude: ["test/screens/**"] } },
      // These are the long tours of the window.
      { test: { ...SHARED_PROCESS, name: "screens", include: ["test/screens/*.test.ts"] } },
      // These fit hundreds of simulated studies each.
      { test: { name: "statistics", include: ["test/statistics/*.check.ts"], testTimeout: 1_200_000 } },
      // These run the build on Node for Windows, in Wine.
      {
        test: {
          name: "windows",
          include: ["test/windows/*.check.ts"],
          expect: { poll: { timeout: 60_000 } },
          testTimeout: 300_000,
          hookTimeout: 300_000,
        },
      },
      // These run the packed app in Electron on a virtual screen. They record in real time, so one runs at a time.
      {
        test: {
          name: "desktop",
          include: ["test/desktop/*.check.ts"],
          globalSetup: "test/desktop/pack-first.ts",
          fileParallelism: false,
          expect: { poll: { timeout: 60_000 } },
          testTimeout: 300_000,
          hookTimeout: 120_000,
        },
      },
      // These install from the registry and compile SQLite for Node 20, which takes minutes.
      { test: { name: "package", include: ["test/package/*.check.ts"], testTimeout: 1_200_000, hookTimeout: 600_000 } },
    ],
  },
});
