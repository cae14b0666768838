// What `millforce inspect` says of a CSV's channels, by DuckDB's read_csv on every core.
import { DuckDBInstance } from "@duckdb/node-api";

const connection = await (await DuckDBInstance.create()).connect();
const figures = "count(*), avg(columns(*)), min(columns(*)), max(columns(*))";
const reader = await connection.runAndReadAll(`select ${figures} from read_csv($path)`, { path: process.argv[2] });
const [samples, , mean] = reader.getRows()[0];
console.log(JSON.stringify({ samples: Number(samples), channels: [{ mean }] }));
