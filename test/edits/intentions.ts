/** Random edits, each with what it should do to the model, worked out without the text. */
import type { EditPlan, SchemaEdit } from "@/lib/dbml/edit/schema-edit";
import { parseColumnType } from "@/lib/schema/column-type";
import { referenceKey } from "@/lib/schema/elements";
import type { Schema } from "@/lib/schema/model";
import { nameKey, nameOfKey } from "@/lib/schema/names";
import { ODD_NAMES } from "./documents";
import { addCreated, assign, deleteColumn, deleteTable, find, named, remove } from "./model-changes";
import { renameColumn, renameTable, setGroup, setPrimary } from "./model-changes";

export interface Intention {
  readonly edit: SchemaEdit;
  /** Changes `model`. What is the planner's to choose, such as a new table's key, is read from `actual`. */
  expect(model, actual: Schema, plan: EditPlan): unknown;
}

const NOTES = ["Plain", "it's '''quoted'''", "two\n  lines\n", "'] }\nTable evil { id int }", "*/ \\ `"];
const TYPES = ["text", "varchar(20)", "double precision", "numeric(8, 2)[]"];
const DEFAULTS = [
  null,
  { kind: "string", value: "it's" },
  { kind: "number", value: "-1.5" },
  { kind: "expression", value: "f('`')" },
];

/** `pick` chooses one item of a list. */
export function intentionsFor(schema: Schema, pick): Intention[] {
  const name = pick(ODD_NAMES);
  const [note, color] = [pick([null, ...NOTES]), pick([null, "#abc", "#0f766e"])];
  const [own, other] = [pick(schema.tables), pick(schema.tables)];
  const [table, column, before] = [
    nameKey(own),
    pick(own.columns).name,
    pick([undefined, ...own.columns])?.name,
  ];
  const [type, fallback, on] = [pick(TYPES), pick(DEFAULTS), pick([true, false])];
  const to = nameKey({ schema: pick([undefined, own.schema, "other"]), name });
  const tableIn = (model) => find(model.tables, table);
  const columnIn = (model) => named(tableIn(model).columns, column);
  const insert = ({ columns }, item) =>
    columns.splice(before === undefined ? columns.length : columns.indexOf(named(columns, before)), 0, item);
  const updateColumn = (changes, expect): Intention => ({
    edit: { kind: "update-column", table, column, changes },
    expect,
  });
  const index = {
    parts: [{ kind: "column", value: column, descending: on || undefined }],
    name,
    unique: on || undefined,
    where: pick([undefined, "1 = 1 /* x */"]),
  };
  const check = { expression: pick(["1 < 2", "'`' <> ''"]), name: pick([undefined, name]) };
  const list: Intention[] = [
    { edit: { kind: "add-table", name: to }, expect: addCreated },
    { edit: { kind: "duplicate-tables", tables: [table] }, expect: addCreated },
    {
      edit: { kind: "update-table", table, changes: { note, color } },
      expect: (model) => assign(tableIn(model), { note, color }),
    },
    {
      edit: { kind: "rename", element: { kind: "table", key: table }, to },
      expect: (model) => renameTable(model, table, to),
    },
    {
      edit: { kind: "rename", element: { kind: "column", table, key: column }, to: name },
      expect: (model) => renameColumn(model, table, column, name),
    },
    {
      edit: { kind: "delete", elements: [{ kind: "column", table, key: column }] },
      expect: (model) => deleteColumn(model, table, column),
    },
    {
      edit: { kind: "add-column", table, name, before, changes: { type, note, default: fallback } },
      expect: (model) =>
        insert(tableIn(model), {
          name,
          type: parseColumnType(type),
          note: note ?? undefined,
          default: fallback ?? undefined,
        }),
    },
    {
      edit: { kind: "move-column", table, column, before },
      expect: (model) =>
        before === column ||
        insert(
          tableIn(model),
          tableIn(model).columns.splice(tableIn(model).columns.indexOf(columnIn(model)), 1)[0],
        ),
    },
    updateColumn({ type, note, default: fallback }, (model) =>
      assign(columnIn(model), { type: parseColumnType(type), note, default: fallback }),
    ),
    updateColumn({ notNull: on, increment: on }, (model) =>
      assign(columnIn(model), { notNull: on, identity: on && (columnIn(model).identity ?? {}) }),
    ),
    updateColumn({ primaryKey: on }, (model, actual) =>
      setPrimary(tableIn(model), column, on, tableIn(actual)),
    ),
    updateColumn({ unique: on }, (model) => {
      const isOwn = ({ columns }) => columns.join() === column;
      if (!on) remove(tableIn(model).uniqueKeys, isOwn);
      else if (!tableIn(model).uniqueKeys.some(isOwn)) tableIn(model).uniqueKeys.push({ columns: [column] });
    }),
    {
      edit: {
        kind: "connect",
        start: { table, column: pick([undefined, column]) },
        end: { table: nameKey(other), column: pick([undefined, ...other.columns])?.name },
      },
      expect: addCreated,
    },
    { edit: { kind: "add-index", table, index }, expect: (model) => tableIn(model).indexes.push(index) },
    {
      edit: { kind: "replace-index", table, at: 0, index: on ? index : undefined },
      expect: (model) => tableIn(model).indexes.splice(0, 1, ...(on ? [index] : [])),
    },
    { edit: { kind: "add-check", table, check }, expect: (model) => tableIn(model).checks.push(check) },
    {
      edit: { kind: "replace-check", table, at: 0, check: on ? check : undefined },
      expect: (model) => tableIn(model).checks.splice(0, 1, ...(on ? [check] : [])),
    },
    {
      edit: { kind: "update-project", changes: { name, note, engine: "postgres" } },
      expect: (model) => assign(model, { name, note, engine: "postgres" }),
    },
    {
      edit: { kind: "add-note", name, text: note ?? "" },
      expect: (model) => model.stickyNotes.push({ name, text: note ?? "" }),
    },
    {
      edit: { kind: "add-enum", name: nameKey({ name }) },
      expect: (model) => model.enums.push({ name, values: [{ name: "value" }] }),
    },
    {
      edit: { kind: "add-group", name, tables: [table] },
      expect: (model) => model.groups.push({ name, tables: [] }) && setGroup(model, table, name),
    },
    {
      edit: { kind: "add-diagram-view", name, tables: [table] },
      expect: (model) =>
        model.diagramViews.push({
          name,
          tables: [nameOfKey(table)],
          groups: [],
          schemas: [],
          stickyNotes: [],
        }),
    },
  ];
  if (schema.tables.length > 1)
    list.push({
      edit: { kind: "delete", elements: [{ kind: "table", key: table }] },
      expect: (model) => deleteTable(model, table),
    });
  const aside = { name, note, color, table, on, pick };
  return list.concat(
    schema.references.length > 0 ? aboutReference(pick(schema.references), aside) : [],
    schema.enums.length > 0 ? aboutEnum(pick(schema.enums), aside) : [],
    schema.groups.length > 0 ? aboutGroup(pick(schema.groups).name, aside) : [],
  );
}

function aboutReference(own, { name, color, on, pick }): Intention[] {
  const reference = referenceKey(own);
  const referenceIn = (model) => model.references.find((item) => referenceKey(item) === reference);
  const fields = { name: pick([null, name]), color, onDelete: pick([null, "set null"]) };
  const cardinality = pick(["many-to-one", "one-to-one", "many-to-many"]);
  return [
    {
      edit: { kind: "update-reference", reference, changes: fields },
      expect: (model) => assign(referenceIn(model), fields),
    },
    {
      edit: { kind: "update-reference", reference, changes: { cardinality, toOptional: on } },
      expect: (model) => assign(Object.assign(referenceIn(model), { cardinality }).to, { optional: on }),
    },
    {
      edit: { kind: "reverse-reference", reference },
      expect: (model) => assign(referenceIn(model), { from: own.to, to: own.from }),
    },
    {
      edit: { kind: "delete", elements: [{ kind: "reference", key: reference }] },
      expect: (model) => remove(model.references, (item) => referenceKey(item) === reference),
    },
  ];
}

function aboutEnum(own, { name, note, pick }): Intention[] {
  const [key, value] = [nameKey(own), pick(own.values).name];
  const valuesIn = (model) => find(model.enums, key).values;
  const isOfType = ({ type }) => nameKey(type) === key;
  const columnsIn = (model) => model.tables.flatMap(({ columns }) => columns.filter(isOfType));
  const fieldsIn = (model) =>
    model.tables.flatMap(({ columns, records = [] }) =>
      records.flatMap((block) =>
        block.rows.flatMap((row) =>
          row.filter((field, at) => field.value === value && isOfType(named(columns, block.columns[at]))),
        ),
      ),
    );
  const defaulting = (model) => columnsIn(model).filter((column) => column.default?.value === value);
  return [
    { edit: { kind: "add-enum-value", enum: key, name }, expect: (model) => valuesIn(model).push({ name }) },
    {
      edit: { kind: "update-enum-value", enum: key, value, name, note },
      expect: (model) => {
        for (const literal of [...fieldsIn(model), ...defaulting(model).map((column) => column.default)])
          literal.value = name;
        assign(named(valuesIn(model), value), { name, note });
      },
    },
    {
      edit: { kind: "delete-enum-value", enum: key, value },
      expect: (model) => {
        for (const field of fieldsIn(model)) assign(field, { kind: "null", value: "null" });
        for (const column of defaulting(model)) delete column.default;
        remove(valuesIn(model), (item) => item.name === value);
      },
    },
    {
      edit: { kind: "rename", element: { kind: "enum", key }, to: "renamed" },
      expect: (model) => {
        for (const column of columnsIn(model))
          column.type = parseColumnType(`renamed${"[]".repeat(column.type.dimensions)}`);
        assign(find(model.enums, key), { name: "renamed", schema: undefined });
      },
    },
    {
      edit: { kind: "delete", elements: [{ kind: "enum", key }] },
      expect: (model, actual) => {
        for (const table of model.tables)
          for (const column of table.columns.filter(isOfType))
            column.type = named(find(actual.tables, nameKey(table)).columns, column.name).type;
        remove(model.enums, (item) => nameKey(item) === key);
      },
    },
  ];
}

function aboutGroup(group: string, { name, note, color, table, on }): Intention[] {
  const element = { kind: "group", key: group } as const;
  const inViews = (model, replacement: string[]) => {
    for (const view of model.diagramViews)
      if (view.groups !== "all")
        view.groups = view.groups.flatMap((listed) => (listed === group ? replacement : [listed]));
  };
  return [
    {
      edit: { kind: "update-group", group, changes: { note, color } },
      expect: (model) => assign(named(model.groups, group), { note, color }),
    },
    {
      edit: { kind: "set-group", tables: [table], group: on ? group : undefined },
      expect: (model) => setGroup(model, table, on ? group : undefined),
    },
    {
      edit: { kind: "rename", element, to: name },
      expect: (model) => (named(model.groups, group).name = name) && inViews(model, [name]),
    },
    {
      edit: { kind: "delete", elements: [element] },
      expect: (model) => remove(model.groups, (item) => item.name === group) && inViews(model, []),
    },
  ];
}
