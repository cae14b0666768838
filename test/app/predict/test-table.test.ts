import { describe, expect, it } from "vitest";
import { readTests } from "../../../app/predict/predict-jobs.js";
import { ORTHOGONAL_TABLE } from "./orthogonal-table.js";

const first = {
  rake: 10,
  speed: 60,
  uncutChip: 0.05,
  width: 2,
  mainForce: 220,
  thrustForce: 140,
  chipThickness: 0.125,
};

describe("a table of orthogonal tests", () => {
  it.each([
    ["our own headers", ORTHOGONAL_TABLE],
    ["no header, as pasted cells with decimal commas", "10\t60\t0,05\t2\t220\t140\t0,125\n"],
    ["symbols in another order", "No;Fq;Fp;hc;h;b;vc;alpha\n1;140;220;0,125;0,05;2;60;10\n"],
    ["other units", "rake (deg),V (m/s),h (µm),b (mm),Fp (kN),Fq (kN),chip (um)\n10,1,50,2,0.22,0.14,125\n"],
  ])("is read with %s", (_, text) => {
    expect(readTests({ text })[0]).toEqual(first);
  });

  it.each([
    [ORTHOGONAL_TABLE.replace("Width", "Other"), /no column for "Width"/],
    [ORTHOGONAL_TABLE.replace("Uncut chip", "Chip"), /no column for "Uncut chip"/],
    [ORTHOGONAL_TABLE.replace("m/min", "rpm"), /"Speed" is in rpm/],
    [ORTHOGONAL_TABLE.replace("400", ""), /Test 2 has no number under "Main force"/],
    ["10,60,0.05,2,220,140\n", /headers should be: Rake/],
  ])("is refused by name when faulty (%#)", (text, message) => {
    expect(() => readTests({ text })).toThrow(message);
  });
});
