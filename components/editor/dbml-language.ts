import * as monaco from "./monaco";

export const DBML = "dbml";

const NAME = /[\p{L}\p{M}\p{N}_]+/u;
const BLOCK =
  /(^\s*)(table|tablepartial|tablegroup|enum|ref|dep|project|diagramview|metadata|use|reuse)(?=[\s:{*])/u;
const SECTION = /(^\s*)(indexes|checks|records|note|tables|notes|tablegroups|schemas)(?=\s*[:{(])/u;
const STRINGS: monaco.languages.IMonarchLanguageRule[] = [
  [/'''/u, "string", "@longString"],
  [/'(?:[^'\\]|\\.)*'?/u, "string"],
  [/`/u, "expression", "@expression"],
  [/"(?:[^"\\]|\\.)*"?/u, "name"],
  [/#[\da-f]{3,6}\b/u, "number"],
  [/-?\d+(?:\.\d+)?\b/u, "number"],
];
const COMMENTS: monaco.languages.IMonarchLanguageRule[] = [
  [/\/\/.*/u, "comment"],
  [/\/\*/u, "comment", "@comment"],
];

monaco.languages.register({ id: DBML, extensions: [".dbml"] });

monaco.languages.setLanguageConfiguration(DBML, {
  comments: { lineComment: "//", blockComment: ["/*", "*/"] },
  wordPattern: new RegExp(NAME, "gu"),
  brackets: [
    ["{", "}"],
    ["[", "]"],
    ["(", ")"],
  ],
  autoClosingPairs: [
    { open: "{", close: "}", notIn: ["string", "comment"] },
    { open: "[", close: "]", notIn: ["string", "comment"] },
    { open: "(", close: ")", notIn: ["string", "comment"] },
  ],
  surroundingPairs: ["''", '""', "``", "()", "[]"].map(([open, close]) => ({ open: open!, close: close! })),
});

/** Colours that are right from the first paint. The analysis refines them with what each name turns out to be. */
monaco.languages.setMonarchTokensProvider(DBML, {
  ignoreCase: true,
  unicode: true,
  tokenizer: {
    root: [
      ...COMMENTS,
      [/^(note|records)\b/u, "keyword"],
      [BLOCK, ["", "keyword"]],
      [SECTION, ["", "keyword"]],
      [
        /(^\s*)([\p{L}\p{M}\p{N}_]+|"(?:[^"\\]|\\.)*")(\s+)([\p{L}_][\p{L}\p{M}\p{N}_.]*|"(?:[^"\\]|\\.)*")/u,
        ["", "name", "", "type"],
      ],
      [/\[/u, "delimiter", "@settings"],
      ...STRINGS,
      [/(as|from)\b/u, "keyword"],
      [NAME, "name"],
      [/[<>?~-]+/u, "keyword"],
      [/[{}(),.:]/u, "delimiter"],
    ],
    settings: [
      [/\]/u, "delimiter", "@pop"],
      // An unclosed list ends with its block, and does not colour the rest of the file.
      [/^(?=\S)/u, "", "@pop"],
      ...COMMENTS,
      ...STRINGS,
      [/([\p{L}\p{M}\p{N}_]+)(\.)([\p{L}\p{M}\p{N}_.]*)/u, ["name", "delimiter", "name"]],
      [NAME, "setting"],
      [/[<>?-]+/u, "keyword"],
      [/[(),.:]/u, "delimiter"],
    ],
    longString: [
      [/'''/u, "string", "@pop"],
      [/\\.|[^'\\]+|./u, "string"],
    ],
    expression: [
      [/`/u, "expression", "@pop"],
      [/[^`]+/u, "expression"],
    ],
    comment: [
      [/\*\//u, "comment", "@pop"],
      [/[^*]+|\*/u, "comment"],
    ],
  },
});
