/** Everything that has a name in the engine, with where it is and how it is given another. */
import type { SchemaEdit } from "@/lib/dbml/edit/schema-edit";
import type { NameRules } from "@/lib/engines/ddl/dialect";
import { describeEnd, type ElementId, referenceKey } from "@/lib/schema/elements";
import type { Reference, Table } from "@/lib/schema/model";
import { nameKey, type QualifiedName } from "@/lib/schema/names";
import { remembered } from "../context";
import type { Part } from "../finding";
import { columnId, pathOf, tableId } from "./fixes";
import { tableIndexes } from "./table-indexes";

export interface Named {
  readonly kind: "table" | "column" | "view" | "sequence" | "type" | keyof NameRules["scopes"];
  readonly name: string;
  /** The table that it belongs to, or itself. */
  readonly owner: QualifiedName;
  /** Such as `index "by_name" of "users"`. */
  readonly label: string;
  readonly element?: ElementId;
  readonly part?: Part;
  readonly renamed?: (name: string) => SchemaEdit[];
}

export function namedTable(table: Table): Named {
  const element = tableId(table);
  const renamed = (name: string): SchemaEdit[] => [
    { kind: "rename", element, to: nameKey({ schema: table.schema, name }) },
  ];
  return {
    kind: "table",
    name: table.name,
    owner: table,
    label: `table "${nameKey(table)}"`,
    element,
    renamed,
  };
}

export function namedColumn(table: Table, name: string): Named {
  const element = columnId(table, name);
  const renamed = (to: string): SchemaEdit[] => [{ kind: "rename", element, to }];
  return { kind: "column", name, owner: table, label: `column ${pathOf(table, name)}`, element, renamed };
}

function renamedPart(table: Table, part: Part, name: string): SchemaEdit[] {
  const key = nameKey(table);
  if (!("at" in part)) return [{ kind: "set-primary-key", table: key, key: { ...table.primaryKey!, name } }];
  const { kind, at } = part;
  if (kind === "index")
    return [{ kind: "replace-index", table: key, at, index: { ...table.indexes[at]!, name } }];
  if (kind === "check")
    return [{ kind: "replace-check", table: key, at, check: { ...table.checks[at]!, name } }];
  return [
    { kind: "delete-unique-key", table: key, at },
    { kind: "add-unique-key", table: key, key: { ...table.uniqueKeys[at]!, name } },
  ];
}

/** Its keys, indexes and checks that have a name. */
export const namedParts = remembered((table: Table): Named[] =>
  [
    ...tableIndexes(table).map(({ part, index, key }) => [key ? "key" : "index", index.name, part] as const),
    ...table.checks.map(({ name }, at) => ["check", name, { kind: "check", at }] as const),
  ].flatMap(([kind, name, part]) =>
    name === undefined
      ? []
      : {
          kind,
          name,
          owner: table,
          label: `${kind} "${name}" of "${nameKey(table)}"`,
          element: tableId(table),
          part,
          renamed: (to: string) => renamedPart(table, part, to),
        },
  ),
);

export function namedReference(reference: Reference): Named[] {
  const { name, from } = reference;
  if (name === undefined) return [];
  const key = referenceKey(reference);
  return [
    {
      kind: "reference",
      name,
      owner: from.table,
      label: `foreign key "${name}" of ${describeEnd(from)}`,
      element: { kind: "reference", key },
      renamed: (to) => [{ kind: "update-reference", reference: key, changes: { name: to } }],
    },
  ];
}
