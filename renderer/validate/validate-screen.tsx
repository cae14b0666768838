import type { JSX } from "preact";

export function ValidateScreen(): JSX.Element {
  return <div class="screen" />;
}
