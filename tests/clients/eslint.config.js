// For all JavaScript in the repository. ESLint is run from the repository's root.
const js = require("@eslint/js");
const globals = require("globals");

const grammarWords = "RustRegex alias choice field grammar optional prec repeat repeat1 seq token".split(" ");

module.exports = [
  { ignores: ["target"] },
  js.configs.recommended,
  { languageOptions: { sourceType: "commonjs", globals: globals.node } },
  {
    files: ["grammar/**"],
    languageOptions: {
      sourceType: "module",
      globals: Object.fromEntries(grammarWords.map((word) => [word, "readonly"])),
    },
    // Every rule of a grammar takes `$`, whether it names other rules or not.
    // A grammar also says which control characters a string may not hold.
    rules: { "no-unused-vars": ["error", { argsIgnorePattern: "^[_$]$" }], "no-control-regex": "off" },
  },
];
