import "./manual.css";
import type { JSX } from "preact";
import { useEffect, useMemo, useRef, useState } from "preact/hooks";
import { Dialog } from "../components/dialog.js";
import { WorkStatus } from "../components/feedback.js";
import { manualPlace } from "../components/manual-link.js";
import { useAnswer } from "../engine/use-call.js";
import { type Hit, indexManual, type ManualPage, PASSAGES, searchManual, wordRanges } from "./manual-search.js";

type Place = NonNullable<typeof manualPlace.value>;

/** Links within the manual are `#path#anchor`, and must not reach the address, which names the screen. */
function followLink(event: MouseEvent): void {
  const href = (event.target as Element).closest("a")?.getAttribute("href");
  if (!href) return;
  event.preventDefault();
  const [, path, anchor] = href.split("#");
  manualPlace.value = { path, anchor };
}

/** A hit's anchor is the number of its passage, after a sign that no heading's anchor holds. */
function entryAt(article: HTMLElement, anchor: string): Element | null | undefined {
  if (anchor.startsWith("=")) return article.querySelectorAll(PASSAGES)[Number(anchor.slice(1))];
  return article.querySelector(`[data-anchor="${CSS.escape(anchor)}"]`);
}

const placeOf = ({ path, number }: Hit): Required<Place> => ({ path, anchor: `=${number}` });

function Hits({ hits, place }: { hits: Hit[]; place: Place }): JSX.Element {
  const count = hits.length === 0 ? "No passage holds all these words." : `${hits.length} found`;
  return (
    <>
      <p class="muted" role="status">
        {count}
      </p>
      <ul aria-label="Found">
        {hits.map((hit) => {
          const { path, anchor } = placeOf(hit);
          const isShown = path === place.path && anchor === place.anchor;
          return (
            <li key={path + anchor}>
              <a href={`#${path}#${anchor}`} aria-current={isShown ? "true" : undefined}>
                <strong>{hit.section}</strong> <small>{hit.excerpt}</small>
              </a>
            </li>
          );
        })}
      </ul>
    </>
  );
}

function Manual({ place }: { place: Place }): JSX.Element {
  const pages = useAnswer<ManualPage[]>(async ({ signal }) => (await fetch("/manual.json", { signal })).json(), []);
  const page = pages.value?.find(({ path }) => path === place.path) ?? pages.value?.[0];
  const article = useRef<HTMLElement>(null);
  const [query, setQuery] = useState("");
  const passages = useMemo(() => indexManual(pages.value ?? []), [pages.value]);
  const hits = useMemo(() => searchManual(passages, query), [passages, query]);
  const field = useRef<HTMLInputElement>(null);
  useEffect(() => {
    const goToField = (event: KeyboardEvent): void => {
      if (event.key.toLowerCase() !== "f" || !(event.ctrlKey || event.metaKey)) return;
      event.preventDefault();
      field.current?.focus();
      field.current?.select();
    };
    addEventListener("keydown", goToField);
    return () => removeEventListener("keydown", goToField);
  }, []);
  const nextHit = (event: KeyboardEvent): void => {
    if (event.key !== "Enter" || !hits?.length) return;
    event.preventDefault();
    const shown = hits.map(placeOf).findIndex(({ path, anchor }) => path === place.path && anchor === place.anchor);
    manualPlace.value = placeOf(hits[(shown + 1) % hits.length]);
  };
  useEffect(() => {
    // An older browser shows the passage without marking the words.
    if (!article.current || !("highlights" in CSS)) return;
    CSS.highlights.set("found", new Highlight(...wordRanges(article.current, query)));
    return () => CSS.highlights.delete("found");
  }, [page, query]);
  useEffect(() => {
    const entry = article.current && entryAt(article.current, place.anchor ?? "");
    article.current?.scrollTo(0, 0);
    entry?.scrollIntoView({ block: entry.matches("h1, h2, h3") ? "start" : "center" });
    entry?.setAttribute("aria-current", "location");
    return () => entry?.removeAttribute("aria-current");
  }, [page, place]);
  return (
    <Dialog title="Manual" wide onClose={() => (manualPlace.value = undefined)}>
      <WorkStatus work={pages} />
      <div class="manual" onClick={followLink}>
        <div class="contents">
          <input
            ref={field}
            type="search"
            aria-label="Search the manual"
            placeholder="Search the manual"
            value={query}
            onInput={(event) => setQuery(event.currentTarget.value)}
            onKeyDown={nextHit}
          />
          {hits && <Hits {...{ hits, place }} />}
          <ul aria-label="Pages" hidden={hits !== undefined}>
            {pages.value?.map(({ path, title }) => (
              <li key={path}>
                <a href={`#${path}`} aria-current={path === page?.path ? "page" : undefined}>
                  {title}
                </a>
              </li>
            ))}
          </ul>
        </div>
        <article ref={article} tabIndex={0} dangerouslySetInnerHTML={{ __html: page?.html ?? "" }} />
      </div>
    </Dialog>
  );
}

export function ManualDialog(): JSX.Element | null {
  return manualPlace.value ? <Manual place={manualPlace.value} /> : null;
}
