import { nameKey } from "@/lib/schema/names";
import { SchemaDraft } from "../exchange/draft";
import type { Reader } from "../format";
import { Program, type NamedType } from "../go/program";
import { parserFor } from "../source-code/tree-sitter";
import { columnOf, hasSqlType } from "./columns";
import { modelsOf, type Model } from "./models";
import { relationOf, type Mapped, type Relation } from "./relations";
import { isKeyOption, snakeCased, type Member } from "./structs";

const INTEGER = /^(?:smallint|integer|bigint)$/;

function mappedOf(model: Model, models: ReadonlyMap<NamedType, Model>, program: Program) {
  function isStored(member: Member): boolean {
    const { tagged, shape, field } = member;
    const { named, kind } = shape.element ?? shape;
    if (tagged === "-" || field.tags.has("orm")) return false;
    if (kind === "unknown") return tagged !== "" || model.isForOrm || hasSqlType(member, program);
    if (kind !== "struct") return true;
    const scansItself = [named, shape.named].some(
      (it) => it && ["Scan", "Value"].some((name) => program.methodOf(it, name)),
    );
    return scansItself || (tagged !== "" && !(named && models.has(named)));
  }
  const stored = model.members.filter(isStored).map((member) => {
    // sqlx only puts a name in small letters.
    const usual = model.isForOrm ? snakeCased(member.field.name) : member.field.name.toLowerCase();
    return { member, column: columnOf(member.tagged || usual, member, program) };
  });
  const namesWith = (test: (option: string) => boolean) =>
    stored.filter(({ member }) => member.options.some(test)).map(({ column }) => column.name);
  const usualKey = ["id", `${snakeCased(model.type.name)}_id`].flatMap(
    (name) => stored.find(({ column }) => column.name.toLowerCase() === name)?.column.name ?? [],
  );
  return {
    model,
    columns: new Map(
      stored.flatMap(({ member, column }) =>
        [member.field.name, column.name].map((it) => [it, column] as const),
      ),
    ),
    key: model.isForOrm ? namesWith(isKeyOption) : usualKey.slice(0, 1),
    inOrder: stored.map(({ column }) => column),
    unique: namesWith((it) => it === "unique"),
    others: model.members.filter((it) => !isStored(it)),
  };
}

export const readGoDb: Reader = async (files) => {
  const program = new Program(files, await parserFor("go"));
  const models = modelsOf(program);
  const mapped = new Map([...new Set(models.values())].map((it) => [it, mappedOf(it, models, program)]));
  const draft = new SchemaDraft();

  function relationFor(owner: Mapped, member: Member): Relation | undefined {
    const { field, shape, tagged } = member;
    const { named } = shape.element ?? shape;
    const model = named && models.get(named);
    const relation = model && relationOf(owner, member, mapped.get(model)!);
    if (relation || (tagged === "-" && !field.tags.has("orm"))) return relation;
    const cause = model
      ? `No columns join ${owner.model.type.name} and ${model.type.name}`
      : "Its type is no table's";
    const severity = model || field.tags.has("orm") ? "warning" : "info";
    return program.report(
      "unresolved-relation",
      `${cause}, so ${field.name} is left out.`,
      field.place,
      severity,
    );
  }
  const relations = [...mapped.values()].flatMap((owner) =>
    owner.others.flatMap((member) => {
      const relation = relationFor(owner, member);
      return relation ? { ...relation, place: member.field.place } : [];
    }),
  );
  const referring = new Set(
    relations
      .flatMap((it) => it.references)
      .map(({ from }) => `${nameKey(from.table)} ${from.columns.join()}`),
  );

  for (const { model, inOrder, key, unique } of mapped.values()) {
    for (const { name, place } of model.missing)
      program.report(
        "unresolved-type",
        `The source of ${name} is not here, so its columns are missing.`,
        place,
      );
    // The database numbers a lone integer key, unless it is another table's.
    const numbered =
      key.length === 1 && !referring.has(`${nameKey(model.table)} ${key[0]}`) ? key[0] : undefined;
    const columns = inOrder.map((it) =>
      it.name === numbered && INTEGER.test(it.type.spelling) ? { ...it, identity: {} } : it,
    );
    const uniqueKeys = unique.map((name) => ({ columns: [name] }));
    draft.addTable(
      { ...model.table, note: model.type.note, columns, primaryKey: { columns: key }, uniqueKeys },
      model.type.place,
    );
  }
  for (const { junction, references, place } of relations) {
    if (junction && !draft.findTable(junction)) draft.addTable(junction, place);
    for (const reference of references) draft.addReference(reference, place);
  }
  for (const { name } of program.sources.filter(({ text }) => text.includes("orm.ModelConfig{")))
    program.report("unread-configuration", "Tables and relations that a ModelConfig sets are not read.", {
      file: name,
    });
  for (const { severity, code, message, ...place } of program.diagnostics)
    draft.report(severity, code, message, place);
  return draft.finish("a Go struct with db tags");
};
