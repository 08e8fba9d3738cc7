import js from "@eslint/js";
import globals from "globals";

// The scripts of version 0.2.0, which predate these rules. New code goes in a new file.
const UNLINTED = [
  "assets/_shell/account.js",
  "assets/_shell/address.js",
  "assets/_shell/asking.js",
  "assets/_shell/controls.js",
  "assets/_shell/drawn.js",
  "assets/_shell/firms.js",
  "assets/_shell/glossary.js",
  "assets/_shell/keyboard.js",
  "assets/_shell/later.js",
  "assets/_shell/natives.js",
  "assets/_shell/pages.js",
  "assets/_shell/plotted.js",
  "assets/_shell/tables.js",
  "assets/_shell/words.js",
  "assets/data/data.js",
  "assets/meeting/meeting-page.js",
  "assets/meeting/meeting-present.js",
  "assets/meeting/meeting.js",
  "assets/network/graph.js",
  "assets/network/player.js",
  "assets/overview/overview.js",
  "assets/score/whatif.js",
  "assets/stress/sketch.js",
  "assets/stress/stress-charts.js",
  "assets/stress/stress-model.js",
  "assets/stress/stress.js",
  "sysrisk/briefing/templates/draw.js",
];
const SHARED = "window|globalThis|self|document|history|console|Plotly|React|ReactDOM";
const OURS = "sysrisk|sysriskComponents|dashAgGridComponentFunctions|dashMantineFunctions";
const assigned = (target) => `AssignmentExpression > MemberExpression.left${target}`;

export default [
  { ignores: [".venv", "dist", ...UNLINTED] },
  js.configs.recommended,
  {
    files: ["**/*.js"],
    languageOptions: {
      sourceType: "script",
      globals: { ...globals.browser, sysrisk: "readonly", Plotly: "readonly", React: "readonly" },
    },
    rules: {
      eqeqeq: "error",
      "no-extend-native": "error",
      "no-implicit-globals": "error",
      "no-var": "error",
      "prefer-const": "error",
      "no-restricted-syntax": [
        "error",
        {
          selector: "MemberExpression[property.name=/^_/], ObjectPattern > Property[key.name=/^_/]",
          message: "A library's private field can change with any release.",
        },
        {
          selector: assigned(`[object.name=/^(${SHARED})$/][property.name!=/^(${OURS}|title)$/]`),
          message: "Do not patch a global. Add to `window.sysrisk`.",
        },
        {
          selector: `${assigned("[property.name='nodeValue']")}, [callee.property.name='splitText']`,
          message: "Do not rewrite text that React has drawn. Draw it so in Python.",
        },
      ],
    },
  },
];
