import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { tableToCsv } from "../../presentation/csv-table.js";
import type { Excerpt } from "../table/excerpt.js";
import { sharedColumns, writeParquet } from "./index.js";

/** Not the run's own name, which may hold characters that a glob or a file system refuses. */
const fileOf = ({ run }: Excerpt): string => `run-${String(run.id).padStart(4, "0")}.parquet`;

/** A Parquet file per run, all with one schema, so that the folder reads as one table. */
export function writeProjectFolder(excerpts: Excerpt[], folder: string): void {
  const columns = sharedColumns(excerpts);
  for (const excerpt of excerpts) writeParquet(excerpt, join(folder, fileOf(excerpt)), columns);

  const header = [
    "file",
    ...columns.facts.map(({ name }) => name),
    "rate_Hz",
    "samples",
    "lost",
    "status",
    "created",
    "tags",
    "notes",
  ];
  const rows = excerpts.map((excerpt) => {
    const { run } = excerpt;
    const facts = columns.facts
      .map(({ of }) => of(run))
      .map((fact) => (typeof fact === "boolean" ? String(fact) : fact));
    return [
      fileOf(excerpt),
      ...facts,
      run.rate,
      run.samples,
      run.lost,
      run.status,
      run.createdAt,
      run.tags.join(", "),
      run.notes,
    ];
  });
  // pandas and Spark step over a name that starts with an underscore.
  writeFileSync(join(folder, "_runs.csv"), tableToCsv(header, rows));
}
