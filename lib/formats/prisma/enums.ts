import type { Enum } from "@/lib/schema/model";
import { nameKey } from "@/lib/schema/names";
import type { Context } from "./context";
import { enumValueName, nameMembers } from "./names";
import { call, quote, type Row } from "./syntax";

export interface PrismaEnum {
  readonly name: string;
  readonly source: Enum;
  /** Each value's name in Prisma. */
  readonly values: ReadonlyMap<string, string>;
}

/** By key. `names` has each enum's name in Prisma. */
export function enumsOf(
  enums: readonly Enum[],
  names: ReadonlyMap<string, string>,
  context: Context,
): Map<string, PrismaEnum> {
  const held = new Map<string, PrismaEnum>();
  for (const source of enums) {
    const key = nameKey(source);
    const values = nameMembers([...new Set(source.values.map(({ name }) => name))], enumValueName);
    if (values.size > 0) held.set(key, { name: names.get(key)!, source, values });
    else context.lose("enum", `the enum "${key}"`, "it has no values");
  }
  return held;
}

export function enumValueRows({ source, values }: PrismaEnum): Row[] {
  const notes = new Map(source.values.map(({ name, note }) => [name, note]));
  return [...values].map(([value, name]) => ({
    cells: [name, name === value ? "" : call("@map", quote(value))],
    note: notes.get(value),
  }));
}
