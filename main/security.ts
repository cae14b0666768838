// Electron's security checklist. The content security policy comes from the server, and the fuses from the installer.
import type { Session, WebContents, WebPreferences } from "electron";

/**
 * The page needs nothing from Node or Electron, so it has no preload script either. `app.enableSandbox()` would add
 * nothing to these, and would strip the `--no-sandbox` that an AppImage adds where the system allows no sandbox.
 */
export const WEB_PREFERENCES = {
  sandbox: true,
  contextIsolation: true,
  nodeIntegration: false,
  webviewTag: false,
  // Its dictionaries would be downloaded.
  spellcheck: false,
} as const satisfies WebPreferences;

/** Only the app's own page, which reloads itself when the project changes. By then it has dropped the token from its address. */
export function mayNavigate(target: string, appUrl: string): boolean {
  return [appUrl, appUrl.split("?")[0]].includes(target.split("#")[0]);
}

/** Only the engine and what the page makes itself: nothing leaves this machine. */
export function mayRequest(target: string, appUrl: string): boolean {
  if (!URL.canParse(target)) return false;
  const { protocol, host, origin } = new URL(target);
  const app = new URL(appUrl);
  return protocol === "data:" || origin === app.origin || (protocol === "ws:" && host === app.host);
}

export function confineContents(contents: WebContents, appUrl: string): void {
  contents.setWindowOpenHandler(() => ({ action: "deny" }));
  contents.on("will-attach-webview", (event) => event.preventDefault());
  contents.on("will-redirect", (event) => event.preventDefault());
  contents.on("will-frame-navigate", (event) => {
    if (!mayNavigate(event.url, appUrl)) event.preventDefault();
  });
}

export function confineSession(session: Session, appUrl: string): void {
  session.setPermissionRequestHandler((_contents, _permission, answer) => answer(false));
  session.setPermissionCheckHandler(() => false);
  session.setDevicePermissionHandler(() => false);
  session.webRequest.onBeforeRequest(({ url }, answer) => answer({ cancel: !mayRequest(url, appUrl) }));
}
