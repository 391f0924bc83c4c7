/** Mermaid has few marks for an attribute, so people and tools put the others at the start of its comment. */

export type Mark = "primary" | "foreign" | "unique" | "notNull" | "nullable" | "increment";

const WORDS: readonly (readonly [Mark, string])[] = [
  ["primary", "PK|primary[ _]key"],
  ["foreign", "FK|foreign[ _]key"],
  ["unique", "UK|UQ|unique"],
  ["notNull", "not[ _]null|NN|required"],
  ["nullable", "nullable|null|optional"],
  ["increment", "auto[ _-]?increment"],
];
const ANY_WORD = WORDS.map(([, words]) => words).join("|");
const MARK_WORD = new RegExp(WORDS.map(([, words]) => `(${words})`).join("|"), "gi");
/** A word counts only where it stands by itself: "unique per shop" is a note. */
const CLAUSE = new RegExp(
  `^\\s*(?:(?:(?:${ANY_WORD})[ /]{0,3}){1,6}(?:[,;|] *|$)|\\{NOT_NULL\\} *|🗝\ufe0f?|❓)`,
  "iu",
);

/** `rest` is still encoded. */
export function splitComment(comment: string): { marks: Mark[]; rest: string } {
  const marks: Mark[] = [];
  let rest = comment;
  for (let clause = CLAUSE.exec(rest); clause; clause = CLAUSE.exec(rest)) {
    const words = clause[0].replace("🗝", "PK").replace("❓", "null");
    for (const [, ...found] of words.matchAll(MARK_WORD)) marks.push(WORDS[found.findIndex(Boolean)]![0]);
    rest = rest.slice(clause[0].length);
  }
  return { marks, rest };
}
