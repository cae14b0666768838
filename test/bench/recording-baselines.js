// The two readers that recording.bench.ts compares with: `port PATH - BYTES` and `script PATH DATABASE LINES`.
import { once } from "node:events";
import { ReadlineParser } from "@serialport/parser-readline";
import { SerialPort } from "serialport";
import { openSqlite } from "#built/native-bridge/store/sqlite.js";

const [reader, path, file, total] = process.argv.slice(2);
const port = new SerialPort({ path, baudRate: 3_000_000 });
let left = Number(total);

function finish() {
  console.log("done");
  port.close();
}

if (reader === "port") {
  port.on("data", (bytes) => (left -= bytes.length) === 0 && finish());
} else {
  const database = openSqlite(file);
  database.pragma("journal_mode = WAL");
  database.pragma("synchronous = FULL");
  database.exec("CREATE TABLE samples (x REAL, y REAL, z REAL); BEGIN");
  const insert = database.prepare("INSERT INTO samples VALUES (?, ?, ?)");
  const commits = setInterval(() => database.exec("COMMIT; BEGIN"), 100);
  port.pipe(new ReadlineParser()).on("data", (line) => {
    insert.run(line.split(",").map(Number));
    if (--left > 0) return;
    clearInterval(commits);
    database.exec("COMMIT");
    finish();
  });
}
await once(port, "open");
console.error("ready");
