import { DEFAULT_SCHEMA, qualifiedName, type QualifiedName } from "@/lib/schema/names";
import { nameParts } from "./mentions";
import { quoteLiteral, quoteName } from "./quote";

/** The default of a serial column, as `pg_dump` prints it. */
export function nextValueOf({ schema = DEFAULT_SCHEMA, name }: QualifiedName): string {
  return `nextval(${quoteLiteral(quoteName({ schema, name }))}::regclass)`;
}

/** The sequence, if all that the expression does is to take its next value. */
export function sequenceOfDefault(expression: string): QualifiedName | undefined {
  const match = /^(?:pg_catalog\.)?(?:nextval|"nextval") ?\( ?'((?:[^']|'')+)'(?:::"?regclass"?)? ?\)$/i.exec(
    expression,
  );
  const parts = match ? nameParts(match[1]!.replaceAll("''", "'")) : [];
  return parts.length > 0 ? qualifiedName(parts.at(-2), parts.at(-1)!) : undefined;
}
