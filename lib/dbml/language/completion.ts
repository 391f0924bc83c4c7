import { findEnum } from "@/lib/schema/lookup";
import { DEFAULT_SCHEMA, nameKey, qualifiedName } from "@/lib/schema/names";
import { typeSuggestions } from "@/lib/schema/type-suggestions";
import type { Analyzer } from "../analyzer";
import type { SymbolKind } from "../interpret/drafts";
import { quoteName, quoteQualified, quoteString, quoteType } from "../print/quote";
import { membersOf } from "../syntax/tree";
import { cursorContext, lineKind, settingName, type CursorContext, type Piece } from "./cursor-context";
import { relativePath } from "../file-paths";
import { BODY_WORDS, DECLARATIONS, OPERATORS, SETTINGS, type Word } from "./vocabulary";

export interface Completion {
  readonly label: string;
  readonly kind:
    "keyword" | "setting" | "type" | "value" | "operator" | "column" | "file" | "schema" | SymbolKind;
  /** What is inserted, where that is not the label. */
  readonly snippet?: string;
  readonly detail?: string;
  /** Something must follow, so the list opens again. */
  readonly continues?: true;
}

export interface Completions {
  /** What a completion replaces. */
  readonly start: number;
  readonly end: number;
  /** The likeliest first. */
  readonly items: readonly Completion[];
}

interface Asking extends CursorContext {
  readonly analyzer: Analyzer;
  readonly file: string;
}

const LISTS = new Map<string, SymbolKind>(
  Object.entries({ tablegroup: "table", tables: "table", tablegroups: "group", notes: "note" } as const),
);

const literal = (text: string) => text.replace(/[$}\\]/g, "\\$&");
const unquoted = ({ kind, text }: Piece) =>
  kind === "quoted" ? text.slice(1, -1).replace(/\\(.)/g, "$1") : text;
const values = (labels: readonly string[]): Completion[] => labels.map((label) => ({ label, kind: "value" }));

const words = (list: readonly Word[], kind: "keyword" | "setting"): Completion[] =>
  list.map(({ name, snippet, help, values }) => ({
    label: name,
    kind,
    snippet,
    detail: help,
    ...((values || name === "Ref") && { continues: true }),
  }));

/** The names before the cursor in `a.b.` or `a.b.(c, `, and the pieces before those. */
function pathBefore(pieces: readonly Piece[]): { path: string[]; before: readonly Piece[] } {
  const open = pieces.findLastIndex(({ kind }) => kind === "(" || kind === ")");
  let at = pieces[open]?.kind === "(" ? open : pieces.length;
  const path: string[] = [];
  for (; pieces[at - 1]?.kind === "." && pieces[at - 2]; at -= 2) path.unshift(unquoted(pieces[at - 2]!));
  return { path, before: pieces.slice(0, at) };
}

/** With a schema typed already, only the names in it, and without it. */
function symbols(
  { analyzer }: Asking,
  kind: SymbolKind,
  path: readonly string[] = [],
  then = "",
): Completion[] {
  const { scope } = analyzer.linked();
  return [...scope.all(kind).values()].flatMap((draft) => {
    const name = scope.nameOf(draft);
    if (path.length && path.join(".") !== (name.schema ?? DEFAULT_SCHEMA)) return [];
    const labels = path.length
      ? [quoteName(name.name)]
      : [quoteQualified(name), ...(draft.alias ? [quoteName(draft.alias)] : [])];
    return labels.map((label) => ({
      label,
      kind,
      ...(then && { snippet: literal(label) + then, continues: true as const }),
    }));
  });
}

function tableNamed({ analyzer, file }: Asking, path: readonly string[]) {
  const { scope, tables } = analyzer.linked();
  const name = qualifiedName(path.at(-2), path.at(-1) ?? "");
  const draft = scope.find("table", { name, key: nameKey(name) }, file);
  return draft && tables.get(scope.keyOf(draft))?.table;
}

function referenceEnd(asking: Asking, pieces: readonly Piece[]): Completion[] {
  const { path, before } = pathBefore(pieces);
  if (path.length) {
    const columns = tableNamed(asking, path)?.columns ?? [];
    const own = columns.map(({ name, type }): Completion => ({
      label: quoteName(name),
      kind: "column",
      detail: type.spelling,
    }));
    return [...own, ...symbols(asking, "table", path, ".")];
  }
  const last = before.at(-1)?.kind;
  if (last === "operator" || (!asking.settings && (last === undefined || last === ":")))
    return symbols(asking, "table", [], ".");
  if (before.some(({ kind }) => kind === "operator")) return [];
  return OPERATORS.map(({ name, help }) => ({
    label: name,
    kind: "operator",
    snippet: `${name} `,
    detail: help,
    continues: true,
  }));
}

/** From the text itself, which has the columns of a table that is broken just now; and then those of its partials. */
function ownColumns(asking: Asking): Completion[] {
  const declaration = asking.block?.syntax.declarations[0];
  const written = declaration ? membersOf(declaration, "column").map(({ name }) => name.text) : [];
  const linked = tableNamed(asking, declaration?.name?.parts.map(({ text }) => text) ?? [])?.columns ?? [];
  return [...new Set([...written, ...linked.map(({ name }) => name)])].map((name) => ({
    label: quoteName(name),
    kind: "column",
  }));
}

function enumValues({ analyzer, line }: Asking): string[] {
  const path = line
    .slice(1)
    .filter(({ kind }) => kind !== ".")
    .map(unquoted);
  const found = findEnum(analyzer.analyze().schema, nameKey(qualifiedName(path.at(-2), path.at(-1) ?? "")));
  return found?.values.map(({ name }) => quoteString(name)) ?? [];
}

function inSettings(asking: Asking, { current, earlier }: NonNullable<Asking["settings"]>): Completion[] {
  const known = SETTINGS.get(lineKind(asking)) ?? [];
  const name = settingName(current);
  if (!current.length)
    return asking.inString
      ? []
      : words(
          known.filter((word) => word.name === "ref" || !earlier.includes(word.name)),
          "setting",
        );
  if (current.length === 1 && name === "not") return values(["null"]);
  if (current[1]?.kind !== ":") return [];
  if (name === "ref") return asking.inString ? [] : referenceEnd(asking, current);
  const ofEnum = name === "default" ? enumValues(asking) : [];
  if (current.length > 2 || (asking.inString && !ofEnum.length)) return [];
  return values(ofEnum.length ? ofEnum : (known.find((word) => word.name === name)?.values ?? []));
}

function types(asking: Asking): Completion[] {
  const { schema } = asking.analyzer.analyze();
  const typed = asking.analyzer.file(asking.file)!.text.slice(asking.start, asking.end);
  const uses = schema.tables.reduce(
    (sum, { columns }) => sum + columns.filter(({ type }) => type.spelling === typed).length,
    0,
  );
  // The half-typed word is itself a type in use, and would always be the best match.
  const isEcho = (spelling: string) =>
    spelling === typed && uses === 1 && !typeSuggestions({ ...schema, tables: [] }).includes(typed);
  return typeSuggestions(schema)
    .filter((spelling) => !isEcho(spelling))
    .map((spelling) => ({
      label: quoteType({ spelling }).text,
      kind: findEnum(schema, spelling) ? "enum" : "type",
    }));
}

function candidates(asking: Asking): Completion[] {
  const { analyzer, file, bodies, line, settings, inString } = asking;
  const body = bodies.at(-1);
  const first = line[0]?.text.toLowerCase();
  if (settings) return inSettings(asking, settings);
  if (!body && line.at(-1)?.text.toLowerCase() === "from") {
    const others = analyzer.files().filter(({ name }) => name !== file);
    return others.map(({ name }) => ({ label: quoteString(relativePath(file, name)), kind: "file" }));
  }
  const lineWords = BODY_WORDS.get(body ?? "") ?? [];
  if (body && line[1]?.kind === ":")
    return values((line.length === 2 && lineWords.find(({ name }) => name === first)?.values) || []);
  if (inString || line.some(({ kind }) => kind === "]")) return [];
  if (body === "ref" || (!body && first === "ref" && line.some(({ kind }) => kind === ":")))
    return referenceEnd(asking, line);
  if (!body)
    return first === "records" && line.length === 1
      ? symbols(asking, "table")
      : first
        ? []
        : words(DECLARATIONS, "keyword");
  if (body === "indexes") return line.at(-1)?.kind === ")" ? [] : ownColumns(asking);
  if (body === "schemas")
    return values([
      ...new Set(analyzer.analyze().schema.tables.map(({ schema }) => quoteName(schema ?? DEFAULT_SCHEMA))),
    ]);
  if (LISTS.has(body)) return symbols(asking, LISTS.get(body)!, pathBefore(line).path);
  if (!line.length) return words(lineWords, "keyword");
  if (lineKind(asking) !== "column") return [];
  if (line.length === 1) return first === "~" ? symbols(asking, "partial") : types(asking);
  return line.length === 3 && line[2]!.kind === "." ? symbols(asking, "enum", [unquoted(line[1]!)]) : [];
}

export function completionsAt(analyzer: Analyzer, file: string, offset: number): Completions {
  const context = cursorContext(analyzer, file, offset);
  if (!context) return { start: offset, end: offset, items: [] };
  return { start: context.start, end: context.end, items: candidates({ ...context, analyzer, file }) };
}

/** The setting whose value the cursor is in, for a hint of what it takes. */
export function settingHelpAt(
  analyzer: Analyzer,
  file: string,
  offset: number,
): { example: string; help: string } | undefined {
  const context = cursorContext(analyzer, file, offset);
  if (context?.settings?.current[1]?.kind !== ":") return undefined;
  const name = settingName(context.settings.current);
  const { example, help } = SETTINGS.get(lineKind(context))?.find((word) => word.name === name) ?? {};
  return example && help ? { example, help } : undefined;
}
