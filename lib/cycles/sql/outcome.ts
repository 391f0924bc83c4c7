import type { Quoter } from "@/lib/engines/sql/quote";
import type { ReferenceEnd } from "@/lib/schema/model";

/** Whole statements, or a sentence that says why there are none. */
export type FixSql =
  | { readonly sql: string; readonly whyNot?: undefined }
  | { readonly sql?: undefined; readonly whyNot: string };

export const NOT_A_FOREIGN_KEY: FixSql = {
  whyNot: "The engine cannot make a foreign key of this reference. An export of the DDL says why.",
};

/** What follows the list of a SELECT that reads the pairs. A key with a null in it refers to nothing. */
export const fromPairs = ({ table, columns }: ReferenceEnd, quote: Quoter) =>
  `FROM ${quote.qualified(table)} WHERE ${columns.map((it) => `${quote.name(it)} IS NOT NULL`).join(" AND ")}`;
