import { meaningOf } from "@/lib/engines/types/meaning";
import { parseColumnType } from "@/lib/schema/column-type";
import { flag } from "@/lib/schema/fields";
import type { Check, Column } from "@/lib/schema/model";
import { freeName } from "@/lib/schema/names";
import type { XmlNode } from "@/lib/structured/xml";
import { labelFor, nameInDatabase, settingsOf, without, type Attributes } from "../attributes";
import { dimensionsOf, fieldFor, spellingOf, usualLook } from "../field-types";
import { checkOf, defaultIn, initialValueOf } from "../field-values";
import { guidOf, noteOf, ownAttributes, type Reading } from "./element";

export interface Fields {
  readonly columns: readonly Column[];
  readonly checks: readonly Check[];
  /** The columns that a field stands for, by its GUID: several for a group, and for an overlay those under it. */
  readonly byGuid: ReadonlyMap<string, readonly string[]>;
}

const CONTROLS = ["WindowControl", "ReportControl"];

const withDescendants = (field: XmlNode): XmlNode[] => [
  field,
  ...field.children("Field").flatMap(withDescendants),
];
const namesOf = (field: XmlNode) => [
  guidOf(field.attributes.Guid),
  field.attributes.Name?.toLowerCase() ?? "",
];
const overOf = (field: XmlNode) => guidOf(field.attributes.Over).replace(/^\w+:/, "");

/** SQL's timestamp is a STRING(8) with a group of a DATE and a TIME over it. */
const isStampGroup = (field: XmlNode) =>
  field
    .children("Field")
    .map(({ attributes }) => attributes.DataType?.toUpperCase())
    .join() === "DATE,TIME";

function validityOf(field: XmlNode, { labels }: Reading): Attributes {
  const given = field.children("Validity")[0]?.attributes ?? {};
  return Object.fromEntries(
    Object.entries(given)
      .filter(([, value]) => value !== "NOCHECKS")
      .map(([name, value]) => [`Validity${name}`, labels.get(guidOf(value)) ?? value]),
  );
}

function columnOf(name: string, given: Attributes, isSql: boolean, onUnknownType: () => void) {
  const label = given.Name!;
  const element = spellingOf(given, isSql) ?? (onUnknownType(), "text");
  const type = parseColumnType(element + "[]".repeat(Object.keys(dimensionsOf(given)).length));
  const meaning = meaningOf(type, undefined);
  const value = defaultIn(given.InitialValue, meaning);
  const field = fieldFor(meaningOf(parseColumnType(element), undefined), isSql);
  const usual = {
    ...field,
    Name: labelFor(name),
    ExternalName: name === label ? undefined : name,
    InitialValue: initialValueOf(value),
  };
  const look = Object.entries(usualLook(label, given));
  const own = {
    ...without(given, ...look.filter(([key, it]) => given[key] === it).map(([key]) => key)),
    ScreenPicture: given.ScreenPicture || field.ScreenPicture,
    ExternalName: given.ExternalName === label ? undefined : given.ExternalName,
    InitialValue: value ? usual.InitialValue : given.InitialValue,
    Places: given.Places === "0" ? undefined : given.Places,
  };
  const expression = checkOf(name, given, meaning);
  return {
    column: {
      name,
      type,
      notNull: flag(given.ValidityCheck === "NONZERO"),
      default: value,
      settings: settingsOf(own, usual),
    },
    check: expression === undefined ? [] : [{ expression, column: name }],
  };
}

export function fieldsOf(table: XmlNode, isSql: boolean, reading: Reading): Fields {
  const { losses, draft } = reading;
  const columns = new Map<string, Column>();
  const checks: Check[] = [];
  const byName = new Map<string, readonly string[]>();
  const all = table.children("Field").flatMap(withDescendants);
  const known = new Set(all.flatMap(namesOf));
  const stamps = new Map(all.filter((it) => overOf(it) && isStampGroup(it)).map((it) => [overOf(it), it]));
  const overlays: XmlNode[] = [];
  const asStamps = new Set<string>();
  const subjectOf = (field: XmlNode) => `"${table.attributes.Name}.${field.attributes.Name}"`;

  function read(field: XmlNode, outer: Attributes): string[] {
    const label = field.attributes.Name;
    if (!label)
      return (
        draft.report(
          "warning",
          "unexpected-value",
          "A field is left out, since it has no Name.",
          field.place,
        ) ?? []
      );
    if (overOf(field) && known.has(overOf(field))) {
      overlays.push(field);
      return [];
    }
    const names =
      field.children("Field").length > 0 ? readGroup(field, label, outer) : [readColumn(field, label, outer)];
    for (const key of namesOf(field)) if (key) byName.set(key, names);
    return names;
  }

  function readGroup(group: XmlNode, label: string, outer: Attributes): string[] {
    const dimensions = dimensionsOf(group.attributes);
    if (Object.keys(dimensions).length > 0)
      losses.gather(
        "group-array",
        "These arrays of groups are read as an array for each of their fields",
        subjectOf(group),
      );
    if (noteOf(group)) losses.lacks("notes on groups of fields", subjectOf(group));
    const inner = { ...outer, ...dimensions, Group: outer.Group ? `${outer.Group}.${label}` : label };
    return group.children("Field").flatMap((it) => read(it, inner));
  }

  function readColumn(field: XmlNode, label: string, outer: Attributes): string {
    const { attributes } = field;
    const stamp =
      attributes.Size === "8"
        ? namesOf(field)
            .map((it) => stamps.get(it))
            .find(Boolean)
        : undefined;
    const stampNames =
      stamp &&
      withDescendants(stamp)
        .map((it) => it.attributes.Name)
        .join();
    if (stamp) asStamps.add(namesOf(stamp).join());
    if (CONTROLS.some((it) => attributes[it] || field.children(it).length > 0))
      losses.lacks("window and report controls", `"${table.attributes.Name}"`);
    const given = {
      ...outer,
      ...without(ownAttributes(field, subjectOf(field), reading, [...CONTROLS, "Validity"]), ...CONTROLS),
      ...validityOf(field, reading),
      Stamp: stampNames === `${label}_GROUP,${label}_DATE,${label}_TIME` ? "true" : stampNames,
    };
    const wanted = (isSql && nameInDatabase(attributes.ExternalName)) || label;
    const name = columns.has(wanted) ? freeName(label, (it) => columns.has(it)) : wanted;
    const message = `${subjectOf(field)} is read as text, since its data type "${attributes.DataType ?? ""}" is not known.`;
    const { column, check } = columnOf(name, given, isSql, () =>
      draft.report("warning", "unknown-type", message, field.place),
    );
    columns.set(name, { ...column, note: noteOf(field) });
    checks.push(...check);
    return name;
  }

  for (const field of table.children("Field")) read(field, {});
  for (const overlay of overlays) {
    if (!asStamps.has(namesOf(overlay).join()))
      losses.gather(
        "overlay",
        "Left out, since they lie OVER another field and store nothing of their own",
        subjectOf(overlay),
      );
    const under = byName.get(overOf(overlay));
    for (const key of withDescendants(overlay).flatMap(namesOf)) if (key && under) byName.set(key, under);
  }
  return { columns: [...columns.values()], checks, byGuid: byName };
}
