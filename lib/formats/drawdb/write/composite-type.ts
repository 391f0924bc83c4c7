import { labelOf } from "@/lib/engines/types/meaning";
import { parseColumnType } from "@/lib/schema/column-type";
import type { SqlObject } from "@/lib/schema/model";
import { nameOfKey } from "@/lib/schema/names";
import { fieldType, type Writing } from "./field";

const DEFINITION = /^CREATE TYPE [^(;]+ AS \(([^;]*)\)(?:;\s*COMMENT ON TYPE [^';]+ IS ('.*'))?$/is;
const MEMBER = /(?:"[^"]*"|\([^()]*\)|[^,"(])+/g;

/** A PostgreSQL composite type as drawDB has it, or nothing for any other SQL. */
export function compositeTypeOf({ kind, engine, name, sql }: SqlObject, writing: Writing) {
  const [, members, comment = ""] = (kind === "type" && engine === "postgres" && DEFINITION.exec(sql)) || [];
  if (members === undefined || /\bCOLLATE\b|--|\/\*/i.test(members)) return undefined;
  const fields = (members.match(MEMBER) ?? []).flatMap((member) => {
    const [, own, type] = /^((?:"[^"]*")+|\S+)\s(.+)$/s.exec(member.trim()) ?? [];
    if (!own || !type) return [];
    return { name: nameOfKey(own).name, ...fieldType(parseColumnType(type.trim()), `"${name}"`, writing) };
  });
  return { name, fields, comment: labelOf(comment) };
}
