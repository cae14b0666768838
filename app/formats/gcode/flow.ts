// The order in which a program's lines run: loops, branches, jumps and subprograms.
import { type Block, codeOf, evaluate, finite, parseStatement, type Statement, steeringOf } from "./blocks.js";
import type { Variables } from "./expressions.js";
import { LineFault, PROGRAM_LIMITS } from "./limits.js";

interface Call {
  /** Indices of the subprogram's first line, and of the line after the call. */
  start: number;
  back: number;
  times: number;
  /** Absent where it shares its caller's, as after M98. */
  locals?: Map<string, number>;
}

/** The variables that G65's letters set. */
const ARGUMENTS = "ABCIJKDEF H M   QRSTUVWXYZ";
const OPENERS: Partial<Record<string, string[]>> = {
  ENDSUB: ["SUB"],
  ENDWHILE: ["WHILE"],
  ENDREPEAT: ["REPEAT"],
  ELSEIF: ["IF", "ELSEIF"],
  ELSE: ["IF", "ELSEIF"],
  ENDIF: ["IF", "ELSEIF", "ELSE"],
  WHILE: ["DO"],
};

const isLocal = (name: string): boolean => /^#(<[^_]|([12]?\d|3[0-3])$)/.test(name);

export class Flow implements Variables {
  /** The line that is being run, counted from 1. */
  line = 0;
  private next = 0;
  private readonly globals = new Map<string, number>();
  private readonly calls: Call[] = [];
  /** By the index of a line: the next part of its loop or branch, and the part before. */
  private readonly ahead = new Map<number, number>();
  private readonly behind = new Map<number, number>();
  /** The loop that a BREAK or a CONTINUE lies in. */
  private readonly within = new Map<number, number>();
  private readonly subprograms = new Map<string, number>();
  private readonly numbered = new Map<number, number[]>();
  private readonly repeatsLeft = new Map<string, number>();
  /** The ELSEIF or ELSE that a failed test has led to. Any other is reached from the end of a branch. */
  private tried = -1;

  constructor(private readonly lines: string[]) {
    const open = new Map<string, { keyword: string; index: number }>();
    lines.forEach((text, index) => {
      const { number, code } = codeOf(text.slice(0, PROGRAM_LIMITS.line));
      if (number !== undefined && !this.numbered.get(number)?.push(index)) this.numbered.set(number, [index]);
      const { keyword = "", label = "" } = steeringOf(code) ?? {};
      if (keyword === "PROGRAM" || keyword === "SUB") this.subprograms.set(label, index);
      const opener = open.get(label);
      if (opener && OPENERS[keyword]?.includes(opener.keyword)) {
        this.ahead.set(opener.index, index);
        this.behind.set(index, opener.index);
        open.delete(label);
        if (keyword.startsWith("ELSE")) open.set(label, { keyword, index });
      } else if (["SUB", "DO", "WHILE", "REPEAT", "IF"].includes(keyword)) open.set(label, { keyword, index });
      else if (opener) this.within.set(index, opener.index);
    });
  }

  private scopeOf(name: string): Map<string, number> {
    return (isLocal(name) && this.calls.findLast(({ locals }) => locals)?.locals) || this.globals;
  }

  get(name: string): number | undefined {
    return this.scopeOf(name).get(name);
  }

  set(name: string, value: number): void {
    // From 5000 up they are the machine's offsets and positions. Fanuc's tool offsets lie at 2000 and 10000.
    if (/^#([25-9]\d{3}|\d{5,})$/.test(name))
      throw new LineFault(`${name} belongs to the machine, and setting it may move the path. Use G10 L2.`);
    this.scopeOf(name).set(name, value);
  }

  /** Each block that is to be carried out, in order. */
  *blocks(): Generator<Block> {
    const seen = new Uint8Array(this.lines.length);
    const repeated = new Map<number, Statement>();
    let [budget, hasRun] = [this.lines.length + PROGRAM_LIMITS.repeats, false];
    while (this.next < this.lines.length) {
      const index = this.next++;
      this.line = index + 1;
      const statement = repeated.get(index) ?? parseStatement(this.lines[index]);
      if (seen[index]) repeated.set(index, statement);
      seen[index] = 1;
      // A long line counts as several, so that no loop is slow to refuse.
      if ((budget -= repeated.has(index) ? 1 + (this.lines[index].length >> 6) : 1) < 0)
        throw new LineFault(`The program has repeated ${PROGRAM_LIMITS.repeats} lines, and seems never to end.`);
      if (statement.condition && !finite(statement.condition(this))) continue;
      if (statement.control?.keyword === "PROGRAM" && hasRun && this.calls.length === 0) return;
      if (statement.control) this.steer(statement.control, index);
      const block = evaluate(statement, this);
      if (statement.words.length === 0) continue;
      const isLast = block.m.includes(2) || block.m.includes(30);
      hasRun ||= "X" in block.words || "Y" in block.words || "Z" in block.words;
      yield this.withoutCall(block);
      if (isLast) return;
    }
    if (this.calls.length > 0) throw new LineFault("The file ends within a subprogram. Its M99 or ENDSUB is missing.");
  }

  private partner(links: Map<number, number>, index: number): number {
    const found = links.get(index);
    if (found !== undefined) return found;
    throw new LineFault("The other end of this loop, branch or subprogram is missing.");
  }

  private steer({ keyword, label, values }: NonNullable<Statement["control"]>, index: number): void {
    const numbers = values.map((value) => finite(value(this)));
    const [holds, end] = [numbers[0] !== 0, (from = index) => this.partner(this.ahead, from)];
    const counter = (start: number): string => `${this.calls.length} ${start}`;
    if (keyword === "GOTO") this.next = this.lineNumbered(numbers[0]);
    else if (keyword === "SUB") this.next = end() + 1;
    else if (keyword === "CALL") this.call(label, 1, new Map(numbers.map((value, i) => [`#${i + 1}`, value])));
    else if (keyword === "ENDSUB" || keyword === "RETURN") {
      if (numbers.length > 0) this.set("#<_value>", numbers[0]);
      this.leave();
    } else if (keyword === "WHILE") {
      if (this.behind.has(index)) this.next = holds ? this.partner(this.behind, index) : this.next;
      else if (end() && !holds) this.next = end() + 1;
    } else if (keyword === "ENDWHILE") this.next = this.partner(this.behind, index);
    else if (keyword === "REPEAT") {
      this.repeatsLeft.set(counter(index), Math.round(numbers[0] ?? 0));
      this.next = end();
    } else if (keyword === "ENDREPEAT") {
      const start = this.partner(this.behind, index);
      const left = this.repeatsLeft.get(counter(start)) ?? 0;
      this.repeatsLeft.set(counter(start), left - 1);
      if (left > 0) this.next = start + 1;
    } else if (keyword === "BREAK" || keyword === "CONTINUE") {
      this.next = end(this.partner(this.within, index)) + Number(keyword === "BREAK");
    } else if (keyword === "IF" || keyword.startsWith("ELSE")) {
      const isTested = keyword === "IF" || this.tried === index;
      if (!isTested || !holds) this.next = end();
      this.tried = isTested && !holds ? this.next : -1;
    }
  }

  /** A control seeks a line's number forwards, and then from the start. */
  private lineNumbered(number: number): number {
    const found = this.numbered.get(number);
    if (!found) throw new LineFault(`There is no line N${number}.`);
    return found.find((index) => index >= this.next) ?? found[0];
  }

  private call(target: string | number, times: number, locals?: Map<string, number>): void {
    const head = typeof target === "number" ? this.lineNumbered(target) - 1 : this.subprograms.get(target);
    if (head === undefined)
      throw new LineFault(`The subprogram ${target} is not in this file. Add its text after the program's end.`);
    if (this.calls.length >= PROGRAM_LIMITS.nesting)
      throw new LineFault(`Subprograms are nested more than ${PROGRAM_LIMITS.nesting} deep.`);
    if (times < 1) return;
    this.calls.push({ start: head + 1, back: this.next, times, locals });
    this.next = head + 1;
  }

  private leave(): void {
    const call = this.calls.at(-1);
    if (!call) throw new LineFault("This starts the program again, so it never ends. End it with M30.");
    this.next = --call.times >= 1 ? call.start : call.back;
    if (call.times < 1) this.calls.pop();
  }

  /** Follows a call or a return, and gives what is left of the block. */
  private withoutCall(block: Block): Block {
    const [isMacro, code] = [block.g.includes(65), block.m.find((each) => each >= 97 && each <= 99)];
    if (!isMacro && !code) return block;
    const { P, L, ...words } = block.words;
    if (code === 99) {
      if (P !== undefined && this.calls.length > 0) throw new LineFault("M99 with a P word is not understood.");
      if (P === undefined) this.leave();
      else this.next = this.lineNumbered(P);
    } else if (P === undefined) throw new LineFault("The call has no P word to name its subprogram.");
    else if (isMacro) {
      const given = Object.entries(words).map(([letter, value = 0]) => [`#${ARGUMENTS.indexOf(letter) + 1}`, value]);
      this.call(`O${P}`, L ?? 1, new Map(given as [string, number][]));
      return { ...block, g: [], m: [], words: {} };
    } else if (code === 97) this.call(P, L ?? 1);
    // Fanuc's P31001 runs O1001 three times.
    else if (P > 9999 && !this.subprograms.has(`O${P}`)) this.call(`O${P % 1e4}`, Math.floor(P / 1e4));
    else this.call(`O${P}`, L ?? 1);
    return { ...block, words };
  }
}
