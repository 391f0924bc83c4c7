import { counted } from "@/lib/schema/diagnostics";
import { findColumn, findEnum, findTable } from "@/lib/schema/lookup";
import type { Reference, ReferenceEnd, Schema } from "@/lib/schema/model";
import { nameKey } from "@/lib/schema/names";
import type { Analyzer } from "../analyzer";
import { occurrenceAt, type Occurrence } from "../occurrences";
import { braces } from "../print/layout";
import { quoteName, quoteQualified, quoteType } from "../print/quote";
import { printEnd } from "../print/reference";
import { cursorContext, lineKind } from "./cursor-context";
import { BODY_WORDS, DECLARATIONS, SETTINGS } from "./vocabulary";

export interface Hover {
  readonly start: number;
  readonly end: number;
  readonly dbml?: string;
  /** Plain text, some of it the user's own: it must not be read as Markdown. */
  readonly paragraphs: readonly string[];
}

const MOST_LINES = 14;
const MOST_REFERENCES = 6;

const shortened = (lines: readonly string[]) =>
  lines.length > MOST_LINES
    ? [...lines.slice(0, MOST_LINES - 1), `// and ${lines.length - MOST_LINES + 1} more`]
    : lines;

function relations({ references }: Schema, table: string, column?: string): string[] {
  const isHere = (end: ReferenceEnd) =>
    nameKey(end.table) === table && (column === undefined || end.columns.includes(column));
  const sentence = (lead: string, near: "from" | "to", far: "from" | "to") => {
    const describe = (reference: Reference) =>
      column === undefined ? nameKey(reference[far].table) : printEnd(reference[far]);
    const names = [...new Set(references.filter((reference) => isHere(reference[near])).map(describe))];
    const more =
      names.length > MOST_REFERENCES ? ` and ${counted(names.length - MOST_REFERENCES, "other")}` : "";
    return names.length ? [`${lead} ${names.slice(0, MOST_REFERENCES).join(", ")}${more}.`] : [];
  };
  return [...sentence("Refers to", "from", "to"), ...sentence("Referred to by", "to", "from")];
}

function describe(
  schema: Schema,
  { element }: Occurrence,
): { dbml: string; paragraphs: (string | undefined)[] } | undefined {
  if (element?.kind === "table") {
    const table = findTable(schema, element.key)!;
    const lines = table.columns.map(({ name, type }) => `${quoteName(name)} ${quoteType(type).text}`);
    return {
      dbml: braces(`Table ${quoteQualified(table)}`, shortened(lines)),
      paragraphs: [table.note, ...relations(schema, element.key)],
    };
  }
  if (element?.kind === "column") {
    const { name, type, notNull, note } = findColumn(schema, element.table, element.key)!;
    const isKey = findTable(schema, element.table)!.primaryKey?.columns.includes(name);
    const dbml = `${quoteName(name)} ${quoteType(type).text} [${isKey ? "pk" : notNull ? "not null" : "null"}]`;
    return { dbml, paragraphs: [note, ...relations(schema, element.table, name)] };
  }
  const found = element?.kind === "enum" ? findEnum(schema, element.key) : undefined;
  return (
    found && {
      dbml: braces(
        `Enum ${quoteQualified(found)}`,
        shortened(found.values.map(({ name }) => quoteName(name))),
      ),
      paragraphs: [found.note],
    }
  );
}

function explainWord(analyzer: Analyzer, file: string, offset: number): Hover | undefined {
  const context = cursorContext(analyzer, file, offset + 1);
  if (!context || (context.settings?.current ?? context.line).length) return undefined;
  const { start, end, settings, bodies } = context;
  const typed = analyzer.file(file)!.text.slice(start, end).toLowerCase();
  const known = settings
    ? SETTINGS.get(lineKind(context))
    : bodies.length
      ? BODY_WORDS.get(bodies.at(-1)!)
      : DECLARATIONS;
  const word = known?.find(({ name }) => name.toLowerCase().split(" ")[0] === typed);
  return word && { start, end, paragraphs: [word.help] };
}

export function hoverAt(analyzer: Analyzer, file: string, offset: number): Hover | undefined {
  const occurrence = occurrenceAt(analyzer, file, offset);
  if (!occurrence) return explainWord(analyzer, file, offset);
  const { start, end, role, kind, target } = occurrence;
  const described = describe(analyzer.analyze().schema, occurrence);
  if (described)
    return {
      start,
      end,
      dbml: described.dbml,
      paragraphs: described.paragraphs.filter((text) => text !== undefined),
    };
  const declaration = role === "mention" && kind === "partial" && target?.block.syntax.declarations[0];
  if (!declaration) return undefined;
  return {
    start,
    end,
    dbml: shortened(target.block.text.slice(declaration.start, declaration.end).split("\n")).join("\n"),
    paragraphs: [],
  };
}
