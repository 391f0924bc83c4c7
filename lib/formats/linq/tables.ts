/** A table, with the columns of all the classes that are stored in it. */
import { tokensOf } from "@/lib/engines/mssql/options";
import { is, isSelfContained } from "@/lib/engines/sql/tokens";
import { joined } from "@/lib/engines/sql/words";
import { meaningOf } from "@/lib/engines/types/meaning";
import type { Column } from "@/lib/schema/model";
import type { XmlNode } from "@/lib/structured/xml";
import type { DraftTable } from "../exchange/draft";
import { readDefault, unwrapped } from "../go/sql";
import { classOf, setOf, subclassSettings } from "./code-names";
import { codeName, isSet, settingsOf, unbracketed, unlessUsual, type LinqDocument } from "./document";
import { definitionOf } from "./types";

export interface MappedClass {
  readonly name: string;
  readonly node: XmlNode;
  readonly base?: MappedClass;
}

export interface MappedTable {
  readonly table: DraftTable;
  /** The root comes first. */
  readonly classes: readonly MappedClass[];
  readonly columnsByMember: ReadonlyMap<string, string>;
  readonly node: XmlNode;
}

function hierarchyOf(node: XmlNode, otherwise: string, base?: MappedClass): MappedClass[] {
  const own = { name: codeName(node.attributes.Name) ?? otherwise, node, base };
  return [own, ...node.children("Type").flatMap((it) => hierarchyOf(it, `${own.name}Subclass`, own))];
}

/** The file has no function's body, so DDL that calls one would not run. */
function standsAlone(expression: string): boolean {
  const tokens = tokensOf(`${expression} ;`);
  return isSelfContained(tokens) && !tokens.some((it, at) => is(it, "(") && is(tokens[at - 2], "."));
}

function identityOptions(dbType: string): string | undefined {
  const [, start = "1", step = "1"] = /identity ?\( ?(-?\d+) ?, ?(-?\d+)/i.exec(dbType) ?? [];
  return joined(start !== "1" && `START WITH ${start}`, step !== "1" && `INCREMENT BY ${step}`) || undefined;
}

/** How the database fills the column. What no SQL in the file explains is only marked. */
function filling(node: XmlNode, column: Omit<Column, "name">, document: LinqDocument): Partial<Column> {
  const { Expression = "", DbType = "", AutoSync } = node.attributes;
  const expression = unwrapped(Expression);
  const { kind } = meaningOf(column.type, document.engine);
  const isGenerated = isSet(node, "IsDbGenerated");
  const isNumbered =
    /^(?:nextval ?\(|next value for )|\.nextval$/i.test(expression) ||
    (isGenerated && !expression && !column.default && kind === "integer" && isSet(node, "IsPrimaryKey"));
  if (column.identity || isNumbered) return { identity: { options: identityOptions(DbType) }, notNull: true };
  if (expression && !standsAlone(expression)) {
    const message = "This expression needs SQL that the file does not have, so the DDL makes a plain column.";
    document.warn("unresolved-expression", message, node.place);
    return { settings: { linq_generated: "always", linq_expression: expression } };
  }
  // DbLinq writes a column's default there.
  if (expression && document.engine !== "mssql") return { default: readDefault(expression, "postgres") };
  if (expression) return { generated: { expression, virtual: true } };
  if (kind === "rowversion" || column.default) return {};
  if (isSet(node, "IsVersion")) return { settings: { linq_generated: "version" } };
  return isGenerated ? { settings: { linq_generated: AutoSync === "Always" ? "always" : "insert" } } : {};
}

export function tableOf(node: XmlNode, document: LinqDocument): MappedTable | undefined {
  const [given] = node.children("Type");
  const root = given && document.definitionOf(given);
  const spelled = [node.attributes.Name, node.attributes.Member, root?.attributes.Name].find((it) =>
    it?.trim(),
  );
  if (!root || !spelled)
    return document.warn(
      "unexpected-value",
      "This <Table> is left out: it needs a Name and a <Type>.",
      node.place,
    );
  const name = document.nameOf(spelled);
  const classes = hierarchyOf(root, classOf(name));
  const columns = new Map<string, Column>();
  const columnsByMember = new Map<string, string>();
  const [key, unique] = [new Set<string>(), new Set<string>()];

  for (const owner of classes)
    for (const it of owner.node.children("Column")) {
      const member = codeName(it.attributes.Member);
      const own = unbracketed(it.attributes.Name ?? "") || member;
      if (!own) {
        document.warn("unexpected-value", "This <Column> is left out: it has no Name.", it.place);
        continue;
      }
      columnsByMember.set(member ?? own, own);
      const known = columns.get(own);
      if (known) {
        if (!owner.base)
          document.warn("duplicate-column", `"${own}" is mapped twice. The first is kept.`, it.place);
        // What two subclasses share belongs to the root.
        columns.set(own, { ...known, settings: settingsOf({ ...known.settings, linq_class: undefined }) });
        continue;
      }
      const { column, isUnique, ownType } = definitionOf(it, document);
      const filled = filling(it, column, document);
      // The rows of other classes have no value for a subclass's column.
      const isOptional = owner.base && !/not\s+null/i.test(it.attributes.DbType ?? "");
      columns.set(own, {
        name: own,
        ...column,
        notNull: isOptional ? undefined : column.notNull,
        ...filled,
        settings: settingsOf({
          linq_member: unlessUsual(member, own),
          linq_class: owner.base && owner.name,
          linq_discriminator: isSet(it, "IsDiscriminator") ? "true" : undefined,
          linq_type: ownType,
          ...filled.settings,
        }),
      });
      if (isSet(it, "IsPrimaryKey")) key.add(own);
      if (isUnique) unique.add(own);
    }

  const ownClass = settingsOf({ linq_class: unlessUsual(classes[0]!.name, classOf(name)) });
  const subclasses = classes.flatMap(({ name, base, node }) =>
    base ? { name, base: base.name, code: node.attributes.InheritanceCode } : [],
  );
  const table = {
    ...name,
    columns: [...columns.values()],
    primaryKey: { columns: [...key] },
    uniqueKeys: [...unique].map((it) => ({ columns: [it] })),
    settings: settingsOf({
      ...ownClass,
      linq_member: unlessUsual(codeName(node.attributes.Member), setOf({ ...name, settings: ownClass })),
      linq_code: root.attributes.InheritanceCode,
      ...subclassSettings(subclasses),
    }),
  };
  return { table, classes, columnsByMember, node };
}
