import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: ["*", "!scheduling"] },
  {
    files: ["scheduling/board/static/*.js"],
    languageOptions: { globals: globals.browser },
    rules: { ...js.configs.recommended.rules, eqeqeq: "error", "prefer-const": "error" },
  },
];
