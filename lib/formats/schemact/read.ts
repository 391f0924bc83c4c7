/** Reads Schemact's migrations, in the language of its documentation and in that of its compiler. */
import type { Diagnostic } from "@/lib/schema/diagnostics";
import { EMPTY_SCHEMA, type Schema } from "@/lib/schema/model";
import { nameKey } from "@/lib/schema/names";
import { SchemaDraft } from "../exchange/draft";
import type { ReadResult, SourceFile } from "../format";
import { parseBlocks, type Block } from "../model-blocks/parse";
import { addModel, targetOf, type Catalog } from "./model";

const WANTED = 'a block such as "model User { id Serial @pk }"';

export async function readSchemact(files: readonly SourceFile[]): Promise<ReadResult> {
  const draft = new SchemaDraft();
  const parsed = files.map((file) => ({ name: file.name, ...parseBlocks(file, draft) }));
  const modelNames = new Set(parsed.flatMap(({ blocks }) => blocks.map(({ name }) => name)));
  const migrations = new Migrations(draft);
  // A model may use an enum that is declared after it.
  for (const { blocks } of parsed) for (const it of blocks) if (it.kind === "enum") migrations.addEnum(it);

  for (const { name, blocks, sql } of parsed) {
    const models = blocks.filter(({ kind }) => kind === "model");
    if (models.some((it) => migrations.waitsForSql(it, modelNames))) await migrations.applySql();
    for (const model of models) addModel(model, migrations.catalog);
    if (sql.length > 0) migrations.scripts.push((await import("./raw-sql")).scriptOf(name, sql));
  }
  return migrations.finish();
}

/** Applying SQL costs a pass over the whole schema, so it waits until the end or until a model needs its result. */
class Migrations {
  catalog: Catalog;
  scripts: SourceFile[] = [];
  #rest: Schema = EMPTY_SCHEMA;
  readonly #diagnostics: Diagnostic[] = [];

  constructor(draft: SchemaDraft) {
    this.catalog = { tables: new Map(), enums: new Map(), references: [], draft };
  }

  addEnum({ name, values, note }: Block): void {
    const all = [...(this.catalog.enums.get(name)?.values ?? []), ...values];
    this.catalog.enums.set(name, {
      name,
      note,
      values: [...new Map(all.map((it) => [it.name, it])).values()],
    });
  }

  waitsForSql(model: Block, modelNames: ReadonlySet<string>): boolean {
    if (this.scripts.length === 0) return false;
    const { tables } = this.catalog;
    const isUnknown = ({ table, column }: { table: string; column?: string }) =>
      tables.get(table)?.table.columns.every(({ name }) => name !== column) ?? !modelNames.has(table);
    return tables.has(model.name) || model.fields.flatMap((it) => targetOf(it) ?? []).some(isUnknown);
  }

  async applySql(): Promise<void> {
    const { tables, references } = this.catalog;
    const early = references.filter(({ reference }) => !tables.has(nameKey(reference.to.table)));
    this.catalog.references = references.filter(({ reference }) => tables.has(nameKey(reference.to.table)));
    const { schema, diagnostics } = await this.finish();
    this.#diagnostics.splice(0, Infinity, ...diagnostics);
    this.#rest = schema;
    this.scripts = [];
    this.catalog = {
      tables: new Map(schema.tables.map((table) => [nameKey(table), { table, place: {} }])),
      enums: new Map(schema.enums.map((it) => [nameKey(it), it])),
      references: [...schema.references.map((reference) => ({ reference, place: {} })), ...early],
      draft: new SchemaDraft(),
    };
  }

  async finish(): Promise<ReadResult> {
    const { tables, enums, references, draft } = this.catalog;
    for (const { table, place } of tables.values()) draft.addTable(table, place);
    for (const it of enums.values()) draft.addEnum(it, {});
    for (const { reference, place } of references) draft.addReference(reference, place);
    const hasSql = this.scripts.length > 0;
    const models =
      hasSql && tables.size === 0
        ? { schema: this.#rest, diagnostics: [] }
        : draft.finish(WANTED, this.#rest);
    const applied = hasSql
      ? await (await import("./raw-sql")).withRawSql(models.schema, this.scripts)
      : undefined;
    if (applied?.schema.tables.length === 0) return draft.finish(WANTED);
    const diagnostics = [...this.#diagnostics, ...models.diagnostics, ...(applied?.diagnostics ?? [])];
    return { schema: (applied ?? models).schema, diagnostics };
  }
}
