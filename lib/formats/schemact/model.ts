/** Makes a table of a model. */
import { didYouMean } from "@/lib/dbml/suggest";
import { quoteIdentifier } from "@/lib/engines/postgres/quote";
import { meaningOf, type TypeMeaning } from "@/lib/engines/types/meaning";
import { parseColumnType } from "@/lib/schema/column-type";
import type { Place } from "@/lib/schema/diagnostics";
import { flag } from "@/lib/schema/fields";
import { REFERENCE_ACTIONS, type Check, type Column, type Enum, type Table } from "@/lib/schema/model";
import { freeName } from "@/lib/schema/names";
import type { SchemaDraft } from "../exchange/draft";
import { defaultOfArgument, isExpression } from "../model-blocks/defaults";
import { itemsOf, stringOf, type Attribute, type Block, type Field } from "../model-blocks/parse";
import type { FoundReference } from "../orm/assemble";
import { sqlTypeOf, TYPE_NAMES } from "./types";

/** What the migrations so far have made. */
export interface Catalog {
  readonly tables: Map<string, { table: Table; place: Place }>;
  readonly enums: Map<string, Enum>;
  references: { reference: FoundReference; place: Place }[];
  /** Takes the diagnostics. */
  readonly draft: SchemaDraft;
}

const ON_FIELDS = "@pk @unique @notnull @default @check @references @ref @onDelete @onUpdate".split(" ");
const ON_MODELS = ["@@pk", "@@unique", "@@index", "@@check"];

const attributeOf = ({ attributes }: Field, pattern: RegExp) =>
  attributes.find(({ name }) => pattern.test(name));

export function targetOf(field: Field): { table: string; column?: string } | undefined {
  const [target] = itemsOf(attributeOf(field, /^@ref(?:erences)?$/i)?.argument ?? "");
  const [table, column] = target?.split(".").map((part) => part.trim()) ?? [];
  return table ? { table, column } : undefined;
}

export function addModel(block: Block, catalog: Catalog): void {
  const leaveOut = ({ name, place }: Attribute, fault: string) =>
    catalog.draft.report(
      "warning",
      "invalid-attribute",
      `${name} of "${block.name}" is left out: ${fault}`,
      place,
    );
  const refuseUnknown = (attributes: readonly Attribute[], known: string[]) => {
    for (const it of attributes)
      if (!known.some((name) => name.toLowerCase() === it.name.toLowerCase()))
        leaveOut(it, `Schemact has no such decorator here.${didYouMean(it.name, known)}`);
  };
  const checksOf = (attributes: readonly Attribute[], column?: string) =>
    attributes
      .filter(({ name }) => /^@@?check$/i.test(name))
      .flatMap((it): Check[] | Check => {
        const expression = stringOf(it.argument) ?? it.argument;
        return isExpression(expression)
          ? { expression, column }
          : (leaveOut(it, "it needs one condition.") ?? []);
      });

  function columnOf(field: Field): Column {
    refuseUnknown(field.attributes, ON_FIELDS);
    const { spelling, meaning } = typeOf(block, field, catalog);
    const identity = /^(?:big)?serial$/i.test(field.type) ? {} : undefined;
    const given = attributeOf(field, /^@default$/i);
    return {
      name: field.name,
      type: parseColumnType(spelling),
      notNull: flag(identity ?? attributeOf(field, /^@notnull$/i)),
      identity,
      default:
        given && (defaultOfArgument(given.argument, meaning) ?? leaveOut(given, "it needs one value.")),
      note: field.note,
    };
  }

  function actionOf(attribute: Attribute | undefined) {
    if (!attribute) return undefined;
    const wanted = itemsOf(attribute.argument).join().toLowerCase().replace(/[\s_]/g, "");
    const action = REFERENCE_ACTIONS.find((it) => it.replace(" ", "") === wanted);
    return action ?? leaveOut(attribute, `it takes one of ${REFERENCE_ACTIONS.join(", ").toUpperCase()}.`);
  }

  for (const field of block.fields) {
    const target = targetOf(field);
    const [onDelete, onUpdate] = [attributeOf(field, /^@onDelete$/i), attributeOf(field, /^@onUpdate$/i)];
    const stray = attributeOf(field, /^@(?:ref|references|onDelete|onUpdate)$/i);
    if (!target && stray) leaveOut(stray, "it needs a reference such as @references(User.id).");
    if (!target) continue;
    const reference = {
      from: { table: { name: block.name }, columns: [field.name] },
      to: { table: { name: target.table }, columns: target.column ? [target.column] : [] },
      onDelete: actionOf(onDelete),
      onUpdate: actionOf(onUpdate),
    };
    catalog.references.push({ reference, place: field.place });
  }

  refuseUnknown(block.attributes, ON_MODELS);
  const marked = (pattern: RegExp) =>
    block.fields.filter((it) => attributeOf(it, pattern)).map(({ name }) => name);
  const listed = (name: string) =>
    block.attributes
      .filter((it) => it.name.toLowerCase() === name)
      .map(({ argument }) => itemsOf(argument.replace(/^\[|\]$/g, "")));
  const table: Table = {
    name: block.name,
    note: block.note,
    columns: block.fields.map(columnOf),
    primaryKey: { columns: listed("@@pk")[0] ?? marked(/^@pk$/i) },
    uniqueKeys: [...marked(/^@unique$/i).map((it) => [it]), ...listed("@@unique")].map((columns) => ({
      columns,
    })),
    indexes: listed("@@index").map((names) => ({ parts: names.map((value) => ({ kind: "column", value })) })),
    checks: [
      ...block.fields.flatMap((it) => checksOf(it.attributes, it.name)),
      ...checksOf(block.attributes),
    ],
  };
  const earlier = catalog.tables.get(block.name)?.table;
  const message = `"${block.name}" is defined again here. Its fields are added to the earlier ones.`;
  if (earlier) catalog.draft.report("info", "merged-model", message, block.place);
  catalog.tables.set(block.name, { table: merged(earlier, table), place: block.place });
}

function typeOf(
  block: Block,
  field: Field,
  { enums, draft }: Catalog,
): { spelling: string; meaning: TypeMeaning } {
  const args = itemsOf(field.typeArgument);
  const marks = field.isList ? "[]" : "";
  let own = enums.get(field.type);
  if (field.type === "Enum" && args.length > 0) {
    const name = freeName(`${block.name}_${field.name}`, (it) => enums.has(it));
    own = { name, values: [...new Set(args)].map((it) => ({ name: it })) };
    enums.set(name, own);
  }
  if (own) {
    const spelling = (/^\w+$/.test(own.name) ? own.name : quoteIdentifier(own.name)) + marks;
    return { spelling, meaning: { kind: "enum", values: own.values.map(({ name }) => name) } };
  }
  const sql = sqlTypeOf(field.type, args);
  if (!sql) {
    const written = field.type + (args.length > 0 ? `(${args.join(", ")})` : "");
    const advice = args.length > 0 ? "" : didYouMean(field.type, TYPE_NAMES);
    const message = `"${block.name}.${field.name}" is read as text, since Schemact has no type ${written}.${advice}`;
    draft.report("warning", "unknown-type", message, field.place);
  }
  const spelling = (sql ?? "text") + marks;
  return { spelling, meaning: meaningOf(parseColumnType(spelling), undefined) };
}

const distinct = <Item>(items: readonly Item[], keyOf: (item: Item) => unknown) => [
  ...new Map(items.map((it) => [JSON.stringify(keyOf(it)), it])).values(),
];

/** A field that is given again takes the place of the earlier one. */
function merged(earlier: Table | undefined, later: Table): Table {
  const uniqueKeys = distinct([...(earlier?.uniqueKeys ?? []), ...later.uniqueKeys], (it) => it.columns);
  if (!earlier) return { ...later, uniqueKeys };
  return {
    ...earlier,
    note: earlier.note ?? later.note,
    columns: distinct([...earlier.columns, ...later.columns], (it) => it.name),
    primaryKey: later.primaryKey?.columns.length ? later.primaryKey : earlier.primaryKey,
    uniqueKeys,
    indexes: distinct([...earlier.indexes, ...later.indexes], (it) => it),
    checks: distinct([...earlier.checks, ...later.checks], (it) => it.expression),
  };
}
