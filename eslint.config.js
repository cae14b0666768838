import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import tseslint from "typescript-eslint";
import { oneWayImports } from "./scripts/one-way-imports.js";

/** Each folder's entries from the bottom up, as in CONTRIBUTING.md. */
const ORDER = {
  ".": ["calibration", "native-bridge", "app", "main renderer"],
  calibration: [
    "warnings.ts",
    "model",
    "signal",
    "oblique surface rig dynamics",
    "fit",
    "prediction",
    "part validation",
    "door",
    "index.ts",
  ],
  "native-bridge": ["threads", "samples", "store serial", "simulator", "devices"],
  app: [
    "rig",
    "contract",
    "presentation",
    "runtime",
    "formats",
    "recording",
    "runs",
    "report",
    "studies dynamics predict",
    "validation",
    "programs",
    "engine",
    "server",
    "cli",
    "io.ts",
  ],
};

const folder = (names) => `^(\\.\\./)+(${names})/`;
const NATIVE = "^(serialport|@serialport/|better-sqlite3|@lydell/)";
const ELECTRON = "^electron$";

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
    files: ["**/*.{ts,tsx}"],
    languageOptions: { parserOptions: { project: "tsconfig.lint.json", tsconfigRootDir: import.meta.dirname } },
    rules: {
      "@typescript-eslint/await-thenable": "error",
      "@typescript-eslint/no-floating-promises": "error",
      "@typescript-eslint/no-misused-promises": "error",
      // Without its `await`, a returned promise escapes the `catch` and the `finally` around it.
      "@typescript-eslint/return-await": ["error", "error-handling-correctness-only"],
    },
  },
  {
    files: ["{calibration,native-bridge,app,main,renderer}/**/*.{ts,tsx}"],
    plugins: { layout: { rules: { "one-way-imports": oneWayImports(import.meta.dirname, ORDER) } } },
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      // This catches a quantity or a phrase in a template that lacks its `say`.
      "@typescript-eslint/no-base-to-string": "error",
      "layout/one-way-imports": "error",
    },
  },
  { files: ["test/**"], rules: { "@typescript-eslint/no-non-null-assertion": "off" } },
  forbid(["calibration/**"], "calibration is pure mathematics, with no I/O.", "^node:", NATIVE, ELECTRON),
  forbid(["native-bridge/**"], "Only main may use Electron.", ELECTRON),
  forbid(["app/**"], "Native code belongs in native-bridge, and Electron in main.", NATIVE, ELECTRON),
  forbid(["main/**"], "main may import app only.", folder("calibration|native-bridge"), NATIVE),
  forbid(
    ["renderer/**"],
    "renderer may import calibration, and of app only rig, contract and presentation.",
    folder("native-bridge"),
    "^(\\.\\./)+app/(?!(rig|contract|presentation)/)",
    "^node:",
    NATIVE,
    ELECTRON,
  ),
);
