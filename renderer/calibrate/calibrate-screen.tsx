import type { JSX } from "preact";

export function CalibrateScreen(): JSX.Element {
  return <div class="screen" />;
}
