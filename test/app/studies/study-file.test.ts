import { readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { Ajv } from "ajv";
import fc from "fast-check";
import { format } from "prettier";
import iconv from "iconv-lite";
import { expect, it } from "vitest";
import { z } from "zod";
import { studyFileSchema } from "../../../calibration/study.js";
import { readUploadedStudy } from "../../../app/studies/open-study.js";
import { readStudyFile } from "../../../app/formats/study/study-file.js";
import { InputError } from "../../../calibration/input-error.js";
import { scratchFolder } from "../../support/scratch.js";
import { EXAMPLES, scratchFile } from "./studies.js";

const STUDY = {
  material: "Stahl Ø",
  tool: { shape: "flat", diameter: 6, flutes: 4 },
  cut: { rpm: 5000, depth: 1 },
  runs: [{ feed: 0.02, mean: [-45, 72, -4] }],
};
const TEXT = JSON.stringify(STUDY, null, 2);
const read = (content: string | Buffer | object) => readStudyFile(scratchFile("study.json", content));

it("reads UTF-8 with a byte-order mark, UTF-16 and Windows line ends alike", () => {
  const windows = `\uFEFF${TEXT.replaceAll("\n", "\r\n")}`;
  for (const content of [windows, Buffer.from(windows, "utf16le")]) expect(read(content)).toEqual(STUDY);
});

it.each([
  ["a spare comma", TEXT.replace('"flutes": 4', '"flutes": 4,'), /not valid JSON at line 7, column 3/],
  ["a bare word", TEXT.replace("5000", "NaN"), /not valid JSON at line 9, column 12/],
  ["an early end", TEXT.slice(0, -2), /ends too early/],
  ["a recording", "Time,Fx\n0,1\n", /not a study/],
  ["a key given twice", TEXT.replace('"feed": 0.02', '"feed": 0.02, "feed": 0.04'), /gives "feed" twice, at line 14/],
  ["an unknown key", { ...STUDY, runs: [{ ...STUDY.runs[0], fed: 1 }] }, /runs\[0\]\.fed: unknown key/],
  ["an impossible value", { ...STUDY, tool: { ...STUDY.tool, diameter: -6 } }, /tool\.diameter/],
  ["a cut wider than the tool", { ...STUDY, cut: { ...STUDY.cut, width: 7 } }, /cut\.width: exceeds/],
  ["no tool", { ...STUDY, tool: undefined }, /tool: is missing/],
])("names the place of %s", (_, content, message) => {
  expect(() => read(content)).toThrow(message);
});

it.each([
  ["cp1252", "Vergütungsstahl", "Fräsen.csv"],
  ["cp1250", "Stal nierdzewna żółta", "próba ścinania.csv"],
  ["cp1251", "Сталь 45", "паз.csv"],
  ["cp932", "炭素鋼", "表.csv"],
  ["cp936", "铝合金", "槽.csv"],
])("reads a study in the code page %s", (page, material, file) => {
  const folder = scratchFolder();
  const path = join(folder, "study.json");
  writeFileSync(join(folder, file), "");
  writeFileSync(path, iconv.encode(JSON.stringify({ ...STUDY, material, runs: [{ file, feed: 0.1 }] }), page));
  expect(readStudyFile(path)).toMatchObject({ material, runs: [{ file: join(folder, file) }] });
});

it("answers damaged bytes with a study or an InputError", () => {
  const bytes = Buffer.from(TEXT);
  fc.assert(
    fc.property(fc.nat(bytes.length), fc.nat(4), fc.uint8Array({ maxLength: 4 }), (at, dropped, added) => {
      try {
        read(Buffer.concat([bytes.subarray(0, at), added, bytes.subarray(at + dropped)]));
      } catch (error) {
        expect(error).toBeInstanceOf(InputError);
      }
    }),
  );
});

const withFiles = (...files: string[]) =>
  scratchFile("study.json", { ...STUDY, runs: files.map((file) => ({ file, feed: 0.1 })) });

it("counts files from the study's folder, with either slash", () => {
  const path = withFiles("data\\a.csv");
  expect(readStudyFile(path).runs[0].file).toBe(join(dirname(path), "data", "a.csv"));
});

it("finds an uploaded study's files by name, unless two share one or it was not chosen", () => {
  const upload = scratchFile("a.csv", "");
  expect(readUploadedStudy([withFiles("data/a.csv"), upload]).runs[0].file).toBe(upload);
  expect(() => readUploadedStudy([withFiles("one/a.csv", "two/a.csv"), upload])).toThrow(/needs two\/a\.csv/);
  expect(() => readUploadedStudy([withFiles(upload)])).toThrow(/needs .*a\.csv/);
  expect(() => readUploadedStudy([upload])).toThrow(/None of these files is a study/);
});

// `npx vitest run test/app/studies/study-file --update` writes the schema anew.
it("publishes the current JSON Schema, which the examples meet", async () => {
  const schema = { title: "millforce study", ...z.toJSONSchema(studyFileSchema, { target: "draft-7", io: "input" }) };
  const text = await format(JSON.stringify(schema), { parser: "json", printWidth: 120 });
  await expect(text).toMatchFileSnapshot("../../../docs/study.schema.json");
  const isValid = new Ajv({ strict: false }).compile(schema);
  for (const example of ["typed-means.json", "simulated-slot/study.json"]) {
    expect(isValid(JSON.parse(readFileSync(join(EXAMPLES, example), "utf8")))).toBe(true);
  }
  expect(isValid({ ...STUDY, runs: [{ fed: 1 }] })).toBe(false);
});
