import type { ReferenceAction } from "@/lib/schema/model";

/** Clarion adds a word for the server to each where it leaves the work to the database. */
export const ACTIONS: Partial<Record<ReferenceAction, string>> = {
  restrict: "RESTRICT",
  cascade: "CASCADE",
  "set null": "CLEAR",
};
