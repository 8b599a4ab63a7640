import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import typescript from "typescript-eslint";

export default defineConfig(
  { ignores: ["dist", "out"] },
  js.configs.recommended,
  {
    files: ["test/**", "benchmarks/**", ".ci/*.ts", "docs/examples/*.ts"],
    extends: [typescript.configs.recommended],
  },
  // The layer check keeps Node out of the engine; scripts and tests may use all of it.
  { files: ["**/*.js", "**/*.cjs"], rules: { "no-undef": "off" } },
  {
    files: ["src/**/*.{ts,tsx}"],
    extends: [typescript.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "@typescript-eslint/restrict-template-expressions": ["error", { allowNumber: true }],
    },
  },
);
