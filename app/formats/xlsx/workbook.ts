// The parts of an Office Open XML workbook (ECMA-376) that hold its cells.
import { posix } from "node:path";
import { InputError } from "../../../calibration/input-error.js";
import { damaged } from "../binary/binary-file.js";
import { checkTableCount } from "../table/limits.js";
import { readXml, streamXml } from "./xml.js";
import type { Zip } from "./zip.js";

/** A cell that Excel shows as a date or a time of day. It stores days. */
export interface DateCell {
  days: number;
}
export type Cell = number | string | DateCell;

export interface SheetRow {
  /** As Excel shows it, from 1. */
  number: number;
  /** By column; with holes. */
  cells: (Cell | undefined)[];
}

const EXCEL_COLUMNS = 16_384;
/** In bytes. All of a workbook's texts must be held in memory, because any cell may refer to any of them. */
const MOST_TEXT = 200e6;
const BUILT_IN_DATE = /^(1[4-9]|2[0-27-9]|3[0-6]|4[5-7]|5[0-8])$/;

export function cellName(column: number, row: number | string): string {
  const letter = String.fromCharCode(65 + (column % 26));
  return column < 26 ? `${letter}${row}` : cellName(Math.floor(column / 26) - 1, `${letter}${row}`);
}

function columnOf(reference: string): number {
  let column = 0;
  for (let i = 0; reference.charCodeAt(i) >= 65; i++) column = column * 26 + (reference.charCodeAt(i) & 31);
  return column - 1;
}

/** The parts that `part` points to. */
function relationsOf(zip: Zip, part: string): { id?: string; kind: string; target: string }[] {
  const { dir, base } = posix.parse(part);
  const relations: ReturnType<typeof relationsOf> = [];
  readXml(zip, posix.join(dir, "_rels", `${base}.rels`), (name, { Id, Type = "", Target = "" }) => {
    if (name !== "Relationship") return;
    const target = Target.startsWith("/") ? Target.slice(1) : posix.join(dir, Target);
    if (relations.push({ id: Id, kind: posix.basename(Type), target }) > 10_000) throw damaged("it has too many parts");
  });
  return relations;
}

export class Workbook {
  readonly sheets: { name: string; part: string }[] = [];
  private readonly texts: string[] = [];
  private readonly dateStyles = new Set<string>();

  constructor(private readonly zip: Zip) {
    const main = zip.has("_rels/.rels") && relationsOf(zip, "").find(({ kind }) => kind === "officeDocument")?.target;
    if (!main || !/workbook[^/]*\.xml$/i.test(main)) {
      throw new InputError("This is not an .xlsx workbook. Open it in its program and save it as .xlsx or CSV.");
    }
    const relations = relationsOf(zip, main);
    readXml(zip, main, (name, attributes) => {
      if (name !== "sheet") return;
      const id = Object.entries(attributes).find(([key]) => key.endsWith(":id"))?.[1];
      const relation = relations.find((each) => each.id === id);
      if (!relation) throw damaged(`its sheet ${attributes.name} is missing`);
      if (relation.kind !== "worksheet") return;
      checkTableCount(this.sheets.push({ name: attributes.name ?? "", part: relation.target }));
    });
    for (const { kind, target } of relations) {
      if (kind === "sharedStrings") this.readTexts(target);
      if (kind === "styles") this.readStyles(target);
    }
  }

  /** The rows that have a cell with something in it. */
  *rows(part: string): Generator<SheetRow> {
    const finished: SheetRow[] = [];
    let cells: SheetRow["cells"] = [];
    let [number, column] = [0, -1];
    let value: string | undefined;
    let hasFormula = false;
    const slices = streamXml(this.zip, part, (name, { r, t, s }, text, parent) => {
      if (name === "v" && parent === "c") value = text;
      else if (name === "t" && parent !== "rPh") value = (value ?? "") + text;
      else if (name === "f" && parent === "c") hasFormula = true;
      else if (name === "c") {
        column = r ? columnOf(r) : column + 1;
        if (column < 0 || column >= EXCEL_COLUMNS) throw damaged("a cell lies outside its sheet");
        if (hasFormula && !value && t !== "str") {
          throw new InputError(
            `The formula in ${r ?? "a cell"} was never calculated. Open the file in Excel and save it.`,
          );
        }
        const cell = value && this.cellOf(value, t, s);
        if (cell !== undefined && cell !== "") cells[column] = cell;
        [value, hasFormula] = [undefined, false];
      } else if (name === "row") {
        number = Number(r ?? number + 1);
        if (cells.length > 0) finished.push({ number, cells });
        [cells, column] = [[], -1];
      }
    });
    while (!slices.next().done) yield* finished.splice(0);
  }

  private cellOf(value: string, type = "n", style = "0"): Cell {
    if (type === "s") {
      const text = this.texts[Number(value)];
      if (text === undefined) throw damaged("a cell refers to a text that is missing");
      return text;
    }
    if (type === "e") return "#N/A";
    const number = type === "n" || type === "b" ? Number(value) : NaN;
    if (!Number.isFinite(number)) return value.trim();
    return this.dateStyles.has(style) ? { days: number } : number;
  }

  private readTexts(part: string): void {
    let [current, bytes] = ["", 0];
    readXml(this.zip, part, (name, _, text, parent) => {
      // rPh is a reading aid for Japanese, no part of the text.
      if (name === "t" && parent !== "rPh") current += text;
      if ((bytes += name === "si" ? 32 : text.length) > MOST_TEXT) {
        throw new InputError("The workbook holds too much text. Save the sheet as CSV.");
      }
      if (name !== "si") return;
      this.texts.push(current.trim());
      current = "";
    });
  }

  private readStyles(part: string): void {
    const isDate = new Map<string, boolean>();
    let style = 0;
    readXml(this.zip, part, (name, { numFmtId = "0", formatCode = "" }, _, parent) => {
      if (name === "numFmt" && parent === "numFmts") {
        // Quoted, escaped and bracketed parts are literals and colours: 0.0 "ms" is a number.
        const codes = formatCode.slice(0, 300).replaceAll(/"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|General/gi, "");
        isDate.set(numFmtId, /[dmyhs]/i.test(codes));
      } else if (name === "xf" && parent === "cellXfs") {
        if (isDate.get(numFmtId) ?? BUILT_IN_DATE.test(numFmtId)) this.dateStyles.add(String(style));
        style++;
      }
      if (style + isDate.size > 1e6) throw damaged("it has impossibly many styles");
    });
  }
}
