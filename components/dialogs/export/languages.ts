/** As much of each language as colours the code that Crowfoot writes in it. */
export interface Syntax {
  /** Comments (the first group), strings (the second) and quoted names. They can run over several lines. */
  readonly spans: RegExp;
  /** Keywords (the first group) and numbers. */
  readonly words: RegExp;
}

export const NUMBER = String.raw`\b\d+(?:\.\d+)?\b`;

const SLASHES = /\/\/.*|\/\*[^]*?\*\//;
const HASH = /#(?!\[).*/;
const QUOTED = /"[^"\\]*(?:\\[^][^"\\]*)*"|'[^'\\]*(?:\\[^][^'\\]*)*'/;

function language(comments: readonly RegExp[], strings: readonly RegExp[], keywords: string): Syntax {
  const anyOf = (patterns: readonly RegExp[]) => patterns.map(({ source }) => source).join("|");
  const keyword = String.raw`(?<![\w.$>])(?:${keywords.split(/\s+/).join("|")})\b(?!:)`;
  return {
    spans: new RegExp(`(${anyOf(comments)})|(${anyOf([...strings, QUOTED])})`, "g"),
    words: new RegExp(String.raw`(${keyword}|@\w+)|${NUMBER}`, "g"),
  };
}

const YAML: Syntax = {
  // A quote opens a string only where a value starts, since plain text may have an apostrophe.
  spans: /((?<=^|\s)#.*)|((?<=^ *|[:,-] |\[)(?:"(?:\\.|[^"\\\n])*"|'(?:''|[^'\n])*'))/gm,
  words: new RegExp(
    String.raw`((?<=^[ -]*)[\w$][\w$./-]*(?=:(?: |$))|(?<=: )(?:true|false|null)$)|(?<=[:-] )${NUMBER}$`,
    "g",
  ),
};

const MARKUP: Syntax = {
  spans: /(<!--[^]*?-->|<[?!][^<>]*>)|((?<==)"[^"<]*")/g,
  words: /(<\/?[\w:.-]+>?|\/?>)/g,
};

const JSON_SYNTAX: Syntax = {
  // A key is neither a comment nor a string, and so stays plain.
  spans: /(\/\/.*)|"(?:\\.|[^"\\\n])*"(?=:)|("(?:\\.|[^"\\\n])*")/g,
  words: new RegExp(String.raw`\b(true|false|null)\b|${NUMBER}`, "g"),
};

const LANGUAGES = new Map(
  Object.entries({
    json: JSON_SYNTAX,
    ddb: JSON_SYNTAX,
    yaml: YAML,
    yml: YAML,
    xml: MARKUP,
    dctx: MARKUP,
    html: MARKUP,
    svg: MARKUP,
    md: { spans: /(<!--[^]*?-->|^```.*|^\|[ :|-]+$)|(`[^`\n]+`)/gm, words: /(^#{1,6} .*|\*\*[^*]+\*\*)/g },
    mmd: {
      spans: /(%%.*)|("[^"\n]*")/g,
      words: /(\b(?:erDiagram|PK|FK|UK)\b|[|}][|o](?:--|\.\.)[|o][|{])/g,
    },
    txt: { spans: /(^#.*)/gm, words: /(^T:|\|[EJ]:)/g },
    csv: { spans: /()("[^"]*")/g, words: /(^[^,]+)/g },
    tsv: { spans: /(^#.*)/gm, words: /(^[^\t]+)/g },
    js: language([SLASHES], [/`[^`]*`/], "const else false for function if let new null of return true"),
    css: language([/\/\*[^]*?\*\//], [], "important"),
    ts: language(
      [SLASHES],
      [/`[^`\\]*(?:\\[^][^`\\]*)*`/],
      "abstract as class const default enum export extends false from function import interface new null return true type typeof",
    ),
    go: language(
      [SLASHES],
      [/`[^`]*`/],
      "const false func import interface map nil package return struct true type var",
    ),
    php: language(
      [SLASHES, HASH],
      [],
      "abstract as case class const declare enum extends false fn function namespace new null private protected public return static true use void",
    ),
    rb: language([HASH], [], "class def do end false if module nil true"),
    py: language(
      [HASH],
      [/"""(?:\\[^]|[^\\])*?"""/],
      "False None True as class def from if import lambda pass return",
    ),
    cs: language(
      [SLASHES],
      [/@"(?:[^"]|"")*"/],
      `base bool byte class decimal double enum false float get int long namespace new null override partial protected
      public return set short string true using var virtual void`,
    ),
  }),
);

export const languageOf = (fileName: string) => LANGUAGES.get(fileName.split(".").at(-1)!);
