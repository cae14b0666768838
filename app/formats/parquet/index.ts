import type { Excerpt, ExportColumn } from "../table/excerpt.js";
import { identifierFor } from "../table/identifier.js";
import { factsOf, type RunFact } from "./run-facts.js";
import type { Format } from "../format.js";
import { onDemand } from "../../../native-bridge/threads/on-demand.js";

const hyparquet = onDemand<typeof import("hyparquet-writer")>("hyparquet-writer");

const keyOf = ({ identifier, unit }: ExportColumn): string => `${identifier} ${unit}`;

/** The column names that suit all of `excerpts`, such as `Fx_N`. Files are read as one table only if their schemas agree. */
export function sharedColumns(excerpts: Excerpt[]): { names: Map<string, string>; facts: RunFact[] } {
  const facts = factsOf(excerpts.map(({ run }) => run));
  const taken = new Set(facts.map(({ name }) => name.toLowerCase()));
  const names = new Map<string, string>();
  for (const key of excerpts.flatMap(({ columns }) => columns.map(keyOf))) {
    if (!names.has(key)) names.set(key, identifierFor(key.replaceAll(/[µμ]/g, "u"), taken));
  }
  return { names, facts };
}

function withNulls(values: Float64Array): Float64Array | (number | null)[] {
  return values.includes(NaN) ? Array.from(values, (value) => (Number.isNaN(value) ? null : value)) : values;
}

/** A row per sample. A gap is null. The conditions repeat on every row, which takes no room in this format. */
export function writeParquet(excerpt: Excerpt, path: string, { names, facts } = sharedColumns([excerpt])): void {
  const fields = [...[...names.values()].map((name) => ({ name, type: "DOUBLE" as const })), ...facts];
  const { fileWriter, ParquetWriter, schemaFromColumnData } = hyparquet();
  const schema = schemaFromColumnData({ columnData: fields.map(({ name, type }) => ({ name, type, data: [] })) });
  const metadata = { key: "millforce", value: "" };
  const writer = new ParquetWriter({ writer: fileWriter(path), schema, kvMetadata: [metadata] });
  const sources = new Map(excerpt.columns.map((column) => [keyOf(column), column.source]));
  for (const chunk of excerpt.chunks()) {
    const rows = chunk[0].length;
    const repeated = (value: unknown): unknown[] => new Array(rows).fill(value ?? null);
    const channels = [...names].map(([key, name]) => {
      const source = sources.get(key);
      return { name, data: source === undefined ? repeated(null) : withNulls(chunk[source]) };
    });
    const told = facts.map(({ name, of }) => ({ name, data: repeated(of(excerpt.run)) }));
    // With a writer of files, neither this nor `finish` returns a promise.
    void writer.write({ columnData: [...channels, ...told], rowGroupSize: rows });
  }
  // Only now are the corrupt blocks known.
  metadata.value = JSON.stringify(excerpt.describe());
  void writer.finish();
}

export const parquet: Format = {
  extensions: ["parquet"],
  writer: {
    label: "Parquet (.parquet)",
    hint: "Compact, with units and conditions. For DuckDB, pandas and Spark.",
    write: writeParquet,
  },
};
