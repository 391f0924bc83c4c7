/** Reads GoRel's YAML as the PostgreSQL tables that its migration makes. */
import { didYouMean } from "@/lib/dbml/suggest";
import { indexBy } from "@/lib/engines/ddl/order";
import { quoteIdentifier } from "@/lib/engines/postgres/quote";
import { parseColumnType } from "@/lib/schema/column-type";
import { isInputError, type Place } from "@/lib/schema/diagnostics";
import { flag } from "@/lib/schema/fields";
import type { Column, ColumnDefault } from "@/lib/schema/model";
import type { DataNode } from "@/lib/structured/data-node";
import { parseYaml } from "@/lib/structured/yaml";
import { SchemaDraft } from "../exchange/draft";
import type { ReadResult, SourceFile } from "../format";
import { BACK_SETTING, FIELD_SETTING, SQL_TYPES, usualBackField, usualField } from "./conventions";

type Property = ReturnType<typeof propertyOf>;
interface Model {
  readonly name: string;
  readonly properties: Property[];
  readonly place: Place;
}

const KEYS = ["name", "type", "default", "unique", "id", "relationField", "referenceField"];
const URL_VALUE = /(?<=^[ \t]{0,40}url: ).*|(?<=\w:\/\/)[^\s"'/]{1,500}@/gm;

export function readGorel(files: readonly SourceFile[]): ReadResult {
  const draft = new SchemaDraft();
  const models: Model[] = [];
  for (const { name, text } of files) {
    // The connection's URL is blanked first, so that no message about a faulty file can quote it.
    const root = parseYaml({ name, text: text.replace(URL_VALUE, (it) => "x".repeat(it.length)) });
    forEachSound(root.get("enums"), draft, (it) => {
      const values = it.get("values").texts().filter(Boolean);
      draft.addEnum(
        { name: it.get("name").requiredText(), values: values.map((name) => ({ name })) },
        it.place,
      );
    });
    forEachSound(root.get("models"), draft, (it) => {
      const last = models.at(-1);
      // GoRel's own README has properties that are indented like models.
      if (last && !it.get("type").isEmpty && it.get("properties").isEmpty)
        return last.properties.push(propertyOf(it, draft));
      const model: Model = { name: it.get("name").requiredText(), properties: [], place: it.place };
      forEachSound(it.get("properties"), draft, (node) => model.properties.push(propertyOf(node, draft)));
      return models.push(model);
    });
  }
  const byName = new Map(models.toReversed().map((it) => [it.name, it]));
  for (const model of models) addModel(model, byName, draft);
  return draft.finish('a list "models", each with a "name" and "properties"', { engine: "postgres" });
}

function forEachSound(list: DataNode, draft: SchemaDraft, read: (item: DataNode) => unknown): void {
  for (const item of list.items())
    try {
      read(item);
    } catch (error) {
      if (!isInputError(error)) throw error;
      draft.report("error", error.code, `${error.message} This entry is left out.`, error.place);
    }
}

function propertyOf(node: DataNode, draft: SchemaDraft) {
  const name = node.get("name").requiredText();
  const type = node.get("type").requiredText().trim();
  for (const [key, { place }] of node.entries())
    if (!KEYS.includes(key))
      draft.report(
        "warning",
        "unknown-key",
        `"${name}" has a key that GoRel lacks.${didYouMean(key, KEYS)}`,
        place,
      );
  return {
    name,
    type: type.replace(/(?:\[\]|\?){1,2}$/, ""),
    isList: type.includes("[]"),
    isOptional: type.includes("?"),
    isId: node.get("id").flag(),
    isUnique: node.get("unique").flag(),
    default: node.get("default").text(),
    relationField: node.get("relationField").text(),
    referenceField: node.get("referenceField").text(),
    place: node.place,
  };
}

function addModel(model: Model, byName: ReadonlyMap<string, Model>, draft: SchemaDraft): void {
  const relations = model.properties.filter((it) => it.relationField);
  const properties = model.properties.filter(
    (it) => !it.relationField && (SQL_TYPES.has(it.type) || !byName.has(it.type)),
  );
  const relationsOn = indexBy(relations, (it) => [it.relationField]);
  const relationsTo = indexBy(relations, (it) => [it.type]);
  // A string that refers to a UUID is one, or else the foreign key could not be made.
  const refersToUuid = ({ name }: Property) =>
    relationsOn(name).some(({ type, referenceField }) =>
      byName.get(type)?.properties.some((it) => it.name === referenceField && it.default === "uuid()"),
    );
  const columns = properties.map((it) => columnOf(model, it, refersToUuid(it), draft));
  draft.addTable(
    {
      name: model.name,
      columns,
      primaryKey: { columns: properties.filter((it) => it.isId).map(({ name }) => name) },
      uniqueKeys: properties.filter((it) => it.isUnique && !it.isId).map(({ name }) => ({ columns: [name] })),
    },
    model.place,
  );

  for (const relation of relations) {
    const { name, type, relationField = "", referenceField } = relation;
    const backs = byName.get(type)?.properties.filter((it) => it.type === model.name && !it.relationField);
    const back = backs?.[relationsTo(type).indexOf(relation)];
    const settings = {
      ...(name !== usualField(relationField, type) && { [FIELD_SETTING]: name }),
      ...(back && back.name !== usualBackField(model.name, back.isList) && { [BACK_SETTING]: back.name }),
    };
    draft.addReference(
      {
        from: { table: { name: model.name }, columns: [relationField] },
        to: { table: { name: type }, columns: referenceField ? [referenceField] : [] },
        cardinality: back && (back.isList ? "many-to-one" : "one-to-one"),
        settings: Object.keys(settings).length > 0 ? settings : undefined,
      },
      relation.place,
    );
  }
}

function columnOf(model: Model, property: Property, refersToUuid: boolean, draft: SchemaDraft): Column {
  const { name, type, isList, isOptional, place } = property;
  const warn = (code: string, message: string) =>
    draft.report("warning", code, `"${model.name}.${name}" ${message}`, place);
  const isEnum = draft.hasEnum({ name: type });
  const isUuid = property.default === "uuid()" || (refersToUuid && type === "string");
  const isNumbered = property.default === "autoincrement()" && type === "int" && !isList;
  const sql = isEnum ? quoteIdentifier(type) : isUuid ? "uuid" : SQL_TYPES.get(type);
  if (!sql) {
    const advice = didYouMean(type, SQL_TYPES.keys());
    warn("unknown-type", `is read as text, since "${type}" is no type, enum or model.${advice}`);
  }
  const given = isNumbered ? undefined : property.default;
  return {
    name,
    type: parseColumnType((sql ?? "text") + (isList ? "[]" : "")),
    notNull: flag(isNumbered || (!isOptional && !isList)),
    identity: isNumbered ? {} : undefined,
    default: given
      ? (defaultOf(given, isList ? "string" : type) ??
        warn("invalid-default", `gets no default, since the one given is no ${type}.`))
      : undefined,
  };
}

function defaultOf(value: string, type: string): ColumnDefault | undefined {
  if (value === "uuid()") return { kind: "expression", value: "gen_random_uuid()" };
  if (value === "now()") return type === "dateTime" ? { kind: "expression", value } : undefined;
  if (type === "boolean")
    return /^(?:true|false|[tf01])$/i.test(value)
      ? { kind: "boolean", value: String(/^[t1]/i.test(value)) }
      : undefined;
  if (type === "int" || type === "float")
    return /^-?\d+(?:\.\d+)?(?:e[+-]?\d{1,3})?$/i.test(value) ? { kind: "number", value } : undefined;
  // GoRel copies a default into SQL, so those who run it put quotes in the value.
  const isQuoted = value.length > 1 && value.startsWith("'") && value.endsWith("'");
  return { kind: "string", value: isQuoted ? value.slice(1, -1).replaceAll("''", "'") : value };
}
