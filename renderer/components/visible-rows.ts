import type { RefObject } from "preact";
import { useLayoutEffect, useState } from "preact/hooks";

/** Drawn beyond each edge, so that a turn of the wheel or the Tab key finds rows waiting. */
const MARGIN = 10;

/** Which of `count` rows, each `height` pixels high, are in or near the view of the box that scrolls them. */
export function useVisibleRows(box: RefObject<HTMLElement>, count: number, height: number): [from: number, to: number] {
  const [first, setFirst] = useState(0);
  const [fitting, setFitting] = useState(0);
  useLayoutEffect(() => {
    const element = box.current;
    if (!element) return;
    const measure = (): void => {
      setFirst(Math.floor(element.scrollTop / height));
      setFitting(Math.ceil(element.clientHeight / height));
    };
    const sizes = new ResizeObserver(measure);
    sizes.observe(element);
    element.addEventListener("scroll", measure);
    measure();
    return () => sizes.disconnect();
  }, []);
  // A list that has just grown shorter is still scrolled beyond its end.
  const top = Math.min(first, Math.max(0, count - fitting));
  return [Math.max(0, top - MARGIN), Math.min(count, top + fitting + MARGIN)];
}
