import { commaInDoubt } from "../../samples/decimal-mark.js";
import { commonest } from "../../samples/fields.js";
import { isStartUp } from "../../samples/start-up.js";
import { columnByLabel, fitColumns, type FittingLine } from "./layout.js";
import type { TextSettings } from "./settings.js";

const MOST_LINES = 1200;
/** A stream that has paused is looked at twenty times a second, so this is about two seconds. */
const PAUSES_IN_DOUBT = 40;

export interface OpeningLine {
  /** Null stands for one that is too long. */
  line: string | null;
  fit?: FittingLine;
}

/**
 * Holds a stream's first lines until enough of them agree on a layout. Start-up lines may agree too, so a layout needs
 * the more lines the more it looks like theirs.
 */
export class Opening {
  private lines: OpeningLine[] = [];
  private readonly alike = new Map<string, FittingLine[]>();
  private pauses = 0;

  constructor(private readonly settings: TextSettings) {}

  /** The lines that agree, once there are enough. */
  add(line: string | null): FittingLine[] | undefined {
    const fit = line === null ? undefined : fitColumns(line, this.settings);
    this.lines.push({ line, fit });
    if (!fit || line === null) return undefined;
    const alike = this.alike.get(fit.key) ?? [];
    this.alike.set(fit.key, alike);
    const within = (seconds: number, most: number): number => Math.min(Math.max(seconds * this.settings.rate, 4), most);
    if (alike.push(fit) < (isStartUp(line) ? within(5, 1000) : this.isOdd(fit) ? within(2, 200) : within(1, 64)))
      return;
    const texts = alike.map(({ fields }) => fields.map(({ text }) => text));
    return alike.length < within(2, 120) && commaInDoubt(texts) ? undefined : alike;
  }

  /** The lines that agree best, when no more are coming for now or at the `end`. One alone may be a boot message. */
  settle(end: boolean): FittingLine[] | undefined {
    const fits = this.lines.flatMap(({ line, fit }) => (fit && !isStartUp(line ?? "") ? fit : []));
    const alike = commonest(fits, ({ key }) => key);
    if (alike.length < (end ? 1 : 2)) return undefined;
    return end || !this.isOdd(alike[0]) || ++this.pauses > PAUSES_IN_DOUBT ? alike : undefined;
  }

  /** The oldest lines, as far as they can be no samples. */
  takeRubbish(): OpeningLine[] {
    const [oldest] = this.lines;
    if (this.lines.length > MOST_LINES && oldest.fit) {
      const alike = this.alike.get(oldest.fit.key);
      if (alike?.shift() && alike.length === 0) this.alike.delete(oldest.fit.key);
      oldest.fit = undefined;
    }
    const first = this.lines.findIndex(({ fit }) => fit);
    return this.lines.splice(0, first < 0 ? this.lines.length : first);
  }

  takeAll(): OpeningLine[] {
    this.alike.clear();
    return this.lines.splice(0);
  }

  /** It has more fields than were named, or a label that names no column. */
  private isOdd({ fields }: FittingLine): boolean {
    const { columns } = this.settings;
    return (
      fields.length > columns.length ||
      fields.some(({ label }, i) => columns[i] !== "-" && label && !columnByLabel(label))
    );
  }
}
