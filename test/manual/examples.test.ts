// The manual's commands and scripts run, and print what it shows.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { startProcess } from "../support/cli.js";
import { runCommand } from "../support/command-here.js";
import { scratchFolder } from "../support/scratch.js";

const pages = readdirSync("docs", { recursive: true, encoding: "utf8" }).filter((name) => name.endsWith(".md"));
const blocksOf = (page: string, languages: string) =>
  [...readFileSync(join("docs", page), "utf8").matchAll(new RegExp(`\`\`\`(?:${languages})\n(.*?)\`\`\``, "gs"))].map(
    ([, block]) => block,
  );

/** Those that need no device, each with the lines that stand below it. */
const commandsOf = (page: string) =>
  blocksOf(page, "sh|console")
    .flatMap((block) => block.split(/^(?=(?:\$ )?millforce )/m))
    .map((part) => part.replace(/^\$ /, "").trim().split("\n"))
    .filter(([command]) => /^millforce (?!simulate|ports)/.test(command) && !command.includes("--port"));

it.for(pages.filter((page) => commandsOf(page).length > 0))("the commands of %s", async (page) => {
  const folder = scratchFolder();
  for (const [command, ...shown] of commandsOf(page)) {
    const words = [...command.matchAll(/"([^"]*)"|\S+/g)].slice(1).map(([word, quoted]) => quoted ?? word);
    const written = (i: number) => ["--project", "--output", "--report", "--figure"].includes(words[i - 1]);
    const { code, stdout, stderr } = await runCommand(
      ...words.map((word, i) => (written(i) ? join(folder, word) : word)),
    );
    expect(code, `${command}\n${stderr}`).toBe(0);
    for (const line of shown) expect(stdout).toContain(line);
  }
});

const scripts = pages.flatMap((page) =>
  blocksOf(page, "js").flatMap((script) => {
    const shown = /^console\.log.* \/\/ (.*)$/m.exec(script)?.[1];
    return shown ? { page, script, shown } : [];
  }),
);

it.for(scripts)("a script of $page prints $shown", async ({ script, shown }) => {
  const { stdout, stderr } = await startProcess(process.execPath, ["--input-type=module", "--eval", script]).ended;
  expect(stdout.trim(), stderr).toBe(shown);
});
