import type { ComponentChildren, JSX } from "preact";

/** A titled box. With `grow`, it takes the height that its column has left. */
export function Panel(props: {
  title: string;
  actions?: ComponentChildren;
  grow?: boolean;
  children: ComponentChildren;
}): JSX.Element {
  return (
    <section class={props.grow ? "panel grow" : "panel"} aria-label={props.title}>
      <header>
        <h2>{props.title}</h2>
        <div class="row">{props.actions}</div>
      </header>
      {props.children}
    </section>
  );
}

/** Stands where there is nothing to show yet, and says what to do next. */
export function Empty({ title, children }: { title: string; children?: ComponentChildren }): JSX.Element {
  return (
    <div class="empty">
      <h2>{title}</h2>
      {children}
    </div>
  );
}
