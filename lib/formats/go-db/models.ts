/** Which structs are tables, and their names. Code for sqlx has the same tags on the results of its queries. */
import { listed } from "@/lib/engines/sql/words";
import { nameKey, type QualifiedName } from "@/lib/schema/names";
import { currentModels } from "../go/findings";
import { inflected } from "../go/names";
import type { NamedType, Program } from "../go/program";
import { readTableName } from "../go/sql";
import { isKeyOption, snakeCased, Structs, type Member, type Struct } from "./structs";

export interface Model extends Struct {
  readonly table: QualifiedName;
  /** It marks its key, as pafthang/orm wants, and so goes by that ORM's rules for names. */
  readonly isForOrm: boolean;
}

/** With a key, such a struct may well be a table's, as `FriendRequest` is. */
const DOUBTFUL = /(?:Row|Request|Response|Result|Filter|Query|Count|Stats|Summary|Patch|Options)$/;
const FOR_A_QUERY =
  /(?:Params|Args|Input|Req|Resp|DTO|Dto)$|^(?:Get|List|Find|Create|Insert|Update|Search)[A-Z]|[a-z]With[A-Z]/;
const FOR_EMBEDDING = /^(?:base|common|abstract)|^(?:model|entity)$|(?:base|mixin|fields)$/i;
const BOOKKEEPING = /^(?:u?u?id|version|tenantid|(?:creat|updat|delet|modifi)\w+)$/i;
const IN_SQL = /\b(?:FROM|INTO|UPDATE|JOIN|TABLE(?: IF NOT EXISTS)?)\s+\\?["`]?(\w+)/g;

const marksKey = ({ members }: Struct) => members.some(({ options }) => options.some(isKeyOption));
const hasKey = (it: Struct) => marksKey(it) || it.members.some(({ tagged }) => tagged.toLowerCase() === "id");
const hasTags = ({ members }: Struct) =>
  members.some(({ field, tagged }) => field.tags.has("db") && tagged !== "-");
const isBookkeeping = ({ field }: Member) => BOOKKEEPING.test(field.name);

/** The ORM knows no irregular plural. */
const plainPlural = (name: string) =>
  /(?:[sxz]|[cs]h)$/.test(name) ? `${name}es` : `${name.replace(/(?<=[^aeiou])y$/, "ie")}s`;

/** By their types. Where several structs have one table, each leads to the one that stands for it. */
export function modelsOf(program: Program): Map<NamedType, Model> {
  const structs = new Structs(program);
  const folders = new Set(program.filesWith(/db:"/).map(({ folder }) => folder));
  const all = [...folders]
    .flatMap((it) => [...program.packageAt(it).types.values()])
    .flatMap((type) => structs.of(type) ?? [])
    .filter(hasTags);
  const inSql = new Set(
    program.sources.flatMap(({ text }) => [...text.matchAll(IN_SQL)].map((it) => it[1]!)),
  );
  const namerOf = ({ type }: Struct) => program.methodOf(type, "TableName");
  const embedded = new Set(all.flatMap((it) => it.embedded));
  const isBase = (it: Struct) =>
    !namerOf(it) &&
    embedded.has(it) &&
    (!hasKey(it) || FOR_EMBEDDING.test(it.type.name) || it.members.every(isBookkeeping));

  /** A struct that embeds a table's is that table's rows with more, unless it is for the ORM, which gives it its own. */
  function isTable(it: Struct): boolean {
    if (namerOf(it)) return true;
    if (isBase(it) || it.embedded.some(namerOf)) return false;
    if (marksKey(it)) return true;
    const { name } = it.type;
    if (inSql.has(inflected(snakeCased(name)))) return true;
    return it.embedded.every(isBase) && !FOR_A_QUERY.test(name) && (hasKey(it) || !DOUBTFUL.test(name));
  }

  function tableOf(it: Struct): string {
    const stem = snakeCased(it.type.name);
    const noun = stem.replace(/^db_(?=.)|(?<=.)_(?:row|model|entity|db)$/, "");
    const usual = marksKey(it)
      ? plainPlural(stem)
      : ([inflected(stem), stem, inflected(noun), noun].find((name) => inSql.has(name)) ?? inflected(noun));
    const namer = namerOf(it);
    const given = namer && program.textOf(namer.file, namer.returns.at(-1)?.value);
    if (namer && given === undefined) {
      const message = `The name of ${it.type.name}'s table is known only when the program runs. It is read as "${usual}".`;
      program.report("unresolved-name", message, namer.place);
    }
    return given?.trim() || usual;
  }

  const models = currentModels(all.filter(isTable)).map((it) => ({
    ...it,
    table: readTableName(tableOf(it)),
    isForOrm: marksKey(it),
  }));
  const fullest = new Map<string, Model>();
  const weight = (it: Model) => it.members.length / (it.embedded.some(namerOf) ? 1e6 : 1);
  for (const model of models) {
    const rival = fullest.get(nameKey(model.table));
    if (!rival || weight(model) > weight(rival)) fullest.set(nameKey(model.table), model);
  }
  const others = all.filter((it) => !isBase(it) && !isTable(it)).map(({ type }) => type.name);
  if (others.length > 0) {
    const message = `These look like the parameters or results of queries, and are left out: ${listed(others)}. Give one a TableName method if it is a table.`;
    program.report("not-a-table", message, {}, "info");
  }
  return new Map(models.map((it) => [it.type, fullest.get(nameKey(it.table))!]));
}
