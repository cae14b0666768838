// Text from a pseudo-terminal into SQLite. A second process sends three-channel lines as fast as the port takes them,
// and each reader is a fresh process, timed from the first byte sent until it reports the last line done.
// - `millforce record` is compared with a serialport stream that only counts bytes, and with the usual script: the
//   readline parser, `split` and a row per sample, committed ten times a second to a file as durable as ours.
//   The three take turns five times, and the median of each counts.
// - Memory is the resident size of `millforce record`, read ten times a second through one flood of 60 million samples.
//   It has levelled off if its peak in the last third is hardly above that in the middle third.
// - The loss on `kill -9` is what a sender paced at 10 kHz had sent, less what the project holds: the worst of eight.
import { type ChildProcessWithoutNullStreams, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as delay } from "node:timers/promises";
import { openPseudoTerminal } from "../../native-bridge/serial/pseudo-terminal.js";
import { ProjectReader } from "../../native-bridge/store/project-reader.js";
import type { Figure } from "./figure.js";

const CLI = join(import.meta.dirname, "../../dist/app/cli/millforce.js");
const FLOOD = join(import.meta.dirname, "../app/recording/flood.js");
const BASELINES = join(import.meta.dirname, "recording-baselines.js");
const FILE_LINES = 100_000;

const REPORT_MEMORY = `data:text/javascript,${encodeURIComponent(`
  import { isMainThread } from "node:worker_threads";
  const sizes = [];
  if (isMainThread) {
    setInterval(() => sizes.push(process.memoryUsage.rss()), 100).unref();
    process.on("exit", () => console.error("sizes", sizes.join()));
  }
`)}`;

const force = (i: number, axis: number) => (400 * Math.sin(i / 25 + axis) + ((i * 7919) % 97) / 9).toFixed(3);
const lineAt = (i: number) => `${force(i, 0)},${force(i, 1)},${force(i, 2)}\n`;
const median = (values: number[]) => values.toSorted((a, b) => a - b)[values.length >> 1];
const recordFlags = (project: string, port: string) => [
  CLI,
  "record",
  "--project",
  project,
  "--port",
  port,
  "--rate",
  "10000",
  "--baud",
  "3000000",
  "--json",
];

async function firstWords(child: ChildProcessWithoutNullStreams, stream: "stdout" | "stderr"): Promise<string> {
  const [data] = await Promise.race([once(child[stream], "data"), once(child, "close").then(() => [])]);
  if (!data) throw new Error(`${child.spawnargs.join(" ")} ended early`);
  return String(data).trim();
}

async function flood(folder: string, reader: "record" | "port" | "script", times: number) {
  const [file, project] = [join(folder, "lines.txt"), join(mkdtempSync(join(folder, "run-")), "bench.millforce")];
  const lines = times * FILE_LINES;
  const sender = spawn(process.execPath, [FLOOD, file, `${times}`]);
  try {
    const port = await firstWords(sender, "stdout");
    const child = spawn(
      process.execPath,
      reader === "record"
        ? ["--import", REPORT_MEMORY, ...recordFlags(project, port), "--samples", `${lines}`]
        : [BASELINES, reader, port, project, `${reader === "port" ? times * statSync(file).size : lines}`],
    );
    const closed = once(child, "close");
    await firstWords(child, "stderr");
    let errors = "";
    child.stderr.on("data", (text) => (errors += text));
    const start = performance.now();
    sender.stdin.write("\n");
    const result = await firstWords(child, "stdout");
    const rate = (1000 * lines) / (performance.now() - start);
    await closed;
    if (reader !== "record") return { rate, sizes: [], bytes: NaN };
    const { samples, lost, status } = JSON.parse(result);
    if (samples !== lines || lost > 0 || status !== "complete") throw new Error(`The run is not whole: ${result}`);
    const sizes = /sizes (.*)/
      .exec(errors)![1]
      .split(",")
      .map((bytes) => Number(bytes) / 1e6);
    return { rate, sizes, bytes: statSync(project).size / lines };
  } finally {
    sender.kill();
  }
}

/** In seconds. */
async function lossOnKill(project: string, afterMs: number): Promise<number> {
  const terminal = await openPseudoTerminal();
  const child = spawn(process.execPath, recordFlags(project, terminal.path));
  await firstWords(child, "stderr");
  let [made, unsent] = [0, ""];
  for (const start = performance.now(); performance.now() - start < afterMs; await delay(2)) {
    while (made < 10 * (performance.now() - start)) unsent += lineAt(made++);
    unsent = unsent.slice(terminal.write(Buffer.from(unsent)));
  }
  child.kill("SIGKILL");
  await once(child, "close");
  terminal.close();
  const reader = new ProjectReader(project);
  const { samples } = reader.runs().at(-1)!;
  reader.close();
  return (made - samples) / 10_000;
}

export default async function (): Promise<Figure[]> {
  const folder = mkdtempSync(join(tmpdir(), "millforce-bench-"));
  try {
    writeFileSync(join(folder, "lines.txt"), Array.from({ length: FILE_LINES }, (_, i) => lineAt(i)).join(""));
    const rounds = [];
    for (let i = 0; i < 5; i++) {
      const [record, port] = [await flood(folder, "record", 20), await flood(folder, "port", 20)];
      rounds.push({ record, port, script: await flood(folder, "script", 3) });
    }
    const [record, port, script] = (["record", "port", "script"] as const).map((reader) =>
      Math.round(median(rounds.map((round) => round[reader].rate))),
    );
    const { sizes } = await flood(folder, "record", 600);
    const [middle, late] = [1, 2].map((third) =>
      Math.max(...sizes.slice((third * sizes.length) / 3, ((third + 1) * sizes.length) / 3)),
    );
    const losses = [];
    for (let i = 0; i < 8; i++) losses.push(await lossOnKill(join(folder, "killed.millforce"), 400 + 11 * i));
    const detail = (other: number) => `${record} against ${other} lines/s`;
    return [
      {
        name: "Text to SQLite, over the usual script",
        value: record / script,
        unit: "×",
        atLeast: 2,
        detail: detail(script),
      },
      {
        name: "Text to SQLite, of only reading the port",
        value: (100 * record) / port,
        unit: "%",
        atLeast: 60,
        detail: detail(port),
      },
      {
        name: "Growth of memory late in a long recording",
        value: 100 * (late / middle - 1),
        unit: "%",
        atMost: 10,
        detail: `${middle.toFixed(0)} MB in the middle third of 60 million samples, ${late.toFixed(0)} MB in the last`,
      },
      { name: "A three-channel sample on disk", value: rounds[0].record.bytes, unit: "bytes", atMost: 14 },
      { name: "Lost when the process is killed", value: Math.max(...losses), unit: "s", atMost: 0.25 },
    ];
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
