import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { readGcode, readProgramText } from "../../../../app/formats/gcode/index.js";
import { InputError } from "../../../../calibration/input-error.js";
import { totalsOf } from "../../../../calibration/part/path.js";
import { referenceData } from "../../../support/reference-data.js";
import { expectSamePath, rs274 } from "./rs274.js";

/** A bar parts the lines. */
const program = (body: string) => `G21 G17 G90|T1 M6|S1000 M3 F200|G0 X0 Y0 Z5|${body}|M30|`.replaceAll("|", "\n");
const feedsOf = (text: string) => readGcode(text.replaceAll("|", "\n")).moves.filter(({ kind }) => kind === "feed");
const endsOf = (text: string) => feedsOf(text).map(({ to }) => to.map((value) => Number(value.toFixed(6))));

describe("against rs274", () => {
  it.for(
    Object.entries({
      "arcs and helices in all planes":
        "G2 X10 I5|G3 X0 Z2 I-5 P3|G18 G2 X6 Z2 Y1 I3|G3 X0 R3|G19 G2 Y5 Z6 R4|G3 Y1 Z2 R-4|G17 G2 I2",
      "absolute centres": "G1 X3|G90.1 G2 X-3 I0 J0|G91.1 G3 X3 I3",
      "inches and increments": "G20|F10|G91 G1 X1 Y.5|G2 X1 I.5|G21|F100|G1 Z-3|G90 X0",
      "work offsets": "G1 X1|G10 L2 P2 X50 Y5|G55 G1 X1 Y0|G92 X0|G1 X4|G92.1|G52 X7|G1 X0|G52 X0|G10 L20 P2 X3|G1 X9",
      "drilling cycles":
        "G98 G81 X1 Y1 Z-3 R1|X5|G99 G83 X9 Z-7 R2 Q2.5|G73 X12 Z-4 R1 Q1.5|G82 X15 Z-2 R1 P.5|" +
        "G98 G85 X18 Z-2 R1|G89 X20 Z-2 R1 P1|G99 G84 X22 Z-2 R1|G80|G0 Z5|G91 G81 X2 Z-4 R-3 L3|G90 G80",
      "variables and arithmetic":
        "#1=4|#<w>=[#1*2+1]|#2=1|G1 X[#<w>/2] Y-#1|#1=7 X#1|X##2|X[SQRT[16]+COS[60]-2**3] Y[ATAN[1]/[-1]] Z[-7 MOD 3]",
      "loops, branches and subprograms":
        "o5 sub|G1 X#1 Y#2|o5 endsub|#1=0|o1 while [#1 LT 4]|#1=[#1+1]|o2 if [#1 EQ 2]|o1 continue|o2 elseif [#1 EQ 3]|" +
        "o5 call [9] [#1]|o2 else|G1 X#1|o2 endif|G1 Z#1|o1 endwhile|o3 repeat [2]|G91 Y1|G90|o3 endrepeat|" +
        "o4 do|#1=[#1-1]|X#1|o6 if [#1 LT 2]|o4 break|o6 endif|o4 while [1]",
      "compensation round and within corners":
        "G41 G1 X10|X30|Z1|Y-20|X50|G3 X70 Y0 J20|G1 X60 Y30|G2 X40 Y30 R15|G3 X20 Y30 R12|G40 G1 X0 Y50|" +
        "G42.1 D2 G1 X-10|Y70|X-30|G40|G1 Z5|X0|G41 G3 X20 I10|G1 Y90|G40 X30",
    }),
  )("%s", ([, body], context) => {
    expectSamePath(readGcode(program(body), { radiusOf: () => 3 }).moves, rs274(context, program(body), 6));
  });

  it.for(["mastercam-plate.nc", "fusion-contour.nc", "mastercam-fixture.nc"])("%s", (name, context) => {
    const text = readProgramText(referenceData(context, "programs", name));
    // LinuxCNC lacks Fanuc's look-ahead and rigid tapping, wants the program's number alone, and forgets G0 at G80.
    const plain = text
      .replace(/G08 P\d|^O\d+/gm, "")
      .replace("M29", "M3")
      .replace(/ G80\s*$/gm, " G0");
    expectSamePath(readGcode(text, { radiusOf: () => 0.25 }).moves, rs274(context, plain, 0.5));
  });
});

it("keeps each move's line, time, speed and tool", () => {
  const { moves } = readGcode(program("G1 X10|G4 P1500|G4 X2.|T2|G95 G1 X20 F.1|M6|S500 M4|G93 X25 F30"));
  expect(moves.slice(-6).map(({ kind, line, seconds, rpm, tool }) => [kind, line, seconds, rpm, tool])).toEqual([
    ["feed", 5, 3, 1000, 1],
    ["wait", 6, 1.5, 1000, 1],
    ["wait", 7, 2, 1000, 1],
    ["feed", 9, 6, 1000, 1],
    ["wait", 10, 0, 0, 2],
    ["feed", 12, 2, -500, 2],
  ]);
  expect(totalsOf(moves)).toMatchObject({ length: 25, seconds: 11 });
});

it("follows Fanuc's and Haas' calls, loops and jumps", () => {
  const main = "%|O1|G0X0Y0Z0|F100|M98P20010|M97P70L1|G65P11A4.X2.|#1=0|WHILE[#1LT2]DO1|#1=#1+1|G1Z#1|END1";
  const rest = "IF[#1EQ2]GOTO50|X99|N50IF[#1GT0]THEN#1=8|Z#1|M30|N70G1Y3|M99|O10|G91G1X1|G90|M99|O11|G1X#24Y#1|M99|%";
  expect(endsOf(`${main}|${rest}`).join(" ")).toBe("1,0,0 2,0,0 2,3,0 2,4,0 2,4,1 2,4,2 2,4,8");
});

it("reads Siemens' words", () => {
  const text =
    '%_N_A_MPF|;(head|MSG("A (b)")|G71 G64 SOFT|T1 D1|R1=2 R2=3|G0 X0 Y0 Z0|G1 X=R1*(R2+2) F60|G4 F2|G2 X20 CR=5';
  expect(endsOf(text).join(" ")).toBe("10,0,0 20,0,0");
  expect(feedsOf(text)[1].seconds).toBeCloseTo(5 * Math.PI);
});

it("comes down from above after the machine's home, and says what it had to assume", () => {
  const { moves } = readGcode(program("G1 Z-1|G91 G28 Z0|G28 X0 Y0|G90 G0 X40 Y0|Z-2|G1 X50"), { clearance: 20 });
  const rapids = moves.filter(({ kind, line }) => kind === "rapid" && line > 5);
  expect(rapids.map(({ from, to }) => `${from} ${to}`)).toEqual(["0,0,-1 0,0,20", "40,0,20 40,0,-2"]);
  const assumed = (text: string) => readGcode(text).warnings.map(({ message }) => message);
  expect(assumed("G91 G1 X5 F100")).toEqual([expect.stringMatching(/^Line 1: .* start at zero/)]);
  expect(assumed(program("G1 X1|G55 X2"))).toEqual([expect.stringMatching(/^Line 6: .* work offset/)]);
  expect(assumed(program("G1 X1|G0 G58 X2"))).toEqual([]);
});

it.for([
  ["G68 X0 Y0 R30", "G68 is not understood"],
  ["G51 X0 Y0 P2", "G51 is not understood"],
  ["G16", "G16 is not understood"],
  ["G5 X1 Y1 I1 J1 P1 Q1", "G5 is not understood"],
  ["G70 I5 J0 L6", "G70 is not understood"],
  ["G1 X1 A90", "A axis is not understood"],
  ["G1 X5 ,R2", '"," is not understood'],
  ["G1 X5 R2", "on a straight move"],
  ["G1 X1,5", '",5" is not understood'],
  ["TRANS X10", '"TRANSX10" is not understood'],
  ["CYCLE81(5,0,2,-10)", '"CYCLE81" is not understood'],
  ["G1 X#7", "#7 has no value"],
  ["#5221=4", "belongs to the machine"],
  ["G1 X[1/0]", "division by zero"],
  ["G1 X1 X2", "X is given twice"],
  ["G2 X10 I4", "from its centre"],
  ["G2 X10 R4", "too small"],
  ["G83 X1 Z-1 R1", "peck"],
  ["M98 P7", "O7 is not in this file"],
  ["M99", "never ends"],
  ["N1 GOTO 1", "never to end"],
  ["N1 M97 P1", "nested more than 32"],
  ["WHILE [1] DO1", "other end"],
  [`G1 X${"[".repeat(99)}`, "nested more than 32"],
  ["G1 X1000000", "100 m"],
])("stops at %s, and names its line", ([line, message]) => {
  expect(() => readGcode(program(line), { name: "a.nc" })).toThrow(new RegExp(`^a.nc, line 5 .*${message}`));
});

it("refuses a cutter that is too large for a corner, and a loop that moves for ever", () => {
  const notch = program("G41 G1 X10|X20|Y1|X0");
  expect(() => readGcode(notch, { radiusOf: () => 3 })).toThrow(/line 7 .*too large .*"wear"/);
  expect(() => readGcode(program("N1 G1 X1|X2|X3|GOTO 1"))).toThrow(/never ends/);
});

it("gives finite moves or a plain error, whatever the words", () => {
  const number = fc.constantFrom("0", "1", "-2.5", "3", "#1", "[2*3]", "", "40", "41", "81", "91", "28", "92", "18");
  const word = fc.tuple(fc.constantFrom(..."GGGXXYYZIJRQLPFM#=("), number).map((parts) => parts.join(""));
  const line = fc.array(word, { maxLength: 4 }).map((words) => words.join(" "));
  fc.assert(
    fc.property(fc.array(line, { maxLength: 5 }), (lines) => {
      try {
        const { moves } = readGcode(program(`#1=2|G1 X1|${lines.join("|")}`), { radiusOf: () => 1 });
        return moves.every(({ from, to, seconds }) => [...from, ...to, seconds].every(Number.isFinite));
      } catch (error) {
        return error instanceof InputError;
      }
    }),
    { numRuns: 1000 },
  );
});
