import "./shell.css";
import { useSignalEffect } from "@preact/signals";
import type { ComponentChildren, FunctionComponent, JSX } from "preact";
import { useEffect, useErrorBoundary, useState } from "preact/hooks";
import { SCREEN_NAMES, type ScreenName, type Session } from "../../app/contract/project.js";
import { CalibrateScreen } from "../calibrate/calibrate-screen.js";
import { Button } from "../components/button.js";
import { CopyDialog } from "../components/copy-dialog.js";
import { ErrorNote, showToast, Toasts } from "../components/feedback.js";
import { FigureDialog } from "../components/figure-dialog.js";
import { manualPlace } from "../components/manual-link.js";
import { Empty } from "../components/panel.js";
import { onEvent } from "../engine/api.js";
import { DynamicsScreen } from "../dynamics/dynamics-screen.js";
import { linkFault, screen, session, showScreen } from "../engine/state.js";
import { unlessEdited } from "../engine/unsaved-edits.js";
import { PartScreen } from "../part/part-screen.js";
import { PredictScreen } from "../predict/predict-screen.js";
import { rigIsLost } from "../record/live-state.js";
import { RecordScreen } from "../record/record-screen.js";
import { RunsScreen } from "../runs/runs-screen.js";
import { ValidateScreen } from "../validate/validate-screen.js";
import { OtherRunsDialog } from "../stored-runs/other-runs-dialog.js";
import { ManualDialog } from "./manual-dialog.js";
import { PreferencesDialog } from "./preferences-dialog.js";
import { ProjectDialog } from "./project-dialog.js";
import { UndoButtons } from "./undo-buttons.js";

const SCREENS: Record<ScreenName, FunctionComponent> = {
  Record: RecordScreen,
  Runs: RunsScreen,
  Calibrate: CalibrateScreen,
  Validate: ValidateScreen,
  Predict: PredictScreen,
  Dynamics: DynamicsScreen,
  Part: PartScreen,
};

function switchScreenByKey(event: KeyboardEvent): void {
  const name = SCREEN_NAMES.find((_, i) => event.code === `Digit${i + 1}`);
  // On many layouts AltGr (Ctrl+Alt), or Option on a Mac, types a character with these keys.
  if (!name || !event.altKey || event.ctrlKey || event.key !== event.code.at(-1)) return;
  event.preventDefault();
  if (name !== screen.value) unlessEdited(() => showScreen(name));
}

onEvent("session.saved", ({ path, whole }) => {
  const failure = `"${path}" could not be saved. Check the disk and the folder, and save it again.`;
  showToast({ message: whole ? `Saved ${path}` : failure, fault: !whole });
});

/** A fault in one screen leaves the others, and a recording, untouched. */
function ScreenGuard({ children }: { children: ComponentChildren }): JSX.Element {
  const [error] = useErrorBoundary((fault) => console.error(fault)) as [Error | undefined, unknown];
  if (!error) return <>{children}</>;
  return (
    <Empty title="This screen could not be drawn">
      <p>{error.message}. Your runs are safe, and a recording goes on.</p>
      <Button label="Reload" onClick={() => location.reload()} />
    </Empty>
  );
}

function TopBar({ current }: { current: Session }): JSX.Element {
  const [dialog, setDialog] = useState<"project" | "preferences">();
  const close = (): void => setDialog(undefined);
  return (
    <header class="top-bar">
      <h1>
        <img src="/icon.svg" alt="" width={24} height={24} />
        millforce
      </h1>
      <nav aria-label="Screens">
        {SCREEN_NAMES.map((name, i) => (
          <a href={`#${name}`} title={`Alt+${i + 1}`} aria-current={name === screen.value ? "page" : undefined}>
            {name}
          </a>
        ))}
      </nav>
      <UndoButtons />
      {rigIsLost.value && <span class="badge danger">Rig lost</span>}
      {current.activity === "recording" && <span class="badge danger">● Recording</span>}
      {current.activity === "connected" && !rigIsLost.value && <span class="badge good">Rig connected</span>}
      {current.project.readOnly && <span class="badge warning">Read-only project</span>}
      <Button
        label={`Project: ${current.project.name}`}
        class="quiet project-button"
        title={current.project.path}
        onClick={() => setDialog("project")}
      />
      <Button label="Settings" class="quiet" onClick={() => setDialog("preferences")} />
      <Button label="Manual" class="quiet" onClick={() => (manualPlace.value = {})} />
      {dialog === "project" && <ProjectDialog session={current} onClose={close} />}
      {dialog === "preferences" && <PreferencesDialog preferences={current.preferences} onClose={close} />}
    </header>
  );
}

export function App(): JSX.Element {
  useEffect(() => addEventListener("keydown", switchScreenByKey), []);
  useSignalEffect(() => {
    if (!session.value) return;
    document.documentElement.dataset.theme = session.value.preferences.theme;
    document.title = `${session.value.project.name} – millforce`;
  });
  const Screen = SCREENS[screen.value];
  return (
    <>
      {session.value && <TopBar current={session.value} />}
      <ErrorNote>{linkFault.value}</ErrorNote>
      <main>
        {session.value && (
          <ScreenGuard key={screen.value}>
            <Screen />
          </ScreenGuard>
        )}
      </main>
      <Toasts />
      <FigureDialog />
      <CopyDialog />
      <OtherRunsDialog />
      <ManualDialog />
    </>
  );
}
