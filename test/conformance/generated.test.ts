// Examples find only what has failed before. These tables are generated, and the same on every run.
import { describe, expect, it } from "vitest";
import { describeFile } from "../../app/formats/reading/describe-file.js";
import { readSignalFile } from "../../app/formats/reading/signal-file.js";
import { saved } from "../app/formats/text-file.js";
import { sheetXml, workbook } from "../app/formats/workbook-bytes.js";
import { decode, LOST } from "../native-bridge/devices/decoding.js";
import { scratchFolder } from "../support/scratch.js";
import { exportedTables } from "./exported-tables.js";
import { type Contents, isExact, labTables } from "./lab-tables.js";

/** What is true of these tables, or is in doubt in them. Any other warning is a false accusation. */
const DESERVED = ["skipped-columns", "empty-cells", "empty-column", "decimal-mark"];

/** None of these tables is ambiguous, so a refusal is a failure too. */
function expectRead(path: string, table: Contents, shown: string) {
  const { signal, warnings } = readSignalFile(path, table.options);
  expect(isExact(table, signal), shown).toBe(true);
  expect(
    warnings.filter(({ code }) => !DESERVED.includes(code)),
    shown,
  ).toEqual([]);
  const [{ channels }] = describeFile(path, table.options).recordings;
  for (const [name, mean] of Object.entries(table.others)) {
    const kept = channels.find((channel) => channel.name === name);
    if (mean !== null) expect(kept?.mean, `${name} in ${shown}`).toBeCloseTo(mean, 4);
    else if (!kept) expect(warnings.map(({ message }) => message).join(), shown).toContain(name);
  }
}

it("a table as a lab saves it is read exactly, and each named column is kept or named", () => {
  const folder = scratchFolder();
  for (const table of labTables(200)) expectRead(saved(table.text, "a.csv", folder), table, table.text.slice(0, 700));
});

it("so are the forces of such a table in a workbook", () => {
  const folder = scratchFolder();
  // A sheet leaves an empty row out, so without a time it cannot show a gap.
  for (const table of labTables(80, 4).filter(
    ({ sheet }) => !sheet.some((cells) => cells.every((cell) => cell === null)),
  )) {
    const { signal } = readSignalFile(saved(workbook(sheetXml(table.sheet)), "a.xlsx", folder), table.options);
    expect(isExact(table, signal), JSON.stringify(table.sheet.slice(0, 8))).toBe(true);
  }
});

it("so is everything that we export", async () => {
  const tables = await exportedTables(30, scratchFolder());
  expect(tables.length).toBeGreaterThanOrEqual(60);
  for (const table of tables) expectRead(table.path, table, table.path);
});

describe("from a port", () => {
  it("such a table gives the same forces, once its first gap has passed", () => {
    for (const { text, roles, rate, forces } of labTables(80, 2)) {
      const sent = forces[0]!
        .map((_, i) => forces.map((force) => force![i]))
        .map((row) => (row.some(Number.isNaN) ? LOST : row));
      const { rows } = decode({ driver: "text", rate, columns: roles }, Buffer.from(text));
      const inOrder = rows.map((row) =>
        ["x", "y", "z"].map((axis) => row[roles.filter((role) => role !== "-").indexOf(axis)]),
      );
      const fromFirst = (all: number[][]) => all.slice(all.findIndex(([x]) => !Number.isNaN(x)));
      expect(fromFirst(inOrder), text.slice(0, 700)).toEqual(fromFirst(sent));
    }
  });
});
