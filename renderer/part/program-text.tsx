import type { JSX } from "preact";
import { useLayoutEffect, useMemo, useRef } from "preact/hooks";
import type { PathColumns } from "../../app/contract/part.js";
import { useVisibleRows } from "../components/visible-rows.js";
import { pointed } from "./part-state.js";

/** Pixels. */
const ROW = 18;

/** The program's lines. Pointing at one, or stepping with the arrow keys, shows where its force is largest. */
export function ProgramText({ text, path }: { text: string; path?: PathColumns }): JSX.Element {
  const box = useRef<HTMLDivElement>(null);
  const lines = useMemo(() => text.trimEnd().split(/\r*\n|\r/), [text]);
  const heaviest = useMemo(() => {
    const steps = new Map<number, number>();
    path?.line.forEach((line, step) => {
      const held = steps.get(line);
      if (held === undefined || path.resultant[step] > (path.resultant[held] || 0)) steps.set(line, step);
    });
    return steps;
  }, [path]);
  const [from, to] = useVisibleRows(box, lines.length, ROW);
  const { line: current, by } = pointed.value ?? {};
  const point = (line: number): void => void (pointed.value = { line, step: heaviest.get(line), by: "text" });
  const reveal = (line: number): void => {
    const [element, top] = [box.current, (line - 1) * ROW];
    if (element && (top < element.scrollTop || top + ROW > element.scrollTop + element.clientHeight))
      element.scrollTop = top - element.clientHeight / 2;
  };
  useLayoutEffect(() => void (current && by === "plot" && reveal(current)), [current]);
  const step = (event: KeyboardEvent): void => {
    const by = { ArrowUp: -1, ArrowDown: 1, PageUp: -15, PageDown: 15, Home: -Infinity, End: Infinity }[event.key];
    if (!by) return;
    event.preventDefault();
    const line = Math.max(1, Math.min(lines.length, (current ?? 0) + by));
    point(line);
    reveal(line);
  };
  const isShown = current !== undefined && current > from && current <= to;
  return (
    <div
      ref={box}
      class="program-text"
      role="listbox"
      aria-label="The program's text"
      aria-activedescendant={isShown ? `program-line-${current}` : undefined}
      tabIndex={0}
      onKeyDown={step}
    >
      <div style={{ height: lines.length * ROW, paddingTop: from * ROW }}>
        {lines.slice(from, to).map((code, i) => {
          const line = from + i + 1;
          return (
            <div
              key={line}
              id={`program-line-${line}`}
              role="option"
              aria-selected={line === current}
              onPointerMove={() => line !== current && point(line)}
            >
              <span>{line}</span>
              {code}
            </div>
          );
        })}
      </div>
    </div>
  );
}
