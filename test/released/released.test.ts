import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { surfaceOf } from "./surface.js";

it("keeps every export, flag, call and JSON key of every release", async () => {
  const now = await surfaceOf(join(import.meta.dirname, "../.."));
  const folder = join(import.meta.dirname, "fixtures");
  const released = readdirSync(folder).flatMap((file) =>
    Object.entries<string[]>(JSON.parse(readFileSync(join(folder, file), "utf8"))),
  );
  expect(released.length).toBeGreaterThan(100);
  const gone = released.flatMap(([list, names]) =>
    now[list] ? names.filter((name) => !now[list].includes(name)).map((name) => `${list}: ${name}`) : [list],
  );
  expect(gone).toEqual([]);
});
