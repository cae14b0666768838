/** As scripts/manual.js builds it from our own pages. It holds no text of the user's. */
export interface ManualPage {
  path: string;
  title: string;
  html: string;
}

/** The elements that a search can lead to. */
export const PASSAGES = "h1, h2, h3, p, pre, tbody tr, li:not(:has(p))";
const EXCERPT = { before: 30, length: 110 };

interface Passage {
  path: string;
  /** Its place among the page's passages. */
  number: number;
  /** The page's title, and the heading above it. */
  section: string;
  /** What it is about, if it is a heading, a warning's entry or a term's. */
  subject: string;
  text: string;
}

export type Hit = Passage & { excerpt: string };

export function indexManual(pages: ManualPage[]): Passage[] {
  return pages.flatMap(({ path, title, html }) => {
    let section = title;
    const elements = new DOMParser().parseFromString(html, "text/html").querySelectorAll(PASSAGES);
    return [...elements].map((element, number) => {
      const text = (element.textContent ?? "").replace(/\s+/g, " ").trim();
      if (element.matches("h2, h3")) section = `${title}: ${text}`;
      const lead = element.matches("h1, h2, h3") ? text : element.firstElementChild?.textContent;
      return { path, number, section, subject: lead && text.startsWith(lead) ? lead : "", text };
    });
  });
}

/** A pattern for each word, in any case. A u also finds µ, which few keyboards have. */
function patternsOf(query: string): RegExp[] {
  const literal = (word: string): string => word.replace(/[\\^$.*+?()[\]{}|/]/g, "\\$&").replace(/^u(?=[ms]$)/, "[uµ]");
  return query.match(/\S+/g)?.map((word) => new RegExp(literal(word), "giu")) ?? [];
}

/** The passages that hold every word, in themselves or their headings. Those about the words come first. */
export function searchManual(passages: Passage[], query: string): Hit[] | undefined {
  const words = patternsOf(query);
  if (words.length === 0) return undefined;
  const found = (text: string): number[] => words.map((word) => text.search(word)).filter((at) => at >= 0);
  const rank = ({ subject, text }: Passage): number => 2 * found(subject).length + found(text).length;
  return passages
    .filter(({ section, text }) => found(text).length > 0 && found(`${section} ${text}`).length === words.length)
    .sort((a, b) => rank(b) - rank(a))
    .map((passage) => {
      const { text } = passage;
      const from = text.lastIndexOf(" ", Math.min(...found(text)) - EXCERPT.before) + 1;
      const to = text.indexOf(" ", from + EXCERPT.length);
      return {
        ...passage,
        excerpt: (from > 0 ? "… " : "") + (to < 0 ? text.slice(from) : `${text.slice(from, to)} …`),
      };
    });
}

/** Every place in `within` where one of the words stands. */
export function wordRanges(within: Element, query: string): StaticRange[] {
  const [words, ranges] = [patternsOf(query), [] as StaticRange[]];
  const walker = document.createTreeWalker(within, NodeFilter.SHOW_TEXT);
  for (let node = walker.nextNode(); node; node = walker.nextNode()) {
    const text = node.textContent ?? "";
    for (const { index, 0: word } of words.flatMap((pattern) => [...text.matchAll(pattern)])) {
      ranges.push(
        new StaticRange({
          startContainer: node,
          startOffset: index,
          endContainer: node,
          endOffset: index + word.length,
        }),
      );
    }
  }
  return ranges;
}
