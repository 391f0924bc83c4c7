import { isNumeric, isTextual, meaningOf } from "@/lib/engines/types/meaning";
import { parseColumnType } from "@/lib/schema/column-type";
import { counted } from "@/lib/schema/diagnostics";
import { sameColumns } from "@/lib/schema/keys";
import type { Check, Column } from "@/lib/schema/model";
import { freeName, nameKey, qualifiedName } from "@/lib/schema/names";
import type { ReadResult, SourceFile } from "../format";
import { inList, isBareLiteral } from "./accepted-values";
import { hasJinja } from "./jinja";
import { Project } from "./project";
import { inferPrimaryKey, linksOf, spreadTypes } from "./read-links";
import { Resources } from "./read-resources";
import type { Resource, ResourceColumn } from "./resource";
import { isKnownType, portableType, UNTYPED } from "./types";

const settingsOf = (settings: Map<string, string>) =>
  settings.size > 0 ? Object.fromEntries(settings) : undefined;

export function readDbt(files: readonly SourceFile[]): ReadResult {
  const project = new Project(files);
  const { draft } = project;
  const resources = new Resources(project);
  resources.all.forEach(inferPrimaryKey);
  const links = linksOf(project, resources);
  const joined = spreadTypes(links);
  const tableNames = new Set(resources.all.map(({ table }) => nameKey(table)));
  const enumValues = new Map<string, string>();
  let untyped = 0;

  /** Accepted values make an enum where the column has no type, or one that only they explain. */
  function enumOf({ table, place }: Resource, column: ResourceColumn): string | undefined {
    const { type, accepted } = column;
    if (!accepted?.quote) return undefined;
    const isOwn = type !== undefined && /^\w+(?:\.\w+)?$/.test(type) && !isKnownType(portableType(type));
    if (type ? !isOwn : joined.has(column) || accepted.values.every(isBareLiteral)) return undefined;
    const wanted = parseColumnType(type ?? `${table.name}_${column.name}`.replace(/\W+/g, "_"));
    const values = JSON.stringify(accepted.values);
    const keyOf = (name: string) => nameKey(qualifiedName(wanted.schema, name));
    const name = freeName(
      wanted.name,
      (it) => tableNames.has(keyOf(it)) || (enumValues.get(keyOf(it)) ?? values) !== values,
    );
    if (!enumValues.has(keyOf(name)))
      draft.addEnum(
        { ...qualifiedName(wanted.schema, name), values: accepted.values.map((it) => ({ name: it })) },
        place,
      );
    enumValues.set(keyOf(name), values);
    return keyOf(name);
  }

  function columnOf(resource: Resource, column: ResourceColumn, checks: Check[]): Column {
    const { name, type: given, accepted, notNull, note, settings } = column;
    const own = enumOf(resource, column);
    const portable = given && portableType(given);
    const known = own ?? (portable && !hasJinja(portable) ? portable : undefined);
    if (given && !own && known !== given) settings.set("dbt_type", given);
    if (!known && !given) {
      untyped++;
      resource.described.settings.set("dbt_untyped", UNTYPED);
    }
    const type = parseColumnType(known ?? UNTYPED);
    if (accepted && !own) {
      const meaning = meaningOf(type, undefined);
      const isBare = accepted.values.every(isBareLiteral);
      const quote = isBare ? !isNumeric(meaning) && meaning.kind !== "boolean" : accepted.quote;
      if (quote || isBare || !isTextual(meaning) || accepted.values.every((it) => it.startsWith("'")))
        checks.push({ expression: inList(name, { ...accepted, quote }), column: name });
      else project.leaveOut(`the accepted values of ${resource.table.name}.${name}`);
    }
    return { name, type, notNull, note, settings: settingsOf(settings) };
  }

  for (const resource of resources.all) {
    const { table, primaryKey, described, checks, place } = resource;
    const columns = [...resource.columns.values()].map((it) => columnOf(resource, it, checks));
    const keys = [...resource.uniqueKeys, ...resource.testedKeys];
    const uniqueKeys = keys.filter(
      (key) =>
        !sameColumns(key.columns, primaryKey?.columns ?? []) &&
        keys.find((it) => sameColumns(it.columns, key.columns)) === key,
    );
    const settings = settingsOf(described.settings);
    draft.addTable(
      { ...table, note: described.note, columns, primaryKey, uniqueKeys, checks, settings },
      place,
    );
  }
  for (const { from, to, cardinality, join } of links)
    draft.addReference(
      {
        name: join.name,
        from: { table: from.resource.table, columns: from.columns },
        to: { table: to.resource.table, columns: to.columns },
        cardinality,
        note: join.note,
        settings: join.conditions,
      },
      join.place,
    );
  if (untyped > 0)
    draft.report(
      "info",
      "untyped-columns",
      `The type ${UNTYPED} stands in for that of ${counted(untyped, "column")} with no data_type.`,
    );
  const { schema, diagnostics } = draft.finish("models, sources, seeds or snapshots", {
    name: project.name,
    namespaces: [...resources.schemaNotes].map(([name, note]) => ({ name, note })),
  });
  return { schema, diagnostics: [...diagnostics, ...project.losses.diagnostics] };
}
