import type { Index, IndexPart, Key } from "@/lib/schema/model";
import { nameKey } from "@/lib/schema/names";
import type { ConstraintNames } from "./constraint-names";
import type { Context, Field, Model, ModelKeys } from "./context";
import type { IsTaken } from "./provider";
import { call, list, quote, type Row } from "./syntax";

/** A key or an index, in one shape. */
interface Entry extends Index, Pick<Key, "deferrable" | "withoutOverlaps"> {
  readonly noun: "primary key" | "unique key" | "index";
  readonly unnamed: (isTaken: IsTaken) => string;
}

function entriesOf({ table }: Model, { provider: { unnamed } }: Context): Entry[] {
  const ofKey = (key: Key) => ({
    ...key,
    unique: true as const,
    parts: key.columns.map((value) => ({ kind: "column" as const, value })),
  });
  const primary = table.primaryKey ? [table.primaryKey] : [];
  return [
    ...primary.map((key): Entry => ({
      ...ofKey(key),
      noun: "primary key",
      unnamed: (isTaken) => unnamed.primaryKey(table.name, isTaken),
    })),
    ...table.uniqueKeys.map((key): Entry => ({
      ...ofKey(key),
      noun: "unique key",
      unnamed: (isTaken) => unnamed.uniqueKey(table.name, key, isTaken),
    })),
    ...table.indexes.map((index): Entry => ({
      ...index,
      method: index.method === "btree" ? undefined : index.method,
      noun: "index",
      unnamed: (isTaken) => unnamed.index(table.name, index, isTaken),
    })),
  ];
}

/** Why Prisma cannot hold the entry at all. */
function obstacle({ parts, method, unique, withoutOverlaps }: Entry, model: Model, { provider }: Context) {
  if (parts.some((part) => part.kind === "expression")) return "it is on an expression";
  if (withoutOverlaps) return "it is WITHOUT OVERLAPS";
  if (parts.length === 0) return "it has no columns";
  if (new Set(parts.map((part) => part.value)).size < parts.length) return "it has a column twice";
  if (!unique && method && !provider.indexTypes.has(method)) return `it uses the method ${method}`;
  if (!unique && method === "spgist" && parts.length > 1) return "spgist takes one column";
  for (const { value, operatorClass } of parts) {
    const field = model.fields.get(value);
    if (!field) return `there is no column "${value}"`;
    if (!provider.canIndex(field.type, unique ? undefined : method, operatorClass))
      return `it has no ${method ?? "such"} index for the type of "${value}"`;
  }
  return undefined;
}

function loseDetails(entry: Entry, label: string, context: Context): void {
  const onParts = (has: (part: IndexPart) => unknown) => entry.parts.some(has);
  context.loseFeatures("index-detail", label, {
    [`INCLUDE (${entry.include?.join(", ")})`]: entry.include?.length,
    "NULLS NOT DISTINCT": entry.nullsNotDistinct,
    DEFERRABLE: entry.deferrable,
    [`the options (${entry.options})`]: entry.options,
    [`the method ${entry.method}`]: entry.unique && entry.method,
    "the operator class": entry.unique && onParts((part) => part.operatorClass),
    "the descending order": !entry.unique && entry.method === "hash" && onParts((part) => part.descending),
    "the order of nulls": onParts((part) => part.nulls),
    "the collation": onParts((part) => part.collation),
    "the prefix length": onParts((part) => part.prefixLength),
  });
}

function indexedField(
  { descending, operatorClass }: IndexPart,
  field: Field,
  entry: Entry,
  { provider }: Context,
) {
  const ops =
    !entry.unique &&
    operatorClass &&
    (provider.operatorClass(operatorClass, field.type, entry.method) ?? `raw(${quote(operatorClass)})`);
  return call(field.name, undefined, {
    ops,
    sort: descending && (entry.unique || entry.method !== "hash") && "Desc",
  });
}

/** A model's primary key, unique keys and indexes. */
export function keysOf(model: Model, names: ConstraintNames, context: Context): ModelKeys {
  const { table } = model;
  const onFields = new Map<string, string[]>();
  const onModel = { id: [] as Row[], unique: [] as Row[], index: [] as Row[] };
  const unique: string[][] = [];
  let id: string[] | undefined;
  let ignored = true;

  for (const entry of entriesOf(model, context)) {
    const { noun, name, parts, where, note } = entry;
    const columns = parts.map((part) => part.value);
    const label = `the ${noun} ${name ? `"${name}"` : `(${columns.join(", ")})`} on "${nameKey(table)}"`;
    const reason = obstacle(entry, model, context);
    if (reason) {
      context.lose("index", label, reason);
      continue;
    }
    loseDetails(entry, label, context);
    const fields = columns.map((column) => model.fields.get(column)!);
    const isId = noun === "primary key" && !fields.some(({ type, optional }) => type.list || optional);
    if (noun === "primary key" && !isId)
      context.lose("index", label, "it is on an array, and is written as unique");

    const kind = isId ? "id" : entry.unique ? "unique" : "index";
    const suffix = ({ id: "pkey", unique: "key", index: "idx" } as const)[kind];
    const map = names.take(table, { kind: suffix, name, columns, unnamed: entry.unnamed });
    if (where) context.previewFeatures.add("partialIndexes");
    if (isId) id = columns;
    if (entry.unique && !where) {
      unique.push(columns);
      if (fields.every(({ type, optional }) => !optional && !type.list && type.kind !== "unsupported"))
        ignored = false;
    }

    const [only, second] = parts;
    const onField = onFields.get(only!.value) ?? [];
    // A note needs a line to stand over, and a field takes one @unique.
    if (entry.unique && !second && !where && !note && !onField.some((it) => it.startsWith("@unique"))) {
      onFields.set(only!.value, [
        ...onField,
        call(`@${kind}`, undefined, { map, sort: only!.descending && "Desc" }),
      ]);
      continue;
    }
    const attribute = call(
      `@@${kind}`,
      list(parts.map((part, at) => indexedField(part, fields[at]!, entry, context))),
      {
        map,
        type: !entry.unique && entry.method && context.provider.indexTypes.get(entry.method),
        where: where && `raw(${quote(where)})`,
      },
    );
    onModel[kind].push({ cells: [attribute], note });
  }

  if (ignored)
    context.report(
      "loss",
      "ignored-model",
      `Prisma Client cannot use the table "${nameKey(table)}", which is marked @@ignore: it needs a primary key, or a unique key on required columns of types that Prisma knows.`,
    );
  return { onFields, onModel: Object.values(onModel).flat(), unique, id, ignored };
}
