// The lint rule that keeps imports running one way. In every folder, its files and subfolders may import one another in
// no circle, types included. Where a folder's order is given, they must follow that too.
import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { dirname, join, relative, resolve, sep } from "node:path";
import ts from "typescript";

/** @param {string} file @param {string} text @returns {{ target: string, at: number }[]} */
function importsOf(file, text) {
  return ts.preProcessFile(text).importedFiles.flatMap(({ fileName, pos }) => {
    const path = resolve(dirname(file), fileName);
    const target = [".ts", ".tsx"].map((ending) => path.replace(/\.js$/, ending)).find(existsSync);
    return fileName.startsWith(".") && target ? [{ target, at: pos }] : [];
  });
}

/** @type {Map<string, { changed: number, targets: string[] }>} */
const known = new Map();

/** All that a file, or any file in a folder, imports. @param {string} path @returns {string[]} */
function targetsOf(path) {
  const stats = statSync(path);
  if (stats.isDirectory()) return readdirSync(path).flatMap((name) => targetsOf(join(path, name)));
  if (!/\.tsx?$/.test(path)) return [];
  if (known.get(path)?.changed !== stats.mtimeMs) {
    const targets = importsOf(path, readFileSync(path, "utf8")).map(({ target }) => target);
    known.set(path, { changed: stats.mtimeMs, targets });
  }
  return known.get(path)?.targets ?? [];
}

/** The shortest chain of imports between two entries of a folder.
 * @param {string} folder @param {string} from @param {string} to @returns {string[] | undefined} */
function chain(folder, from, to) {
  const chains = new Map([[from, [from]]]);
  for (const [entry, steps] of chains) {
    for (const target of targetsOf(join(folder, entry))) {
      const [next] = relative(folder, target).split(sep);
      if (next !== ".." && !chains.has(next)) chains.set(next, [...steps, next]);
    }
  }
  return chains.get(to);
}

/**
 * `order` gives, for a folder's path under `root`, its entries from the bottom up. Each imports only from earlier lines,
 * so entries that share a line are strangers. A subfolder must be listed; a loose file need not be.
 * @param {string} root @param {Record<string, string[]>} order @returns {import("eslint").Rule.RuleModule}
 */
export function oneWayImports(root, order) {
  /** @param {string} file @param {string} target @returns {string | undefined} */
  function fault(file, target) {
    const [from, to] = [file, target].map((path) => relative(root, path).split(sep));
    const depth = from.findIndex((name, i) => name !== to[i]);
    if (depth < 0) return undefined;
    const folder = from.slice(0, depth).join("/") || ".";
    const [importer, imported] = [from[depth], to[depth]];
    const lines = order[folder] ?? [];
    const [own, other] = [importer, imported].map((name) => lines.findIndex((line) => line.split(" ").includes(name)));
    if (lines.length > 0 && own < 0 && depth < from.length - 1)
      return `Give ${importer} its place in ${folder}'s order.`;
    if (own >= 0 && other >= 0) return other < own ? undefined : `${importer} may not import from ${imported}.`;
    const back = chain(join(root, folder), imported, importer);
    return back && `This import closes a circle in ${folder}: ${[importer, ...back].join(" → ")}.`;
  }
  return {
    create: (context) => ({
      Program() {
        for (const { target, at } of importsOf(context.filename, context.sourceCode.text)) {
          const message = fault(context.filename, target);
          if (message) context.report({ message, loc: context.sourceCode.getLocFromIndex(at) });
        }
      },
    }),
  };
}
