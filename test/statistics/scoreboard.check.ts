import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { expect, it } from "vitest";
import { LABS } from "../lab/judge.js";

const SCOREBOARD = join(import.meta.dirname, "../lab/scoreboard.ts");

it.each(Object.entries(LABS))(
  "the verdict meets its targets on one study of each scene of the %s lab",
  (lab, { scenes }) => {
    const words = ["--import", "tsx", SCOREBOARD, "--lab", lab, "--sample", "--seeds", "1-3"];
    const { status, stdout, stderr } = spawnSync(process.execPath, words, { encoding: "utf8" });
    expect(status, stdout + stderr).toBe(0);
    expect(stdout).toContain(`${scenes.length} ${lab} studies`);
  },
);
