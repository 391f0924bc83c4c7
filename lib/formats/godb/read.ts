/** Reads GoDB ORM's schema files, with the names and types that its migrations give them. */
import { didYouMean } from "@/lib/dbml/suggest";
import { meaningOf } from "@/lib/engines/types/meaning";
import { parseColumnType } from "@/lib/schema/column-type";
import { flag } from "@/lib/schema/fields";
import type { Column } from "@/lib/schema/model";
import { SchemaDraft } from "../exchange/draft";
import type { ReadResult, SourceFile } from "../format";
import { defaultOfArgument } from "../model-blocks/defaults";
import { itemsOf, parseBlocks, type Block, type Field } from "../model-blocks/parse";
import { columnNameOf, CUID_TYPE, RELATIONS_SETTING, SQL_TYPES, tableNameOf } from "./conventions";

const ATTRIBUTES = "@id @foreign @default @uuid @cuid @autoincrement @relation @unique".split(" ");

const argumentOf = ({ attributes }: Field, name: string) =>
  attributes.find((it) => it.name === name)?.argument;
const has = (field: Field, name: string) => argumentOf(field, name) !== undefined;
const isMadeBy = (field: Field, maker: string) =>
  has(field, `@${maker}`) || argumentOf(field, "@default") === `${maker}()`;

export function readGodb(files: readonly SourceFile[]): ReadResult {
  const draft = new SchemaDraft();
  const models = files.flatMap((file) => {
    const { blocks, sql } = parseBlocks(file, draft);
    for (const { place } of [...sql, ...blocks.filter(({ kind }) => kind === "enum")])
      draft.report("warning", "unknown-block", "This is left out, since GoDB has only models.", place);
    return blocks.filter(({ kind }) => kind === "model");
  });
  const byTable = new Map(models.map((it) => [tableNameOf(it.name), it]));
  for (const model of models) addModel(model, byTable, draft);
  return draft.finish('a block such as "model User { id int @id }"');
}

function addModel(model: Block, byTable: ReadonlyMap<string, Block>, draft: SchemaDraft): void {
  const name = tableNameOf(model.name);
  const tableOf = (target: string) => (byTable.has(target) ? target : tableNameOf(target));
  const isRelation = (it: Field) =>
    it.isList ||
    has(it, "@relation") ||
    (!SQL_TYPES.has(it.type.toLowerCase()) && byTable.has(tableNameOf(it.type)));
  const fields = model.fields.filter((it) => !isRelation(it));

  for (const it of [...model.attributes, ...model.fields.flatMap(({ attributes }) => attributes)])
    if (!ATTRIBUTES.includes(it.name) || model.attributes.includes(it)) {
      const message = `${it.name} of "${model.name}" is left out: GoDB has no such attribute here.`;
      draft.report("warning", "invalid-attribute", message + didYouMean(it.name, ATTRIBUTES), it.place);
    }

  const linked = new Map<string, { table: string; columns: string[] }>();
  for (const field of model.fields) {
    const link = linkOf(field);
    if (!link) continue;
    const [from, to] = [link.fields.map(columnNameOf), link.references.map(columnNameOf)];
    const table = tableOf(link.model);
    if (from.length === 1) linked.set(from[0]!, { table, columns: to });
    draft.addReference(
      { from: { table: { name }, columns: from }, to: { table: { name: table }, columns: to } },
      field.place,
    );
  }

  function columnOf(field: Field): Column {
    const target = linked.get(columnNameOf(field.name));
    const key = byTable
      .get(target?.table ?? "")
      ?.fields.find(
        (it) => has(it, "@id") && (target?.columns[0] ?? columnNameOf(it.name)) === columnNameOf(it.name),
      );
    const own = SQL_TYPES.get(field.type.toLowerCase());
    if (!own) {
      const message = `"${model.name}.${field.name}" is read as a string, since "${field.type}" is neither a type nor a model.`;
      draft.report(
        "warning",
        "unknown-type",
        message + didYouMean(field.type, SQL_TYPES.keys()),
        field.place,
      );
    }
    // A string that refers to a UUID is one, or else the foreign key could not be made.
    const isUuid = isMadeBy(field, "uuid") || (key && own !== "integer" && isMadeBy(key, "uuid"));
    const isCuid = isMadeBy(field, "cuid");
    const type = parseColumnType(isUuid ? "uuid" : isCuid ? CUID_TYPE : (own ?? "varchar(255)"));
    const isNumbered = type.name === "integer" && (has(field, "@id") || isMadeBy(field, "autoincrement"));
    const given = has(field, "@uuid") ? "uuid()" : argumentOf(field, "@default");
    return {
      name: columnNameOf(field.name),
      type,
      notNull: flag(!field.isOptional),
      identity: isNumbered ? {} : undefined,
      default:
        given && !isNumbered && !isCuid ? defaultOfArgument(given, meaningOf(type, undefined)) : undefined,
      note: field.note,
    };
  }

  const marked = (attribute: string) =>
    fields.filter((it) => has(it, attribute)).map((it) => columnNameOf(it.name));
  const relations = model.fields.filter(isRelation).map(spelled).join("; ");
  draft.addTable(
    {
      name,
      note: model.note,
      columns: fields.map(columnOf),
      primaryKey: { columns: marked("@id") },
      uniqueKeys: marked("@unique").map((it) => ({ columns: [it] })),
      settings: relations ? { [RELATIONS_SETTING]: relations } : undefined,
    },
    model.place,
  );
}

function linkOf(field: Field): { model: string; fields: string[]; references: string[] } | undefined {
  const [model, ...references] = argumentOf(field, "@foreign")?.split(".") ?? [];
  if (model !== undefined)
    return { model: model.trim(), fields: [field.name], references: references.map((it) => it.trim()) };
  const relation = argumentOf(field, "@relation") ?? "";
  const listed = (pattern: RegExp) => itemsOf(pattern.exec(relation)?.[1] ?? "");
  const fields = listed(/fields:\s*\[([^[\]]*)/);
  if (fields.length === 0 || field.isList) return undefined;
  return { model: field.type, fields, references: listed(/references:\s*\[([^[\]]*)/) };
}

function spelled(field: Field): string {
  const relation = argumentOf(field, "@relation")?.replace(/\s+/g, " ");
  const type = `${field.type}${field.isList ? "[]" : ""}${field.isOptional ? "?" : ""}`;
  return `${field.name} ${type}${relation ? ` @relation(${relation})` : ""}`;
}
