import iconv from "iconv-lite";
import { describe, expect, it } from "vitest";
import { lines, read } from "../text-file.js";

const HEADER = "Time [s],Fx [N],Fy [N],Fz [N]\n";
const ROWS = "0,12.5,-3.25,40.125\n0.001,1200.75,0,41\n0.002,-7.5,2.5,42.5\n0.003,8,-0.5,43.25\n";
const CLEAN = HEADER + ROWS;
const FORCES = { rate: 1000, x: [12.5, 1200.75, -7.5, 8], y: [-3.25, 0, 2.5, -0.5], z: [40.125, 41, 42.5, 43.25] };
const german = (text: string) => text.replaceAll(",", ";").replaceAll(".", ",");
const quoted = (text: string, cell: RegExp) => text.replaceAll(cell, '"$&"');
const MICRO = "Zeit [µs];Kraft X;Kraft Y;Kraft Z\n" + german(ROWS).replaceAll(/^0,00(\d)/gm, "$1000");

describe("a file as people save it gives the numbers of the clean one", () => {
  it.each<[string, string | Buffer]>([
    ["clean", CLEAN],
    ["CRLF", CLEAN.replaceAll("\n", "\r\n")],
    ["CR", CLEAN.replaceAll("\n", "\r")],
    ["CR CR LF", CLEAN.replaceAll("\n", "\r\r\n")],
    ["a UTF-8 mark", `\uFEFF${CLEAN}`],
    ["UTF-16 LE", iconv.encode(CLEAN, "utf-16le", { addBOM: true })],
    ["UTF-16 BE", iconv.encode(CLEAN, "utf-16be", { addBOM: true })],
    ["UTF-16 with no mark", iconv.encode(CLEAN, "utf-16le")],
    ["µs in UTF-8", MICRO],
    ["µs in Windows-1252", iconv.encode(MICRO, "windows-1252")],
    ["µs in a DOS code page", iconv.encode(MICRO, "cp850")],
    ["Cyrillic in Windows-1251", iconv.encode(`Время [с],Fx [Н],Fy [Н],Fz [Н]\n${ROWS}`, "windows-1251")],
    ["Chinese in GBK", iconv.encode(`切削力\n时间(s),Fx,Fy,Fz\n${ROWS}`, "gbk")],
    ["semicolons and decimal commas", german(CLEAN)],
    ["tabs and decimal commas", german(CLEAN).replaceAll(";", "\t")],
    ["spaces and decimal commas", german(CLEAN).replaceAll(";", " ")],
    ["aligned columns", CLEAN.replaceAll(",", "    ").replaceAll(/^/gm, "  ")],
    ["a space after each comma", CLEAN.replaceAll(",", ", ")],
    ["a separator at the end of each line", CLEAN.replaceAll("\n", ",\n")],
    ["every cell quoted", quoted(CLEAN, /[^,\n]+/g)],
    ["quoted decimal commas between commas", quoted(german(CLEAN), /[^;\n]+/g).replaceAll(";", ",")],
    ["grouped thousands", german(CLEAN).replace("1200,75", "1.200,75")],
    ["title rows", `Test 3 at 6000 rpm\nOperator:,A\n20.12.2026\n\n${CLEAN}`],
    ["a table of conditions above", `rpm,feed,ap,ae\n6000,0.1,3,25\n\n${CLEAN}`],
    ["Excel's separator line", `sep=;\n${german(CLEAN)}`],
    ["a units row", `Time,Fx,Fy,Fz\n[s],[N],[N],[N]\n${ROWS}`],
    ["empty rows", `${HEADER},,,\n${ROWS.replaceAll("\n", "\n\n")},,,\n`],
    ["a long numbered preamble", lines(150, (i) => `${i}. note, of many`) + CLEAN],
    ["remarks in the names", `t,Fx (feed),Fy_raw,Fz [N] filtered\n${ROWS}`],
    ["upper case", CLEAN.toUpperCase()],
    ["NumPy's commented header", `# t,F_x,F_y,F_z\n${ROWS.replaceAll(",", " ")}`],
    ["an index column with no name", `,${HEADER}${ROWS.replaceAll(/^0(\.00(\d))?/gm, (t, _, i) => `${i ?? 0},${t}`)}`],
    ["wrapped headings", `"Time\n[ms]","Fx\n[N]","Fy\n[N]","Fz\n[N]"\n${ROWS.replaceAll(/^0\.00/gm, "")}`],
    ["typographic minus signs", CLEAN.replaceAll("-", "−")],
    [
      "ms that start anywhere",
      `t/ms,Fx,Fy,Fz\n${ROWS.replaceAll(/^0(\.00(\d))?/gm, (_, __, i) => `${i - 502 || -502}`)}`,
    ],
    ["the time of day", `Time,Fx,Fy,Fz\n${ROWS.replaceAll(/^0/gm, "2026-12-20 14:03:10")}`],
    ["the rate in a title", `Sample rate: 1 kHz\nFx,Fy,Fz\n${ROWS.replaceAll(/^[^,\n]+,/gm, "")}`],
    ["a header repeated on each page", CLEAN.replace("0.002", `${HEADER}0.002`)],
  ])("with %s", (_, content) => {
    expect(read(content)).toMatchObject({ ...FORCES, codes: [] });
  });

  it.each([
    "t,Fx,Fy,Fz\n,kN,,",
    "Name:,Fx,Fy,Fz\nUnit:,kN,N,N",
    "Time,Fx,Fy,Fz,Mx,My,Mz,AE,T\ns,kN,N,N,Nm,Nm,Nm,dB,C",
    "t,FxKN,Fy,Fz",
    "t,Fx_in_kN,Fy,Fz",
    "Forces in kN\nt,Fx,Fy [N],Fz [N]",
    "Time s Fx kN Fy N Fz N",
  ])("with kN given as in %j", (header) => {
    const rows = ROWS.replaceAll(",", header.includes(",") ? "," : " ");
    expect(read(`${header}\n${rows}`)).toMatchObject({ ...FORCES, x: FORCES.x.map((x) => x * 1000) });
  });

  it("with a column of remarks, which it names", () => {
    const { said, ...result } = read(`${HEADER.trim()},Note\n${ROWS.replace("\n", ',"entry, then\nchatter"\n')}`);
    expect(result).toMatchObject({ ...FORCES, codes: ["skipped-columns"] });
    expect(said).toContain("not kept: Note.");
  });

  it("with its columns in another order", () => {
    expect(read(CLEAN.replaceAll(/^(.*),(.*),(.*),(.*)$/gm, "$4,$3,$1,$2"))).toMatchObject(FORCES);
  });

  it("with no header, and says what it assumed", () => {
    expect(read(ROWS)).toMatchObject({ ...FORCES, codes: ["assumed-columns"] });
    expect(read(ROWS, { columns: "t,x,y,z" })).toMatchObject({ ...FORCES, codes: [] });
  });

  it("with text or totals below, and says that they were left out", () => {
    expect(read(`${CLEAN}Mean,1,2,3\nEnd\n`)).toMatchObject({ ...FORCES, codes: ["text-below"] });
    expect(read(`${CLEAN},1213.75,-1.25,166.875\n`)).toMatchObject({ ...FORCES, codes: ["no-time"] });
  });

  it.each(["0.004,1.5", "0.004,1.5,2.5,-", "0.004,1.5,2.5,", "0.004,1\0\0\0\0", "0.004,1.5\n"])(
    "with the last line cut to %j",
    (last) => expect(read(CLEAN + last)).toMatchObject({ ...FORCES, codes: ["cut-short"] }),
  );

  it("with the last number cut, where the other rows show it", () => {
    const text = HEADER + lines(30, (i) => `${i / 1000},1.500,2.500,${400 + i}.125`);
    expect(read(text.slice(0, -6)).z).toEqual(read(text).z!.slice(0, -1));
    expect(read(text.slice(0, -1)).z).toHaveLength(30);
  });

  it("with no last line end, and says so unless the other rows show that the last number is whole", () => {
    expect(read(CLEAN.trimEnd())).toMatchObject({ ...FORCES, codes: ["open-end"] });
    const ending = (number: (i: number) => unknown) => HEADER + lines(30, (i) => `${i / 1000},1.5,2.5,${number(i)}`);
    expect(read(ending((i) => `${i}.125`).trimEnd()).codes).toEqual([]);
    for (const number of [(i: number) => 4000 + i, (i: number) => i / 8, (i: number) => (i * 1e-9).toExponential()]) {
      expect(read(ending(number).slice(0, -2)).said).toMatch(/Line 31 .*cut short/);
    }
  });

  it("with a line of words among the rows, and says that it takes no place in time", () => {
    const { said, ...result } = read(CLEAN.replace("0.002", "paused\n0.002"));
    expect(result).toMatchObject({ ...FORCES, codes: ["left-out"] });
    expect(said).toContain("Line 4 is the first");
  });

  it("with a comma that groups thousands, and says how it was read", () => {
    const { x, said } = read("t [ms];Fx;Fy\n0;987;1\n1;1,234;2\n2;990;3\n");
    expect([x, said]).toEqual([[987, 1234, 990], expect.stringContaining("It was read as 1234")]);
  });

  it("whose decimal mark first shows far down", () => {
    const { x } = read(`t [ms];Fx;Fy\n${lines(500, (i) => `${i};${i === 400 ? "20,5" : 0};0`)}`);
    expect(x![400]).toBe(20.5);
  });
});

describe("a damaged or ambiguous file is refused with its line", () => {
  it.each([
    [CLEAN.replace("-7.5", "abc"), /cut.csv: Line 4, column Fx: "abc" is not a number/],
    [CLEAN.replace("12.5", "#DIV/0!"), /Line 2, column Fx/],
    [CLEAN.replace("0.002", "#REF!"), /Line 4 is not a row of numbers/],
    [CLEAN.replace("-7.5,", ""), /Line 4 has 3 fields where 4 are expected/],
    [CLEAN.replace("-7.5", "-7,5"), /Line 4 has 5 fields/],
    [german(CLEAN).replace("-7,5", "-7.5"), /Line 4, column Fx.*another decimal mark/],
    ["t;Fx;Fy\n0;98,7;1\n1;1.234;2\n2;99;3\n", /Line 3, column Fx: "1.234" .* may group thousands/],
    [HEADER + lines(9, (i) => `${i},(5.${i}),1.5,2.5`), /Line 2, column Fx/],
    [`Fx,Fy,Fz\n${ROWS}`, /more fields than the header has names/],
    [`Time,Fx,Fy,Fz\ns,pC,pC,pC\n${ROWS}`, /forces are in pC/],
    [HEADER, /No rows of numbers/],
    ["", /empty/],
  ])("%j", (content, message) => expect(() => read(content)).toThrow(message));

  it("or, where only its first row is in doubt, read with a warning", () => {
    expect(read(CLEAN.replace("\n0,", "\nabout 0,")).said).toContain("Line 2 was taken as part of the header");
  });
});

it("keeps the place of empty and NaN cells", () => {
  const { x, y, codes } = read(CLEAN.replace("1200.75,0,41", ",,").replace("-7.5", "NaN"));
  expect(x).toEqual([12.5, NaN, NaN, 8]);
  expect(y).toEqual([-3.25, NaN, 2.5, -0.5]);
  expect(codes).toEqual(["empty-cells"]);
});
