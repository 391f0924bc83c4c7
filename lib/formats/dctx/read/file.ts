import { meaningOf } from "@/lib/engines/types/meaning";
import { flag } from "@/lib/schema/fields";
import { keyParts } from "@/lib/schema/keys";
import type { Index, IndexPart, Key, Table } from "@/lib/schema/model";
import { qualifiedName, type QualifiedName } from "@/lib/schema/names";
import type { XmlNode } from "@/lib/structured/xml";
import {
  isOn,
  isSqlDriver,
  labelFor,
  nameInDatabase,
  settingsOf,
  USUAL_PRIMARY_KEY,
  USUAL_TABLE,
  without,
} from "../attributes";
import { guidOf, noteOf, ownAttributes, type Reading } from "./element";
import { fieldsOf, type Fields } from "./fields";

export interface ClarionFile {
  readonly table: Table;
  readonly fields: Fields["byGuid"];
  /** The GUIDs of each key's fields, by its own. */
  readonly keys: ReadonlyMap<string, readonly string[]>;
}

/** A path that starts with `!` is a variable. */
function nameOf(node: XmlNode, { draft }: Reading): QualifiedName {
  const { Name = "", Path = "", Driver } = node.attributes;
  if (!isSqlDriver(Driver) || /^!|^$/.test(Path)) return { name: Name };
  const [name, schema] = (Path.match(/"[^"]+"|\[[^\]]+\]|[^.]+/g) ?? []).map(nameInDatabase).reverse();
  const own = qualifiedName(schema === "dbo" ? undefined : schema, name || Name);
  const other = draft.findTable(own);
  return other && other.schema === own.schema ? { name: Name } : own;
}

export function fileOf(node: XmlNode, reading: Reading): ClarionFile {
  const name = nameOf(node, reading);
  const { Name: label, Prefix: prefix = label, Driver } = node.attributes;
  const { columns, checks, byGuid } = fieldsOf(node, isSqlDriver(Driver), reading);
  const keys = new Map<string, string[]>();
  const [uniqueKeys, indexes, keyFlags]: [Key[], Index[], string[]] = [[], [], []];
  let primary: { key: Key; label: string } | undefined;
  let numbered: string | undefined;

  for (const key of node.children("Key")) {
    const { Name: own = "Key", ExternalName, Unique, Primary, AutoNumber } = key.attributes;
    const components = key
      .children("Component")
      .toSorted((a, b) => Number(a.attributes.Order) - Number(b.attributes.Order));
    keys.set(
      guidOf(key.attributes.Guid),
      components.map(({ attributes }) => guidOf(attributes.FieldId)),
    );
    const found = components.map(({ attributes }) =>
      byGuid
        .get(guidOf(attributes.FieldId))
        ?.map((value): IndexPart => ({ kind: "column", value, descending: flag(!isOn(attributes.Ascend)) })),
    );
    if (found.length === 0) {
      reading.losses.lacks("keys without fields, such as dynamic indexes", `"${label}.${own}"`);
      continue;
    }
    if (found.includes(undefined)) {
      const message = `The key "${own}" of "${label}" is left out, since it names a field that the file does not have.`;
      reading.draft.report("warning", "unknown-column", message, key.place);
      continue;
    }
    const parts = [...new Map(found.flatMap((it) => it ?? []).map((it) => [it.value, it])).values()];
    const asKey = { columns: parts.map(({ value }) => value), parts: keyParts(parts), note: noteOf(key) };
    // A key's label is unique only within its file, and the prefix makes it so in a database.
    const keyName = nameInDatabase(ExternalName) || `${prefix}_${own}`;
    if (isOn(Primary) && !primary)
      primary = { key: { ...asKey, name: nameInDatabase(ExternalName) || undefined }, label: own };
    else if (isOn(Unique) || isOn(Primary)) uniqueKeys.push({ ...asKey, name: keyName });
    else indexes.push({ name: keyName, parts, note: asKey.note });

    const sole = parts.length === 1 ? columns.find((it) => it.name === parts[0]!.value) : undefined;
    const isIdentity =
      isOn(AutoNumber) && !numbered && sole && meaningOf(sole.type, undefined).kind === "integer";
    if (isIdentity) numbered = sole.name;
    const rest = without(
      ownAttributes(key, `"${label}.${own}"`, reading, ["Component"]),
      "Name",
      "ExternalName",
      "Order",
      "Unique",
      "Primary",
      isIdentity ? "AutoNumber" : "",
    );
    const flags = Object.entries(rest).flatMap(([attribute, value = ""]) => {
      if (value === "false" || (attribute === "KeyType" && value === "KEY")) return [];
      if (/^\w+$/.test(value)) return value === "true" ? attribute : `${attribute}=${value}`;
      return reading.losses.lacks(`${attribute} for keys`, `"${label}.${own}"`) ?? [];
    });
    if (flags.length > 0) keyFlags.push([own, ...flags].join(" "));
  }

  const given = {
    ...ownAttributes(node, `"${label}"`, reading, ["Field", "Key"]),
    PrimaryKey: primary?.label ?? USUAL_PRIMARY_KEY,
    Keys: keyFlags.sort().join(", "),
  };
  const usual = { ...USUAL_TABLE, Name: labelFor(name.name), PrimaryKey: USUAL_PRIMARY_KEY };
  const table = {
    ...name,
    note: noteOf(node),
    columns: columns.map((it) => (it.name === numbered ? { ...it, identity: {}, default: undefined } : it)),
    primaryKey: primary?.key,
    uniqueKeys,
    indexes,
    checks,
    settings: settingsOf(given, usual),
  };
  return { table, fields: byGuid, keys };
}
