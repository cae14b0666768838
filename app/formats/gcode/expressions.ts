// Numbers, variables and arithmetic. A line is parsed once into functions, so that a loop does not parse it again.
import { DEGREE } from "../../../calibration/model/profile.js";
import { LineFault, PROGRAM_LIMITS } from "./limits.js";

/** Names are "#1", "#<depth>" and "R1". */
export interface Variables {
  get(name: string): number | undefined;
  set(name: string, value: number): void;
}

export type Value = (variables: Variables) => number;
export type Name = (variables: Variables) => string;

const FUNCTIONS: Record<string, (value: number) => number> = {
  ABS: Math.abs,
  ACOS: (value) => Math.acos(value) / DEGREE,
  ASIN: (value) => Math.asin(value) / DEGREE,
  ATAN: (value) => Math.atan(value) / DEGREE,
  COS: (value) => Math.cos(value * DEGREE),
  EXP: Math.exp,
  FIX: Math.floor,
  FUP: Math.ceil,
  LN: Math.log,
  ROUND: (value) => Math.sign(value) * Math.round(Math.abs(value)),
  SIN: (value) => Math.sin(value * DEGREE),
  SQRT: Math.sqrt,
  TAN: (value) => Math.tan(value * DEGREE),
};

const equal = (a: number, b: number): boolean => Math.abs(a - b) < 1e-6;

/** Each with its precedence. */
const OPERATORS: Record<string, [number, (a: number, b: number) => number | boolean]> = {
  "**": [5, (a, b) => a ** b],
  "*": [4, (a, b) => a * b],
  "/": [4, (a, b) => a / b],
  MOD: [4, (a, b) => a - Math.abs(b) * Math.floor(a / Math.abs(b))],
  "+": [3, (a, b) => a + b],
  "-": [3, (a, b) => a - b],
  EQ: [2, equal],
  NE: [2, (a, b) => !equal(a, b)],
  GT: [2, (a, b) => a > b],
  GE: [2, (a, b) => a > b || equal(a, b)],
  LT: [2, (a, b) => a < b],
  LE: [2, (a, b) => a < b || equal(a, b)],
  AND: [1, (a, b) => a !== 0 && b !== 0],
  OR: [1, (a, b) => a !== 0 || b !== 0],
  XOR: [1, (a, b) => (a !== 0) !== (b !== 0)],
};

const NUMBER = /\d+\.?\d*|\.\d+/y;
const OPERATOR = /\*\*|[-+*/]|MOD|EQ|NE|GT|GE|LT|LE|AND|OR|XOR/y;
const FUNCTION = new RegExp(`(${Object.keys(FUNCTIONS).join("|")})(?=\\[)`, "y");

function valueOfVariable(name: Name): Value {
  return (variables) => {
    const value = variables.get(name(variables));
    if (value !== undefined) return value;
    throw new LineFault(`${name(variables)} has no value. The machine may hold one; set it in the program.`);
  };
}

/** Reads along one line, which is in capitals and has no spaces or comments. */
export class Scanner {
  at = 0;
  private depth = 0;

  constructor(readonly text: string) {}

  get rest(): string {
    return this.text.slice(this.at);
  }

  /** Passes over a text or a sticky pattern, if it comes next. */
  take(wanted: string | RegExp): string | undefined {
    let found: string | undefined;
    if (typeof wanted === "string") found = this.text.startsWith(wanted, this.at) ? wanted : undefined;
    else {
      wanted.lastIndex = this.at;
      found = wanted.exec(this.text)?.[0];
    }
    this.at += found?.length ?? 0;
    return found;
  }

  unexpected(from = this.at): LineFault {
    const word = /^([A-Z_]{2,}\d*|.[^A-Z]{0,12})/u.exec(this.text.slice(from))?.[0];
    return new LineFault(word ? `"${word}" is not understood.` : "The line ends where a number should follow.");
  }

  /** The variable whose "#" has just been passed. */
  name(): Name {
    const named = this.take(/<[^>]+>/y);
    if (named) return () => `#${named.toLowerCase()}`;
    const number = this.value();
    return (variables) => `#${Math.round(number(variables))}`;
  }

  /** A number, a variable, a function or a bracket, with its sign. `withR` allows Siemens' R1. */
  value(withR = false): Value {
    const digits = this.take(NUMBER);
    if (digits) {
      const number = Number(digits);
      return () => number;
    }
    if (++this.depth > PROGRAM_LIMITS.nesting)
      throw new LineFault(`Brackets are nested more than ${PROGRAM_LIMITS.nesting} deep.`);
    const value = this.compound(withR);
    this.depth--;
    return value;
  }

  private compound(withR: boolean): Value {
    if (this.take("+")) return this.value(withR);
    if (this.take("-")) {
      const value = this.value(withR);
      return (variables) => -value(variables);
    }
    if (this.take("#")) return valueOfVariable(this.name());
    if (this.take("[")) {
      const value = this.expression(withR);
      if (!this.take("]")) throw this.rest ? this.unexpected() : new LineFault("A bracket is not closed.");
      return value;
    }
    if (this.take("EXISTS[#")) {
      const name = this.name();
      if (!this.take("]")) throw this.unexpected();
      return (variables) => Number(variables.get(name(variables)) !== undefined);
    }
    const called = this.take(FUNCTION);
    if (called) {
      const argument = this.value(withR);
      const across = called === "ATAN" && this.take(/\/(?=\[)/y) ? this.value(withR) : undefined;
      if (across) return (variables) => Math.atan2(argument(variables), across(variables)) / DEGREE;
      return (variables) => FUNCTIONS[called](argument(variables));
    }
    const parameter = withR && this.take(/R\d+/y);
    if (parameter) return valueOfVariable(() => parameter);
    throw this.unexpected();
  }

  expression(withR = false, above = 0): Value {
    let value = this.value(withR);
    for (;;) {
      const before = this.at;
      const [precedence, apply] = OPERATORS[this.take(OPERATOR) ?? ""] ?? [0];
      if (precedence <= above) {
        this.at = before;
        return value;
      }
      const [left, right] = [value, this.expression(withR, precedence)];
      value = (variables) => Number(apply(left(variables), right(variables)));
    }
  }
}
