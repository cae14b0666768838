import type { ExportChoice } from "../contract/export.js";
import type { Excerpt } from "./table/excerpt.js";
import type { TableReader } from "./table/table-reader.js";

/** What there is to tell a file's format by. */
export interface FileStart {
  path: string;
  /** In lower case, without the dot. */
  extension: string;
  /** The first 4 KiB. */
  bytes: Buffer;
  /** The same bytes as Latin-1, one character each. */
  signature: string;
  /** The same bytes in the encoding that they seem to have. */
  text: string;
}

export interface Reader {
  /** The format's name for the user, if the file's content bears its mark. */
  recognise?(start: FileStart): string | undefined;
  /** The same for a file with no mark of any known format. */
  guess?(start: FileStart): string | undefined;
  read: TableReader;
}

export interface Writer extends Omit<ExportChoice, "format"> {
  /** The writer also makes files whose names are the output's with these added. */
  suffixes?: string[];
  write(excerpt: Excerpt, path: string): void;
}

/** All that the rest of the program knows of a file format. */
export interface Format {
  /** In lower case, without the dot. A folder is searched for all of them, and an export is named with the first. */
  extensions: string[];
  reader?: Reader;
  writer?: Writer;
}
