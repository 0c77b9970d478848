import javascript from "@eslint/js";
import { defineConfig } from "eslint/config";
import typescript from "typescript-eslint";

const keepTextAsText = "What a program holds or prints must never become markup.";

export default defineConfig(
  javascript.configs.recommended,
  {
    rules: {
      "max-lines": ["error", 450],
      "no-restricted-syntax": [
        "error",
        {
          selector: "[property.name=/^(inner|outer|insertAdjacent)HTML$/]",
          message: keepTextAsText,
        },
        { selector: "JSXAttribute[name.name='dangerouslySetInnerHTML']", message: keepTextAsText },
      ],
    },
  },
  {
    files: ["**/*.{ts,tsx}"],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: { "max-lines-per-function": ["error", 70] },
  },
  // A test has code for Node and code for the page in one file, so any global may be meant.
  { files: ["**/*.{js,mjs}"], rules: { "no-undef": "off" } },
);
