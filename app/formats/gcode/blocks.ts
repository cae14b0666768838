// One line of a program: its words, the variables that it sets, and where it sends the control next.
import { type Name, Scanner, type Value, type Variables } from "./expressions.js";
import { LineFault, PROGRAM_LIMITS } from "./limits.js";

export interface Statement {
  words: [address: string, value: Value][];
  assignments: [name: Name, value: Value][];
  /** The addresses whose numbers have no decimal point. */
  whole: string;
  /** Fanuc's IF, which guards the assignments or the jump. */
  condition?: Value;
  /** LinuxCNC's O words, and Fanuc's GOTO, WHILE and END. A loop's `label` joins its two ends. */
  control?: { keyword: string; label: string; values: Value[] };
}

/** A line's words with their values. G and M may come several times. */
export interface Block extends Pick<Statement, "whole"> {
  g: number[];
  m: number[];
  words: Partial<Record<string, number>>;
}

/** Siemens' commands that leave the path as it is. */
const IDLE = /\b(MSG|WORKPIECE|CYCLE832)\s*\(.*\)|\b(SOFT|BRISK|FFWON|FFWOF|STOPRE|CFTCP|CFIN|CFC|NORM)\b/g;

/** In capitals, without comments, spaces and the line's number. A line that "/" makes optional is run. */
export function codeOf(line: string): { number?: number; code: string } {
  let text = line.toUpperCase().replace(IDLE, "");
  // Beside Siemens' X=R1, round brackets are arithmetic, and only a semicolon begins a comment.
  if (/^[^(;#]*[A-Z]\d*\s*=/.test(text)) text = text.replaceAll("(", "[").replaceAll(")", "]");
  let [code, depth] = ["", 0];
  for (const part of text.split(/([();])/)) {
    if (part === ";" && depth === 0) break;
    if (part === "(") depth++;
    else if (part === ")" && depth > 0) depth--;
    else if (depth === 0) code += part;
  }
  code = code.replace(/[\s\p{Cc}\uFEFF]+/gu, "");
  if (code.startsWith("%")) return { code: "" };
  const [start = "", number] = /^(?:\/\d?)?(?:N(\d+)(?:\.\d+)?)?/.exec(code) ?? [];
  return { number: number ? Number(number) : undefined, code: code.slice(start.length).replace(/^:(?=\d)/, "O") };
}

const O_WORD =
  /^O(\d+|<[^>]+>)(SUB|ENDSUB|CALL|RETURN|DO|WHILE|ENDWHILE|REPEAT|ENDREPEAT|IF|ELSEIF|ELSE(?!IF)|ENDIF|BREAK|CONTINUE|$)/;

/** The keyword and label of a line that steers, or heads a program, without parsing the rest. */
export function steeringOf(code: string): { keyword: string; label: string; length: number } | undefined {
  const word = O_WORD.exec(code);
  if (word) return { keyword: word[2] || "PROGRAM", label: `O${word[1].replace(/^0+\B/, "")}`, length: word[0].length };
  const loop = /^(?:(WHILE)\[.*\])?DO(\d)$|^END(\d)$/.exec(code);
  if (!loop) return undefined;
  return { keyword: loop[3] ? "ENDWHILE" : "WHILE", label: `DO${loop[2] ?? loop[3]}`, length: loop[1]?.length ?? 0 };
}

export function parseStatement(line: string): Statement {
  if (line.length > PROGRAM_LIMITS.line)
    throw new LineFault(`The line has more than ${PROGRAM_LIMITS.line} characters.`);
  const scanner = new Scanner(codeOf(line).code);
  const statement: Statement = { words: [], assignments: [], whole: "" };
  const steering = steeringOf(scanner.text);
  if (steering) {
    const values: Value[] = [];
    scanner.at = steering.length;
    while (scanner.rest.startsWith("[")) values.push(scanner.value());
    if (scanner.rest && steering.label.startsWith("O")) throw scanner.unexpected();
    return { ...statement, control: { ...steering, values } };
  }
  if (scanner.take(/IF(?=\[)/y)) {
    statement.condition = scanner.value();
    scanner.take("THEN");
  }
  if (scanner.take(/GOTO(?![A-Z])/y)) statement.control = { keyword: "GOTO", label: "", values: [scanner.value()] };
  while (scanner.at < scanner.text.length) {
    const start = scanner.at;
    const parameter = scanner.take(/R\d+=/y)?.slice(0, -1);
    if (parameter) statement.assignments.push([() => parameter, scanner.expression(true)]);
    else if (scanner.take("#")) {
      const name = scanner.name();
      if (!scanner.take("=")) throw scanner.unexpected(start);
      statement.assignments.push([name, scanner.expression()]);
    } else {
      const address = scanner.take(/(CR|TURN|[A-Z])=|[A-Z](?=[-+.\d#[]|[A-Z]{2,6}\[)/y);
      if (!address) throw scanner.unexpected(start);
      const value = address.endsWith("=") ? scanner.expression(true) : scanner.value();
      statement.words.push([address === "CR=" ? "R" : address.replace("=", ""), value]);
      if (/^.\d+$/.test(scanner.text.slice(start, scanner.at))) statement.whole += address;
    }
  }
  return statement;
}

export function finite(value: number): number {
  if (Number.isFinite(value)) return value;
  throw new LineFault("The arithmetic gives no number. Look for a division by zero.");
}

/** Works out a line's words, and then sets its variables, which therefore count from the next line. */
export function evaluate({ words, assignments, whole }: Statement, variables: Variables): Block {
  const block: Block = { g: [], m: [], words: {}, whole };
  for (const [address, valueOf] of words) {
    const value = finite(valueOf(variables));
    if (address === "G") block.g.push(value);
    else if (address === "M") block.m.push(value);
    else if (address in block.words) throw new LineFault(`${address} is given twice.`);
    else block.words[address] = value;
  }
  const settings = assignments.map(([name, value]) => [name(variables), finite(value(variables))] as const);
  for (const [name, value] of settings) variables.set(name, value);
  return block;
}
