/** A study file, and formats that are refused with a way out, which is better than passing them over. */
const ALSO_TRIED = ["json", "xls", "dwd", "d7d", "dxd", "dxz"];

/** Puts f300 before f1200. */
export function compareNames(one: string, other: string): number {
  return one.localeCompare(other, "en", { numeric: true });
}

/** Whether a file met in a folder is worth trying, given the readers' extensions. One that the user names is always tried. */
export function mayMatterToImport(fileName: string, extensions: string[]): boolean {
  const name = fileName.toLowerCase();
  return (
    !/^(\.|~\$|readme|licen[cs]e)/.test(name) && [...extensions, ...ALSO_TRIED].some((end) => name.endsWith(`.${end}`))
  );
}

export { freeName } from "../../native-bridge/store/free-name.js";
