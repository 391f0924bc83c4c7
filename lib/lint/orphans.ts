/** The foreign keys that a reader had to leave out of the model, since what they refer to is not there. */
import type { Diagnostic } from "@/lib/schema/diagnostics";
import { present } from "@/lib/schema/fields";
import { findTable } from "@/lib/schema/lookup";
import type { Schema } from "@/lib/schema/model";
import { nameKey, nameOfKey } from "@/lib/schema/names";
import type { Fault } from "./finding";

/** By code, since a code is shared with other faults. A first group holds the tables that the foreign keys are in. */
const WORDINGS = new Map<string, RegExp>([
  ["outside-table", /^".* so the references to it from (.+) are kept as SQL/s],
  ["broken-reference", /^The foreign key "[^"]*" of ("[^"]*") is left out/],
  ["unknown-name", /^The foreign key from ([^(]+) \(/],
  ["unknown-table", /^The reference from ("[^"]*") to|^(?:This association|A relation) is left out/],
  ["unknown-column", /^The reference from ("[^"]*") to/],
  ["prisma-unknown-type", / is not declared\. It is left out/],
  ["unresolved", /^What this foreign key of ("[^"]*") joins| is not among the entities, so its foreign key/],
  ["unresolved-type", /^The source of \S+ is not here, so \S+ is left out/],
  ["unresolved-relation", /^Its model is not here/],
]);

/** One for each table that had such a foreign key. Empty for a diagnostic of anything else. */
export function orphansOf(schema: Schema, diagnostic: Diagnostic): Fault[] {
  const { severity, code, message, ...place } = diagnostic;
  const match = severity === "info" ? undefined : WORDINGS.get(code)?.exec(message);
  if (!match) return [];
  const names = match[1]?.replace(/^"|"$/g, "").split('", "') ?? [];
  const keys = names.map((name) => nameKey(nameOfKey(name))).filter((key) => findTable(schema, key));
  const target = code === "outside-table" ? /^"(.*?)" is not/s.exec(message)?.[1] : undefined;
  const context = target === undefined ? undefined : { referenced_table: target };
  const fault = present({ message, context, place: place.line === undefined ? undefined : place });
  return keys.length > 0 ? keys.map((key) => ({ ...fault, element: { kind: "table", key } })) : [fault];
}
