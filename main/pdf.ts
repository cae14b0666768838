import { writeFile } from "node:fs/promises";
import { pathToFileURL } from "node:url";
import { app, session, WebContentsView } from "electron";
import { WEB_PREFERENCES } from "./security.js";

const LETTER_COUNTRIES = ["US", "CA", "MX"];

/** Prints a report's HTML file unseen. It runs no script, and can load nothing but a file. */
export async function printToPdf(pagePath: string, pdfPath: string): Promise<void> {
  const apart = session.fromPartition("reports");
  apart.webRequest.onBeforeRequest(({ url }, answer) => answer({ cancel: !url.startsWith("file:") }));
  const view = new WebContentsView({ webPreferences: { ...WEB_PREFERENCES, session: apart, javascript: false } });
  try {
    await view.webContents.loadURL(pathToFileURL(pagePath).href);
    const pageSize = LETTER_COUNTRIES.includes(app.getLocaleCountryCode()) ? "Letter" : "A4";
    await writeFile(pdfPath, await view.webContents.printToPDF({ pageSize, printBackground: true }));
  } finally {
    view.webContents.close();
  }
}
