/** Makes what can be made of a table that Postgres refuses, since every table that refers to it would fail too. */
import { tokenize } from "@/lib/engines/postgres/tokens";
import { is, type Token } from "@/lib/engines/sql/tokens";
import type { Database, SqlError } from "./database";

export interface Fault {
  readonly clause: string;
  readonly error: SqlError;
  /** The plainer column that stands in for it. */
  readonly substitute?: string;
}

const CONSTRAINTS = ["constraint", "primary", "unique", "check", "foreign", "exclude"];
const AFTER_TYPE = [...CONSTRAINTS, "default", "generated", "collate", "not"];
const isAny = (token: Token | undefined, words: readonly string[]) => words.some((word) => is(token, word));

function partsOf(statement: string) {
  const tokens = tokenize(statement);
  const open = tokens.findIndex((token) => is(token, "("));
  if (!/^CREATE (?:UNLOGGED )?TABLE /.test(statement) || open < 0) return undefined;
  const clauses: string[] = [];
  let [depth, start] = [0, tokens[open]!.end];
  for (const token of tokens.slice(open + 1)) {
    if (depth === 0 && isAny(token, [",", ")"])) {
      clauses.push(statement.slice(start, token.start).trim());
      start = token.end;
      if (is(token, ")")) break;
    } else if (isAny(token, ["(", "["])) depth++;
    else if (isAny(token, [")", "]"])) depth--;
  }
  return { head: statement.slice(0, tokens[open]!.start), clauses, tail: statement.slice(start) };
}

/** A column with its type and key alone, and then as text. */
function plainerForms(clause: string): string[] {
  const tokens = tokenize(clause);
  if (tokens.length < 2 || isAny(tokens[0], CONSTRAINTS)) return [];
  const typeEnd = tokens.slice(2).find((token) => isAny(token, AFTER_TYPE))?.start;
  const has = (word: string) => tokens.some((token) => is(token, word));
  const key = has("primary") ? " PRIMARY KEY" : has("unique") ? " UNIQUE" : "";
  return [clause.slice(0, typeEnd).trimEnd() + key, `${clause.slice(0, tokens[0]!.end)} text${key}`];
}

/** Gives nothing, and makes nothing, if the fault is not in a column or a constraint. */
export async function salvageTable(database: Database, statement: string): Promise<Fault[] | undefined> {
  const parts = partsOf(statement);
  if (!parts) return undefined;
  const { head, clauses, tail } = parts;
  const kept: (string | undefined)[] = clauses.map(() => undefined);
  const sqlOf = (list: typeof kept, end: string) => `${head}(${list.filter(Boolean).join(", ")})${end}`;
  // A partition key names columns that a trial may lack.
  const trialTail = tail.split(" PARTITION BY ")[0]!;
  const keep = async (at: number, clause: string) => {
    const { error } = await database.execute(`BEGIN; ${sqlOf(kept.with(at, clause), trialTail)}`);
    await database.execute("ROLLBACK");
    if (!error) kept[at] = clause;
    return error;
  };

  // A column may use one that comes after it, so those that fail have a second turn.
  for (const [at, clause] of clauses.entries()) await keep(at, clause);
  const usesOthers = (at: number) => Number(/\b(?:CHECK|GENERATED ALWAYS AS) \(/.test(clauses[at]!));
  const isConstraint = (at: number) => Number(plainerForms(clauses[at]!).length === 0);
  const left = [...clauses.keys()]
    .filter((at) => kept[at] === undefined)
    .sort((a, b) => isConstraint(a) - isConstraint(b) || usesOthers(a) - usesOthers(b));
  const faults: Fault[] = [];
  for (const at of left) {
    const clause = clauses[at]!;
    const error = await keep(at, clause);
    if (!error) continue;
    for (const form of plainerForms(clause)) if (kept[at] === undefined) await keep(at, form);
    faults.push({ clause, error: { ...error, offset: undefined }, substitute: kept[at] });
  }
  return faults.length > 0 && !(await database.execute(sqlOf(kept, tail))).error ? faults : undefined;
}
