import { InputError } from "@/lib/schema/diagnostics";
import type { Schema } from "@/lib/schema/model";
import type { WriteOptions } from "../format";
import { chosenEngine } from "../orm/dialect";
import type { OrmEngine } from "../orm/fitted";
import { pascalCase, wordsOf } from "../orm/names";
import { isIdentifier, typeName } from "./identifiers";
import { EFCORE_ENGINES } from "./engines";

export interface Settings {
  readonly engine: OrmEngine;
  readonly context: string;
  readonly contextNamespace: string;
  readonly entityNamespace: string;
  readonly defaultSchema: string | undefined;
  readonly nullable: boolean;
  /** The schema comes from LINQ to SQL, so there is code that knows its names and .NET types. */
  readonly keepsNames: boolean;
}

export function settingsOf(schema: Schema, request: WriteOptions): Settings {
  const { options } = request;
  function named(id: string, example: string): string | undefined {
    const value = options[id]?.trim();
    if (!value) return undefined;
    if ((id === "context" ? [value] : value.split(".")).every(isIdentifier) && value !== "DbContext")
      return value;
    throw new InputError(
      "invalid-option",
      `The option "${id}" cannot be "${value}". Use a C# name, such as ${example}.`,
    );
  }
  const project = wordsOf(schema.name ?? "");
  const stem = project.length > 0 && project.join() !== "db" ? pascalCase(project, "app") : "AppDb";
  const { linq_context, linq_context_namespace, linq_entity_namespace } = schema.settings ?? {};
  const ifValid = (name: string | undefined) => (name?.split(".").every(isIdentifier) ? name : undefined);
  const contextNamespace = named("namespace", "Shop.Data") ?? ifValid(linq_context_namespace) ?? "Database";
  const kept = linq_context && linq_context !== "DbContext" ? typeName(linq_context) : undefined;
  return {
    engine: chosenEngine(schema, request, EFCORE_ENGINES),
    context: named("context", "ShopContext") ?? kept ?? `${stem}Context`,
    contextNamespace,
    entityNamespace:
      named("entity-namespace", "Shop.Models") ?? ifValid(linq_entity_namespace) ?? contextNamespace,
    defaultSchema: options.schema?.trim() || undefined,
    nullable: options.nullable !== "disable",
    keepsNames: linq_context !== undefined,
  };
}
