// `npm run bench [-- NAME…]`: runs every benchmark, or those whose file name holds a NAME. Exits 1 on a missed target.
import { readdirSync } from "node:fs";
import { availableParallelism, cpus } from "node:os";
import type { Figure } from "./figure.js";

const wanted = process.argv.slice(2);
const files = readdirSync(import.meta.dirname).filter(
  (file) => file.endsWith(".bench.ts") && (wanted.length === 0 || wanted.some((name) => file.includes(name))),
);

console.log(`Node ${process.version}, ${availableParallelism()} cores, ${cpus()[0].model}`);
for (const file of files) {
  console.log(`\n${file}`);
  try {
    const figures: Figure[] = await (await import(`./${file}`)).default();
    for (const { name, value, unit, atLeast, atMost, detail } of figures) {
      const met = value >= (atLeast ?? -Infinity) && value <= (atMost ?? Infinity);
      const target = [atLeast !== undefined && `≥ ${atLeast}`, atMost !== undefined && `≤ ${atMost}`, detail];
      const note = target.filter(Boolean).join("; ");
      console.log(`  ${met ? "ok    " : "MISSED"} ${name}: ${Number(value.toPrecision(3))} ${unit} (${note})`);
      if (!met) process.exitCode = 1;
    }
  } catch (error) {
    console.log(`  FAILED ${error instanceof Error ? error.stack : error}`);
    process.exitCode = 1;
  }
}
