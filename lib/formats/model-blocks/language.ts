/** Prisma, Schemact and GoDB all say `model X {`, and differ in their types and attributes. */

const HEAD_LENGTH = 200_000;
const MODEL = /^[ \t]*model[ \t]+[^\s{]+\s*\{/m;
const DBML = /^[ \t]*(?:table|project)[ \t][^\n;={@]{1,300}\{/im;
const PRISMA_SETTINGS = /^[ \t]*(?:datasource|generator) +\w+ *\{/m;
const COMMENT_OR_STRING = /(?:\/\/|#).*|"[^"\n]*"|'[^'\n]*'/g;
/** Fields that were copied without their model. */
const LOOSE_FIELD = /^\s*\w+ +[A-Z]\w*(?:\([\d, ]*\))? +@(?:pk|unique|notnull|default|check|references)\b/;

const marks = (types: string, attributes: string) =>
  new RegExp(String.raw`(?:^|\{)[ \t]*[^\s{@]+[ \t]+(?:${types})(?![\w:;])|${attributes}`, "gm");

const MARKS = [
  [
    "prisma",
    marks(
      "String|DateTime|Bytes|Unsupported",
      String.raw`@(?:db\.|map\(|updatedAt|ignore|@id\b|@\w+\(\[)|\b(?:Int|BigInt)[ \t]+@id\b`,
    ),
  ],
  [
    "schemact",
    marks(
      String.raw`(?:Big)?Serial|SmallInt|VarChar|Char|Text|Timestamp|UUID|Uuid|JSON|Jsonb|Blob|Double|(?:Enum|Decimal|Numeric)(?=\()`,
      String.raw`@(?:pk|notnull|ref|references|check|onDelete|onUpdate)\b|@@(?:index|unique)\(\w+[,)]`,
    ),
  ],
  ["godb", marks("int|string|text|datetime|decimal|float|bool", String.raw`@(?:foreign\(|[uc]uid\b)`)],
] as const;

/** The language with most marks in the text, if any has one. */
export function modelLanguageOf(text: string): (typeof MARKS)[number][0] | undefined {
  const head = text.slice(0, HEAD_LENGTH);
  const hasModel = MODEL.test(head);
  if (!hasModel && !LOOSE_FIELD.test(head)) return undefined;
  if (DBML.test(head)) return undefined;
  if (PRISMA_SETTINGS.test(head)) return "prisma";
  const code = head.replace(COMMENT_OR_STRING, "");
  const [best] = MARKS.map(([id, pattern]) => ({ id, count: code.match(pattern)?.length ?? 0 })).sort(
    (a, b) => b.count - a.count,
  );
  return best!.count > 0 ? best!.id : undefined;
}
