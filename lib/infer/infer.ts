import type { Schema } from "@/lib/schema/model";
import { suggestByName } from "./by-name";
import { type Findings, suggestByRelations } from "./by-relations";
import type { Relations } from "./relations-file";

export interface InferRequest {
  /** Guess from names and types. */
  readonly byName: boolean;
  readonly relations?: Relations;
}

/** The references that the schema seems to lack. */
export function inferReferences(schema: Schema, { byName, relations }: InferRequest): Findings {
  const guesses = byName ? suggestByName(schema) : [];
  return relations
    ? suggestByRelations(schema, relations, guesses)
    : { suggestions: guesses, diagnostics: [] };
}
