import { describe, expect, it } from "vitest";
import { lines, read } from "./text-file.js";

const EIGHT = ["Fx12", "Fx34", "Fy14", "Fy23", "Fz1", "Fz2", "Fz3", "Fz4"];
const VALUES = [1, 2, 3, 4, 5, 6, 7, 8];
const file = (names: string[], values = VALUES, unit = " [N]") =>
  `Time [s];${names.map((name) => name + unit).join(";")}\n${lines(3, (i) => `${i / 1000};${values.join(";")}`)}`;
const first = ({ x, y, z, codes }: ReturnType<typeof read>) => [x?.[0], y?.[0], z?.[0], ...codes];

describe("Kistler's eight channels", () => {
  it.each([
    EIGHT.join(),
    "Fx1+2,Fx3+4,Fy1+4,Fy2+3,Fz1,Fz2,Fz3,Fz4",
    "Fx 1+2,Fx 3+4,Fy 1+4,Fy 2+3,Fz 1,Fz 2,Fz 3,Fz 4",
    "X1+2,X3+4,Y1+4,Y2+3,Z1,Z2,Z3,Z4",
    "Dev1/fx_12,Dev1/fx_34,Dev1/fy_41,Dev1/fy_23,Dev1/fz_1,Dev1/fz_2,Dev1/fz_3,Dev1/fz_4",
  ])("are summed as %s", (names) => expect(first(read(file(names.split(","))))).toEqual([3, 7, 26]));

  it("are not summed beside their sums, nor against the user's roles", () => {
    expect(first(read(file([...EIGHT, "Fx", "Fy", "Fz"], [...VALUES, 30, 70, 260])))).toEqual([30, 70, 260]);
    expect(first(read(file(EIGHT), { columns: "t,x,-,y,-,z,-,-,-" }))).toEqual([1, 3, 5]);
    expect(first(read(file(EIGHT), { columns: "t,-,-,-,-,-,-,-,-,y,x,z" }))).toEqual([7, 3, 26]);
  });

  it("stay volts although their sum is beyond an amplifier's range", () => {
    expect(() => read(file(EIGHT, VALUES, " [V]"))).toThrow(/in V.*scale/);
    expect(first(read(file(EIGHT, VALUES, " [V]"), { scale: [10, 10, 100] }))).toEqual([30, 70, 2600]);
  });

  it("are brought to one unit, or refused", () => {
    expect(first(read(file(EIGHT), { units: ",,kN" }))).toEqual([2001, 7, 26]);
    expect(() => read(file(EIGHT), { units: ",,V" })).toThrow("units differ: N, V");
  });

  it("lose a sample in which one of them holds a maker's mark", () => {
    const { x, codes } = read(
      `${file(EIGHT).trimEnd()}\n0.003;${VALUES.with(1, -9999).join(";")}\n0.004;${VALUES.join(";")}\n`,
    );
    expect([...x!]).toEqual([3, 3, 3, NaN, 3]);
    expect(codes).toContain("missing-mark");
  });

  it("give no force of which a part is lacking", () => {
    expect(first(read(file(EIGHT.slice(0, 7), VALUES.slice(0, 7))))).toEqual([
      3,
      7,
      undefined,
      "left-out",
      "assumed-columns",
    ]);
  });
});
