import type { Cycles } from "../find-cycles";
import type { CycleFix } from "../fixes";
import type { FixSql } from "./outcome";

/**
 * The SQL of each fix, for a database that is as the schema says. With `inTurn` each is written to run after those
 * before it, and otherwise to run alone.
 */
export async function sqlOfFixes(
  fixes: readonly CycleFix[],
  found: Cycles,
  { inTurn = false } = {},
): Promise<FixSql[]> {
  if (fixes.length === 0) return [];
  if (found.engine !== "postgres") return (await import("./fitted")).fittedSql(fixes, found, inTurn);
  const { postgresSql } = await import("./postgres");
  return fixes.map((fix) => postgresSql(fix, found.schema));
}
