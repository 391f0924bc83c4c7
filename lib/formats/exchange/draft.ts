/** Makes a sound schema of what a file says. People and tools write such files with no engine to check them. */
import { didYouMean } from "@/lib/dbml/suggest";
import { refuseTooManyTables } from "@/lib/engines/script/findings";
import type { Diagnostic, Place } from "@/lib/schema/diagnostics";
import type { Enum, Index, Key, ReferenceEnd, Schema, Table } from "@/lib/schema/model";
import { nameKey, qualifiedName, type QualifiedName } from "@/lib/schema/names";
import type { ReadResult } from "../format";
import { assemble, type FoundReference } from "../orm/assemble";

type Lists = "uniqueKeys" | "indexes" | "checks";
/** Fields may be `undefined` here. */
export type DraftTable = Omit<Table, Lists> & Partial<Pick<Table, Lists>>;

/** Looking for a near name costs a pass over all of them. */
const MOST_SUGGESTIONS = 50;

/**
 * Tables and references may come in any order. What is repeated, or names something that is not there, is left out
 * with a warning at its place. A name in another letter case is taken where only one fits.
 */
export class SchemaDraft {
  readonly #tables = new Map<string, Table>();
  /** By the name in lower case, whatever the schema. */
  readonly #loosely = new Map<string, Table[]>();
  readonly #enums = new Map<string, Enum>();
  readonly #references: { reference: FoundReference; place: Place }[] = [];
  readonly #diagnostics: Diagnostic[] = [];
  #suggestions = 0;

  report(severity: Diagnostic["severity"], code: string, message: string, place: Place = {}): undefined {
    this.#diagnostics.push({ severity, code, message, ...place });
  }

  addTable(given: DraftTable, place: Place): void {
    const key = nameKey(given);
    const warn = (code: string, message: string) => this.report("warning", code, message, place);
    if (this.#tables.has(key))
      return warn("duplicate-table", `The table "${key}" is defined again here. The first one is kept.`);
    refuseTooManyTables(this.#tables.size + 1);

    const names = new Set<string>();
    const columns = given.columns.filter(({ name }) =>
      names.has(name)
        ? warn("duplicate-column", `"${key}" has the column "${name}" twice. The first one is kept.`)
        : names.add(name),
    );
    const own = (what: string, wanted: readonly string[]) => {
      const found = wanted.map((name) => columnNamed({ columns }, name));
      const missing = wanted.find((_, at) => found[at] === undefined);
      if (missing === undefined && wanted.length > 0) return found as string[];
      const fault = missing === undefined ? "no column" : `the column "${missing}", which it does not have`;
      return warn("unknown-column", `${what} of "${key}" is left out, since it names ${fault}.`);
    };
    const keyOf = (what: string, it: Key): Key[] => {
      const found = own(what, it.columns);
      return found ? [{ ...it, columns: it.parts ? found : [...new Set(found)] }] : [];
    };
    const indexOf = (it: Index): Index[] => {
      const named = it.parts.filter(({ kind }) => kind === "column").map(({ value }) => value);
      const found = named.length === 0 && it.parts.length > 0 ? [] : own("An index", named);
      if (!found) return [];
      const parts = it.parts.map((part) =>
        part.kind === "column" ? { ...part, value: found.shift()! } : part,
      );
      return [{ ...it, parts }];
    };
    const table: Table = {
      ...given,
      columns,
      primaryKey: given.primaryKey?.columns.length
        ? keyOf("The primary key", given.primaryKey)[0]
        : undefined,
      uniqueKeys: (given.uniqueKeys ?? []).flatMap((it) => keyOf("A unique key", it)),
      indexes: (given.indexes ?? []).flatMap(indexOf),
      checks: given.checks ?? [],
    };
    this.#tables.set(key, table);
    const loose = table.name.toLowerCase();
    this.#loosely.set(loose, [...(this.#loosely.get(loose) ?? []), table]);
  }

  addEnum(given: Enum, place: Place): void {
    const key = nameKey(given);
    const seen = new Set<string>();
    const values = given.values.filter(({ name }) => !seen.has(name) && seen.add(name));
    const message = `The enum "${key}" is defined again here. The first one is kept.`;
    if (this.#enums.has(key)) this.report("warning", "duplicate-enum", message, place);
    else this.#enums.set(key, { ...given, values });
  }

  hasEnum(name: QualifiedName): boolean {
    return this.#enums.has(nameKey(name));
  }

  /** With no columns in `to`, it refers to that table's primary key. */
  addReference(reference: FoundReference, place: Place): void {
    this.#references.push({ reference, place });
  }

  /** A name with no schema also finds the only table of that name in another. */
  findTable(name: QualifiedName): Table | undefined {
    const fits = (this.#loosely.get(name.name.toLowerCase()) ?? []).filter(
      ({ schema }) => name.schema === undefined || schema?.toLowerCase() === name.schema.toLowerCase(),
    );
    return this.#tables.get(nameKey(name)) ?? (fits.length === 1 ? fits[0] : undefined);
  }

  /** `wanted` completes "No table was found. It needs …". */
  finish(wanted: string, rest: Partial<Omit<Schema, "tables" | "references" | "enums">> = {}): ReadResult {
    const references = this.#references.flatMap(
      ({ reference, place }) => this.#linked(reference, place) ?? [],
    );
    const found = {
      ...rest,
      tables: [...this.#tables.values()],
      enums: [...this.#enums.values()],
      references,
    };
    return assemble(found, this.#diagnostics, wanted);
  }

  #linked(reference: FoundReference, place: Place): FoundReference | undefined {
    const leaveOut = (code: string, fault: string) => {
      const message = `The reference from "${nameKey(reference.from.table)}" to "${nameKey(reference.to.table)}" is left out: ${fault}`;
      return this.report("warning", code, message, place);
    };
    const ends: ReferenceEnd[] = [];
    for (const end of [reference.from, reference.to]) {
      const table = this.findTable(end.table);
      const key = nameKey(table ?? end.table);
      if (!table)
        return leaveOut(
          "unknown-table",
          `there is no table "${key}".${this.#advice(key, this.#tables.keys())}`,
        );
      const wanted = end.columns.length > 0 ? end.columns : (table.primaryKey?.columns ?? []);
      if (wanted.length === 0) return leaveOut("unknown-column", `"${key}" has no primary key.`);
      const columns = wanted.map((name) => columnNamed(table, name));
      const missing = wanted.find((_, at) => columns[at] === undefined);
      if (missing !== undefined) {
        const advice = this.#advice(
          missing,
          table.columns.map(({ name }) => name),
        );
        return leaveOut("unknown-column", `"${key}" has no column "${missing}".${advice}`);
      }
      ends.push({ ...end, table: qualifiedName(table.schema, table.name), columns: columns as string[] });
    }
    const [from, to] = [ends[0]!, ends[1]!];
    if (from.columns.length !== to.columns.length)
      return leaveOut("uneven-reference", "its ends differ in their number of columns.");
    if (JSON.stringify([from.table, from.columns]) === JSON.stringify([to.table, to.columns]))
      return leaveOut("self-reference", "its two ends are the same columns.");
    return { ...reference, from, to };
  }

  #advice(name: string, candidates: Iterable<string>): string {
    return this.#suggestions++ < MOST_SUGGESTIONS ? didYouMean(name, candidates) : "";
  }
}

function columnNamed({ columns }: Pick<Table, "columns">, wanted: string): string | undefined {
  if (columns.some(({ name }) => name === wanted)) return wanted;
  const fits = columns.filter(({ name }) => name.toLowerCase() === wanted.toLowerCase());
  return fits.length === 1 ? fits[0]!.name : undefined;
}
