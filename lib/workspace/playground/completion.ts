/** What may be typed at a place in SQL. It goes by tokens, since the statement is unfinished. */
import { quoteIdentifier } from "@/lib/engines/postgres/quote";
import { tokenize } from "@/lib/engines/postgres/tokens";
import { is, type Token } from "@/lib/engines/sql/tokens";
import { words } from "@/lib/engines/sql/words";
import type { Relation } from "./catalog";

export const KEYWORDS =
  words(`add all alter analyze and any array as asc begin between by cascade case cast check
  column commit conflict constraint create cross default delete desc distinct do drop else end except exists
  explain false fetch filter for foreign from full group having ilike in index inner insert intersect interval into
  is join key lateral left like limit natural not nothing null nulls offset on only or order outer over partition
  primary recursive references returning right rollback select set table then true truncate union unique update
  using values view when where window with`);
const FUNCTIONS =
  words(`array_agg avg coalesce count date_trunc extract generate_series greatest json_agg least
  length lower max min now nullif rank round row_number string_agg sum to_char upper`);
const BEFORE_TABLE = words("from join update into table truncate only using");
const AFTER_TABLES = words("select where group order having set returning limit values union window");

export interface Suggestion {
  readonly kind: "column" | "alias" | "table" | "function" | "keyword";
  readonly text: string;
  readonly detail?: string;
}

const isName = (token?: Token): token is Token => token?.kind === "word" || token?.kind === "quoted";
const isWord = (token: Token | undefined, list: ReadonlySet<string>) =>
  token?.kind === "word" && list.has(token.value);

/** The places at which a table is due: after FROM and the like, and after a comma in FROM's list. */
function tablePlaces(tokens: readonly Token[]): number[] {
  const inFrom = [false];
  return tokens.flatMap((token, at) => {
    if (is(token, "(")) inFrom.push(false);
    else if (is(token, ")") && inFrom.length > 1) inFrom.pop();
    else if (is(token, "from") || isWord(token, AFTER_TABLES)) inFrom[inFrom.length - 1] = is(token, "from");
    return isWord(token, BEFORE_TABLE) || (is(token, ",") && inFrom.at(-1)) ? [at + 1] : [];
  });
}

/** The statement's tables, by the names that it has for them. */
function sourcesOf(tokens: readonly Token[], relations: readonly Relation[]): Map<string, Relation> {
  const sources = new Map<string, Relation>();
  for (const start of tablePlaces(tokens)) {
    const at = is(tokens[start + 1], ".") ? start + 2 : start;
    const named = relations.filter(({ name }) => name === tokens[at]?.value);
    const relation = named.find(({ schema }) => at === start || schema === tokens[start]!.value);
    if (!relation) continue;
    const alias = tokens[is(tokens[at + 1], "as") ? at + 2 : at + 1];
    sources.set(isName(alias) && !isWord(alias, KEYWORDS) ? alias.value : relation.name, relation);
  }
  return sources;
}

const columnsOf = ({ columns }: Relation, source?: string) =>
  columns.map(({ name, type }): Suggestion => {
    return { kind: "column", text: quoteIdentifier(name), detail: source ? `${source} · ${type}` : type };
  });
const tableOf = (relation: Relation, text: string): Suggestion => ({
  kind: "table",
  text,
  detail: relation.isView ? "view" : "table",
});

/** The likeliest come first. Each takes the place of the text from `start` to `end`. */
export function suggestionsAt(text: string, offset: number, relations: readonly Relation[]) {
  const all = tokenize(text);
  const typed = all.find((token) => isName(token) && token.start < offset && offset <= token.end);
  const start = typed?.start ?? offset;
  const isClosed = typed?.kind === "word" || /^"[^\n]*"$/.test(text.slice(start, typed?.end ?? start));
  const answer = (suggestions: Suggestion[]) => ({ start, end: isClosed ? typed!.end : offset, suggestions });
  const previous = all.findLast((token) => token.start < start);
  const gap = text.slice(previous?.end ?? 0, start);
  const isInComment =
    gap.lastIndexOf("--") > gap.lastIndexOf("\n") || gap.lastIndexOf("/*") > gap.lastIndexOf("*/");
  if (isInComment || (previous && (previous.end > start || (previous.kind === "number" && gap === ""))))
    return answer([]);

  const from = all.findLastIndex((token) => is(token, ";") && token.start < start) + 1;
  const until = all.findIndex((token) => is(token, ";") && token.start >= start);
  const tokens = all.slice(from, until < 0 ? undefined : until);
  const at = tokens.filter((token) => token.start < start).length;
  const sources = sourcesOf(tokens, relations);
  if (is(tokens[at - 1], ".")) {
    const owner = tokens[at - 2]?.value ?? "";
    const isTableDue = tablePlaces(tokens).includes(at - 2);
    const relation = isTableDue
      ? undefined
      : (sources.get(owner) ?? relations.find((it) => it.name === owner));
    const inSchema = relations.filter(({ schema }) => schema === owner);
    return answer(
      relation ? columnsOf(relation) : inSchema.map((it) => tableOf(it, quoteIdentifier(it.name))),
    );
  }
  const tables = relations.map((relation) => tableOf(relation, relation.sql));
  if (tablePlaces(tokens).includes(at)) return answer(tables);
  return answer([
    ...[...sources].flatMap(([name, relation]) => columnsOf(relation, name)),
    ...[...sources].map(([name, { sql }]): Suggestion => ({
      kind: "alias",
      text: quoteIdentifier(name),
      detail: sql,
    })),
    ...[...KEYWORDS].map((word): Suggestion => ({ kind: "keyword", text: word.toUpperCase() })),
    ...[...FUNCTIONS].map((name): Suggestion => ({ kind: "function", text: name })),
    ...(sources.size === 0 ? tables : []),
  ]);
}
