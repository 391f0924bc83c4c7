import type { Table } from "@/lib/schema/model";
import { DEFAULT_SCHEMA, freeName, nameKey } from "@/lib/schema/names";

/** What dbt calls a table. */
export interface DbtName {
  readonly name: string;
  readonly source?: string;
  readonly version?: string;
  /** The `ref()` or `source()` that gives it. */
  readonly call: string;
}

const word = (name: string) => name.replace(/[^\p{L}\p{N}_-]+/gu, "_") || "_";

/** By each table's key. Models share one namespace whatever their schema, and each source has its own. */
export function dbtNames(tables: readonly Table[], asSources: boolean): Map<string, DbtName> {
  const taken = new Set<string>();
  const sourceSchemas = new Map<string, string>();
  const names = new Map<string, DbtName>();
  for (const table of tables.toSorted((a, b) => Number(Boolean(a.schema)) - Number(Boolean(b.schema)))) {
    const { schema = DEFAULT_SCHEMA, settings } = table;
    const wantedSource = settings?.dbt_source ?? (asSources ? schema : undefined);
    const source =
      wantedSource && freeName(word(wantedSource), (it) => (sourceSchemas.get(it) ?? schema) !== schema);
    if (source) sourceSchemas.set(source, schema);
    const isVersioned = !source && /^\d+(?:\.\d+)?$/.test(settings?.dbt_version ?? "");
    const version = isVersioned ? settings?.dbt_version : undefined;
    const keyOf = (name: string) => JSON.stringify([source, name.toLowerCase(), version]);
    const plain = word(settings?.dbt_name ?? table.name);
    const wanted = taken.has(keyOf(plain)) && table.schema ? word(`${schema}_${plain}`) : plain;
    const name = freeName(wanted, (it) => taken.has(keyOf(it)));
    taken.add(keyOf(name));
    const call = source
      ? `source('${source}', '${name}')`
      : `ref('${name}'${version ? `, v=${version}` : ""})`;
    names.set(nameKey(table), { name, source: source || undefined, version, call });
  }
  return names;
}
