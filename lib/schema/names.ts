/** A name in a schema. `schema` is absent for the default one, which DBML and PostgreSQL call `public`. */
export interface QualifiedName {
  readonly schema?: string;
  readonly name: string;
}

export const DEFAULT_SCHEMA = "public";

export function qualifiedName(schema: string | null | undefined, name: string): QualifiedName {
  return schema && schema !== DEFAULT_SCHEMA ? { schema, name } : { name };
}

export function sameName(a: QualifiedName, b: QualifiedName): boolean {
  return a.name === b.name && a.schema === b.schema;
}

const keyPart = (part: string) => (/[."]|^$/.test(part) ? `"${part.replaceAll('"', '""')}"` : part);

/**
 * One string per name, such as `users` or `auth.users`, for maps and messages.
 * Positions are stored under these keys, so their spelling is part of the stored format.
 */
export function nameKey({ schema, name }: QualifiedName): string {
  return schema === undefined ? keyPart(name) : `${keyPart(schema)}.${keyPart(name)}`;
}

/** The inverse of {@link nameKey}. It also reads a name as a person types it. */
export function nameOfKey(key: string): QualifiedName {
  const match = /^(?:("(?:[^"]|"")*"|[^."]+)\.)?("(?:[^"]|"")*"|[^."]+)$/.exec(key);
  if (!match) return { name: key };
  const unquote = (part: string) => (part.startsWith('"') ? part.slice(1, -1).replaceAll('""', '"') : part);
  return qualifiedName(match[1] && unquote(match[1]), unquote(match[2]!));
}

/** `wanted` if it is free, or else the first of `wanted_2`, `wanted_3`… that is. */
export function freeName(wanted: string, isTaken: (name: string) => boolean): string {
  let name = wanted;
  for (let suffix = 2; isTaken(name); suffix++) name = `${wanted}_${suffix}`;
  return name;
}
