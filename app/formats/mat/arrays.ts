// Finds the numeric arrays and short texts of a MAT-file, also inside structs and cells.
import { InputError } from "../../../calibration/input-error.js";
import { damaged } from "../binary/binary-file.js";
import { NUMBER_TYPES as N, type NumberType, readNumbers, type StoredNumbers } from "../binary/stored-numbers.js";
import { type Element, MATRIX, nextElement } from "./elements.js";

/** `scope` is the struct or cell that holds it, as MATLAB would write it, such as `runs(2)`; empty for a variable. */
interface Place {
  scope: string;
  name: string;
}

export interface MatArray extends Place {
  rows: number;
  columns: number;
  /** Column after column. */
  values: StoredNumbers;
  imaginary?: StoredNumbers;
}

const TYPES: Record<number, NumberType | undefined> = {
  ...{ 1: N.int8, 2: N.uint8, 3: N.int16, 4: N.uint16, 5: N.int32, 6: N.uint32, 7: N.float32, 9: N.float64 },
  ...{ 12: N.int64, 13: N.uint64, 16: N.uint8, 17: N.uint16, 18: N.uint32 },
};
const UTF8 = 16;
const CLASS = { cell: 1, struct: 2, char: 4, sparse: 5, double: 6, uint64: 15, opaque: 17 };
const COMPLEX = 0x800;
const MOST_ARRAYS = 200_000;
const DEEPEST = 32;
const LONGEST_TEXT = 4096;

export function pathOf({ scope, name }: Place): string {
  return scope && name ? `${scope}.${name}` : scope || name;
}

/** MATLAB stores values in the smallest type that holds them, whatever the array's class. */
function numbersIn({ type: code, bytes, content }: Element): StoredNumbers {
  const type = TYPES[code];
  if (!type || bytes % type.bytes !== 0) throw damaged("an array has an unknown number type");
  const { file, littleEndian, position } = content;
  return { file, littleEndian, type, start: position, stride: type.bytes, count: bytes / type.bytes };
}

function shortList(element: Element): number[] {
  const stored = numbersIn(element);
  if (stored.count > LONGEST_TEXT) throw damaged("an array has an impossible header");
  const values = new Float64Array(stored.count);
  readNumbers(stored, 0, values);
  return [...values];
}

function textIn(element: Element): string {
  const codes = shortList(element);
  return element.type === UTF8 ? Buffer.from(codes).toString() : String.fromCharCode(...codes);
}

export class MatContents {
  readonly arrays: MatArray[] = [];
  /** By path. */
  readonly texts = new Map<string, string>();
  /** What may hold measurements but cannot be read, each as a sentence. */
  readonly leftOut: string[] = [];
  private visited = 0;

  constructor(
    variables: Element[],
    private readonly takesComplex = false,
  ) {
    for (const variable of variables) this.visit(variable, undefined, 0);
  }

  private visit({ type, bytes, content }: Element, within: Place | undefined, depth: number): void {
    if (type !== MATRIX) throw damaged("a struct or cell holds something other than an array");
    if (++this.visited > MOST_ARRAYS || depth > DEEPEST) {
      throw new InputError(`The file has over ${MOST_ARRAYS} arrays, or over ${DEEPEST} levels. Save only the forces.`);
    }
    if (bytes === 0) return;
    const [flags] = shortList(nextElement(content));
    const kind = flags & 0xff;
    const sizes = kind === CLASS.opaque ? [] : shortList(nextElement(content));
    const ownName = textIn(nextElement(content));
    const place = within ?? { scope: "", name: ownName };
    const path = pathOf(place);
    const count = sizes.reduce((product, size) => product * size, 1);
    if (!sizes.every((size) => Number.isInteger(size) && size >= 0)) throw damaged(`${path} has an impossible size`);
    // MATLAB keeps the insides of its objects in a variable with no name.
    if (path === "" || count === 0) return;

    if (kind === CLASS.cell) {
      for (let i = 1; i <= count; i++)
        this.visit(nextElement(content), { scope: `${path}{${i}}`, name: "" }, depth + 1);
    } else if (kind === CLASS.struct) {
      const names = fieldNames(nextElement(content), nextElement(content));
      for (let i = 1; i <= count && names.length > 0; i++) {
        const scope = count > 1 ? `${path}(${i})` : path;
        for (const name of names) this.visit(nextElement(content), { scope, name }, depth + 1);
      }
    } else if (kind === CLASS.char) {
      const text = nextElement(content);
      if (sizes[0] === 1 && text.bytes <= LONGEST_TEXT) this.texts.set(path, textIn(text));
    } else if (kind >= CLASS.double && kind <= CLASS.uint64) {
      const values = numbersIn(nextElement(content));
      const imaginary = flags & COMPLEX && this.takesComplex ? numbersIn(nextElement(content)) : undefined;
      if (values.count !== count || (imaginary?.count ?? count) !== count)
        throw damaged(`${path} does not hold as many values as it says`);
      // A signal logged by Simulink is 1 × 1 × N.
      const [rows = 1, columns = 1, ...more] = sizes.filter((size) => size > 1);
      if (flags & COMPLEX && !imaginary) this.leftOut.push(`${path} was left out: it is complex.`);
      else if (more.length > 0) this.leftOut.push(`${path} was left out: it has more than two dimensions.`);
      else this.arrays.push({ ...place, rows, columns, values, imaginary });
    } else {
      const what = kind === CLASS.sparse ? "sparse" : "an object, such as a table, timetable or timeseries";
      this.leftOut.push(`${path} was left out: it is ${what}.`);
    }
  }
}

function fieldNames(widthElement: Element, { content, bytes }: Element): string[] {
  const [width] = shortList(widthElement);
  if (bytes === 0) return [];
  if (
    !Number.isInteger(width) ||
    width < 1 ||
    width > LONGEST_TEXT ||
    bytes % width !== 0 ||
    bytes / width > MOST_ARRAYS
  ) {
    throw damaged("a struct has impossible field names");
  }
  return Array.from({ length: bytes / width }, () => content.bytes(width).toString("latin1").split("\0")[0]);
}
