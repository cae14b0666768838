import { zipSync } from "fflate";

export type Rows = (string | number | null)[][];

export function sheetXml(rows: Rows): Uint8Array {
  const cell = (value: Rows[0][0]) =>
    typeof value === "string"
      ? `<x:c t="inlineStr"><x:is><x:t>${value}</x:t></x:is></x:c>`
      : `<x:c><x:v>${value ?? ""}</x:v></x:c>`;
  const data = rows.map((row) => `<x:row>${row.map(cell).join("")}</x:row>`).join("");
  return Buffer.from(`<x:worksheet><x:sheetData>${data}</x:sheetData></x:worksheet>`);
}

/** As .NET libraries write it: prefixed elements, inline texts, no cell references. */
export function workbook(sheet: Uint8Array, level: 0 | 6 = 6): Buffer {
  const relation = (kind: string, target: string) =>
    Buffer.from(`<Relationships><Relationship Id="1" Type="x/${kind}" Target="${target}"/></Relationships>`);
  const parts = {
    "_rels/.rels": relation("officeDocument", "/xl/workbook.xml"),
    "xl/workbook.xml": Buffer.from('<workbook><sheets><sheet name="Cut" r:id="1"/></sheets></workbook>'),
    "xl/_rels/workbook.xml.rels": relation("worksheet", "sheet.xml"),
    "xl/sheet.xml": sheet,
  };
  return Buffer.from(zipSync(parts, { level, mtime: "2020-01-01T12:00" }));
}
