import { join } from "node:path";
import { DuckDBInstance } from "@duckdb/node-api";
import { ProjectWriter } from "../../../../native-bridge/store/project-writer.js";
import type { NewRun } from "../../../../native-bridge/store/run.js";
import { diagonalScaling } from "../../../../native-bridge/store/scaling.js";
import { openSqlite } from "../../../../native-bridge/store/sqlite.js";
import { scratchFolder } from "../../../support/scratch.js";

export const SLOT: NewRun = {
  name: "slot",
  source: "recorded",
  origin: "COM3",
  simulated: false,
  rate: 10_000,
  // Not in the order of the export.
  channels: [
    { name: "Tach", unit: "V", role: "tach" },
    { name: "Ch 3", unit: "N", role: "z" },
    { name: "Ch 1", unit: "N", role: "x" },
    { name: "Ch 2", unit: "N", role: "y" },
  ],
  scaling: diagonalScaling([1, 2, 1, 1]),
  conditions: {
    tool: { shape: "flat", diameter: 16, flutes: 2 },
    cut: { rpm: 6000, feed: 0.05, depth: 3 },
    material: "Ti µ 钛",
  },
  notes: '=HYPERLINK("x")\nsecond line 🙂',
  tags: ["+wet"],
};

/** The channels that `beginSlot` stores. Fx needs all 17 digits, and the forces' sample 5 is lost. */
export function slotValues(samples: number) {
  const series = (value: (i: number) => number) => Array.from({ length: samples }, (_, i) => value(i));
  const force = (value: (i: number) => number) => series((i) => (i === 5 ? NaN : value(i)));
  return {
    time: series((i) => i / 10_000),
    Fx: force((i) => 300 * Math.sin(i / 7)),
    Fy: force((i) => (i % 1000) / 100 + 1e-9),
    Fz: force((i) => 2 * (i % 77)),
    Tach: series((i) => (i % 100 < 10 ? 5 : 0)),
  };
}

/** Leaves the run recording. */
export function beginSlot(writer: ProjectWriter, samples: number, changes: Partial<NewRun> = {}) {
  const { Fx, Fy, Fz, Tach } = slotValues(samples);
  const id = writer.beginRun({ ...SLOT, ...changes });
  const raw = [Tach, Fz.map((value) => value / 2), Fx, Fy].map((values) => Float64Array.from(values));
  writer.append(id, raw, { lost: 1, marks: [{ kind: "gap", from: 5, to: 6 }] });
  return id;
}

/** A closed project that holds the run `slot`, and what `more` adds. */
export function sampleProject(samples: number, more?: (writer: ProjectWriter) => void) {
  const folder = scratchFolder();
  const project = join(folder, "lab.millforce");
  const writer = new ProjectWriter(project, { create: true });
  writer.finishRun(beginSlot(writer, samples), "complete");
  more?.(writer);
  writer.close();
  return { folder, project };
}

export function corruptBlock(project: string, position: number) {
  const database = openSqlite(project);
  database.prepare("UPDATE blocks SET data = zeroblob(length(data)) WHERE run = 1 AND position = ?").run(position);
  database.close();
}

/** The columns of a query's answer, by name. */
export async function duckdb(sql: string) {
  const instance = await DuckDBInstance.create(":memory:", { autoinstall_known_extensions: "false" });
  const connection = await instance.connect();
  try {
    return (await connection.runAndReadAll(sql)).getColumnsObjectJS();
  } finally {
    connection.closeSync();
    instance.closeSync();
  }
}

export const gapsAsNull = (values: number[]) => values.map((value) => (Number.isNaN(value) ? null : value));
