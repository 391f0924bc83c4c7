/**
 * The names that code written against a LINQ to SQL file knows. Each is a custom setting only where it differs from
 * the usual one, so the reader and the EF Core writer both go by these rules.
 */
import type { CustomSettings, Table } from "@/lib/schema/model";
import { pascalCase, plural, singular, wordsOf } from "../orm/names";

type Named = Pick<Table, "name" | "settings">;

export const classOf = ({ name, settings }: Named) =>
  settings?.linq_class ?? pascalCase(singular(wordsOf(name)));

/** The context's property for the table. */
export const setOf = (table: Named) =>
  table.settings?.linq_member ?? pascalCase(plural(wordsOf(classOf(table))));

/** On the side that holds the foreign key, and on the other. */
export function navigationsOf(child: Named, parent: Named, isSingle: boolean, settings?: CustomSettings) {
  return [
    settings?.linq_member ?? classOf(parent),
    settings?.linq_inverse ?? (isSingle ? classOf(child) : setOf(child)),
  ] as const;
}

export interface Subclass {
  readonly name: string;
  readonly base: string;
  /** The discriminator's value. An abstract class has none. */
  readonly code?: string;
}

export const subclassSettings = (subclasses: readonly Subclass[]): CustomSettings =>
  Object.fromEntries(
    subclasses.map(({ name, base, code }, at) => [
      `linq_subclass_${at + 1}`,
      `${name} : ${base}${code === undefined ? "" : ` = ${code}`}`,
    ]),
  );

export const subclassesOf = ({ settings = {} }: Named): Subclass[] =>
  Object.entries(settings).flatMap(([key, value]) => {
    const [, name, base, code] = /^([^\s:]+) ?: ?([^\s=]+)(?: ?= ?(.*))?$/s.exec(value) ?? [];
    return key.startsWith("linq_subclass_") && name && base ? { name, base, code } : [];
  });
