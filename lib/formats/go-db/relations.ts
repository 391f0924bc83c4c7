/** The references that a field of another model's type stands for, by convention or by its `orm` tag. */
import type { Column, Table } from "@/lib/schema/model";
import type { QualifiedName } from "@/lib/schema/names";
import { readTableName } from "../go/sql";
import type { FoundReference } from "../orm/assemble";
import type { Model } from "./models";
import { snakeCased, type Member } from "./structs";

export interface Mapped {
  readonly model: Model;
  /** By the field's name, and by the column's. */
  readonly columns: ReadonlyMap<string, Column>;
  readonly key: readonly string[];
}

export interface Relation {
  readonly references: readonly FoundReference[];
  readonly junction?: Pick<Table, "columns" | "primaryKey"> & QualifiedName;
}

function optionsOf({ field }: Member) {
  const pairs = (field.tags.get("orm") ?? "")
    .split(",")
    .map((it) => it.split("=").map((part) => part.trim()));
  return (...keys: string[]) => pairs.find(([key]) => keys.includes(key!.toLowerCase()))?.[1] || undefined;
}

function columnsOf({ columns }: Mapped, names: readonly string[]): Column[] | undefined {
  const found = names.flatMap(
    (name) => columns.get(name.trim()) ?? columns.get(snakeCased(name.trim())) ?? [],
  );
  return found.length === names.length && names.length > 0 ? found : undefined;
}

const endOf = (table: QualifiedName, columns: readonly Column[]) => ({
  table,
  columns: columns.map(({ name }) => name),
});

/** Nothing where a column that it needs is not there. */
export function relationOf(owner: Mapped, member: Member, target: Mapped): Relation | undefined {
  const option = optionsOf(member);
  const local = option("local", "local_field")?.split("|");
  const foreign = option("foreign", "foreign_ref")?.split("|");
  const kind = option("rel", "relation", "kind")?.toLowerCase();
  const [own, other] = [owner.model, target.model];

  if (kind === "many_to_many") {
    const sides = [
      [own, columnsOf(owner, local ?? owner.key), option("join_local", "join_local_key")],
      [other, columnsOf(target, foreign ?? target.key), option("join_foreign", "join_foreign_key")],
    ] as const;
    const usual = [own, other].map(({ type }) => snakeCased(type.name)).join("_");
    const table = readTableName(option("join_table", "through") ?? usual);
    const [columns, references]: [Column[], FoundReference[]] = [[], []];
    for (const [model, key, given] of sides) {
      const names = given?.split("|") ?? [`${snakeCased(model.type.name)}_id`];
      if (key?.length !== names.length) return undefined;
      const joining = key.map(({ type }, at) => ({ name: names[at]!.trim(), type }));
      columns.push(...joining.filter(({ name }) => !columns.some((it) => it.name === name)));
      references.push({ from: endOf(table, joining), to: endOf(model.table, key) });
    }
    return {
      references,
      junction: { ...table, columns, primaryKey: { columns: columns.map((it) => it.name) } },
    };
  }

  function joining(
    child: Mapped,
    from: readonly string[],
    parent: Mapped,
    to = parent.key,
  ): Relation | undefined {
    const [held, key] = [columnsOf(child, from), columnsOf(parent, to)];
    return (
      held &&
      key && { references: [{ from: endOf(child.model.table, held), to: endOf(parent.model.table, key) }] }
    );
  }
  const up = () => joining(owner, local ?? [`${member.field.name}ID`], target, foreign);
  const down = () => joining(target, foreign ?? [`${own.type.name}ID`], owner, local);
  if (kind) return kind === "belongs_to" ? up() : down();
  return member.shape.element ? down() : (up() ?? down());
}
