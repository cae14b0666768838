import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import tseslint from "typescript-eslint";

const folder = (names) => `^(\\.\\./)+(${names})/`;
const NATIVE = "^(serialport|@serialport/|better-sqlite3|@lydell/)";
const ELECTRON = "^electron$";

/** The import directions of docs/architecture.md. */
function forbid(files, message, ...regexes) {
  return {
    files,
    rules: { "no-restricted-imports": ["error", { patterns: regexes.map((regex) => ({ regex, message })) }] },
  };
}

export default defineConfig(
  { ignores: ["dist", "release"] },
  js.configs.recommended,
  tseslint.configs.strict,
  {
    rules: {
      // The type checker knows the globals.
      "no-undef": "off",
      eqeqeq: "error",
      "max-lines": ["error", { max: 400, skipBlankLines: true, skipComments: true }],
      "@typescript-eslint/no-unused-vars": ["error", { ignoreRestSiblings: true, argsIgnorePattern: "^_" }],
    },
  },
  {
    files: ["{calibration,native-bridge,app,main,renderer}/**/*.{ts,tsx}"],
    rules: { "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }] },
  },
  { files: ["test/**"], rules: { "@typescript-eslint/no-non-null-assertion": "off" } },
  forbid(
    ["calibration/**"],
    "calibration is pure mathematics: no I/O and no other folder.",
    folder("native-bridge|app|main|renderer"),
    "^node:",
    NATIVE,
    ELECTRON,
  ),
  forbid(["native-bridge/**"], "native-bridge may import calibration only.", folder("app|main|renderer"), ELECTRON),
  forbid(
    ["app/**"],
    "app may import calibration and native-bridge only; native code belongs in native-bridge.",
    folder("main|renderer"),
    NATIVE,
    ELECTRON,
  ),
  forbid(["main/**"], "main may import app only.", folder("calibration|native-bridge|renderer"), NATIVE),
  forbid(
    ["renderer/**"],
    "renderer may import app/contract and calibration only.",
    folder("native-bridge|main"),
    "^(\\.\\./)+app/(?!contract/)",
    "^node:",
    NATIVE,
    ELECTRON,
  ),
);
