import type { Schema } from "@/lib/schema/model";
import { DEFAULT_SCHEMA, nameKey, type QualifiedName } from "@/lib/schema/names";
import type { WriteOptions, WriteResult } from "../format";
import { ConstraintNames } from "./constraint-names";
import { Context } from "./context";
import { enumsOf, enumValueRows } from "./enums";
import { Fields } from "./fields";
import { withImpliedKeys } from "./implied-keys";
import { keysOf } from "./keys";
import { loseOtherObjects, loseTableFeatures } from "./losses";
import { nameTypes } from "./names";
import { postgresProvider } from "./postgres-provider";
import type { Provider } from "./provider";
import { relationFields } from "./relation-fields";
import { relationsOf, type KeyedModel } from "./relations";
import { block, call, comment, list, quote, type Row } from "./syntax";

const PROVIDERS: readonly Provider[] = [postgresProvider];

/** A schema for Prisma 7. */
export async function writePrisma(source: Schema, { options }: WriteOptions): Promise<WriteResult> {
  const context = new Context(PROVIDERS.find(({ engine }) => engine === options.dialect) ?? postgresProvider);
  if (source.engine && source.engine !== context.provider.engine)
    context.report(
      "warning",
      "other-engine",
      `The schema is for ${source.engine} and is written for ${context.provider.name}. Its types are converted, but not its SQL expressions.`,
    );
  const fitted = await context.provider.fitTypes(source);
  const schema = withImpliedKeys(fitted.schema, context);
  // Like `prisma db pull`, it reaches a partition's rows through the parent's model.
  const tables = schema.tables.filter((table) => !table.partitionOf);
  const names = nameTypes(tables, schema.enums);
  const enums = enumsOf(schema.enums, names.enums, context);
  const fields = new Fields(context, { ...schema, tables }, enums);
  const constraintNames = new ConstraintNames(context, tables);

  const models = new Map<string, KeyedModel>();
  for (const table of tables) {
    const model = { name: names.models.get(nameKey(table))!, table, fields: fields.of(table) };
    models.set(nameKey(table), { ...model, keys: keysOf(model, constraintNames, context) });
    loseTableFeatures(table, context);
  }
  const relations = relationFields(relationsOf(schema.references, models, context), constraintNames, context);

  const schemas = new Set([...tables, ...schema.enums].map((it) => it.schema ?? DEFAULT_SCHEMA));
  for (const { name } of schema.namespaces) schemas.add(name);
  const namesSchemas = [...schemas].some((name) => name !== DEFAULT_SCHEMA);
  const placement = (name: string, inDatabase: QualifiedName, ignored = false): Row[] =>
    [
      name !== inDatabase.name && call("@@map", quote(inDatabase.name)),
      ignored && "@@ignore",
      namesSchemas && call("@@schema", quote(inDatabase.schema ?? DEFAULT_SCHEMA)),
    ].flatMap((attribute) => (attribute ? { cells: [attribute] } : []));

  const blocks = [
    comment(schema.note, "//").join("\n"),
    ...settingsBlocks(context, namesSchemas ? [...schemas].sort() : []),
    ...[...models.values()].map((model) => {
      const { name, table, keys } = model;
      const scalars = [...model.fields].map(([column, field]) =>
        fields.row(model, field, keys.onFields.get(column)),
      );
      const attributes = [...keys.onModel, ...placement(name, table, keys.ignored)];
      return block(`model ${name}`, [scalars, relations.get(model) ?? [], attributes], table.note);
    }),
    ...[...enums.values()].map((it) =>
      block(`enum ${it.name}`, [enumValueRows(it), placement(it.name, it.source)], it.source.note),
    ),
  ];
  loseOtherObjects(schema, fields.replacedSequences, context);
  return {
    files: [{ name: "schema.prisma", content: `${blocks.filter(Boolean).join("\n\n")}\n` }],
    diagnostics: [...fitted.diagnostics, ...context.diagnostics],
  };
}

/** Prisma 7 takes the connection string from prisma.config.ts, and refuses one here. */
function settingsBlocks({ provider, previewFeatures }: Context, schemas: readonly string[]): string[] {
  const setting = (key: string, value: string): Row => ({ cells: [key, `= ${value}`] });
  const listSetting = (key: string, values: readonly string[]) =>
    values.length > 0 ? [setting(key, list(values.map(quote)))] : [];
  return [
    block("generator client", [
      [
        setting("provider", quote("prisma-client")),
        setting("output", quote("../generated/prisma")),
        ...listSetting("previewFeatures", [...previewFeatures]),
      ],
    ]),
    block("datasource db", [[setting("provider", quote(provider.name)), ...listSetting("schemas", schemas)]]),
  ];
}
