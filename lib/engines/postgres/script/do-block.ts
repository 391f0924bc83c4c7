/** Follows a DO block as far as its course does not depend on rows. Nothing in it is run. */
import { parsePlPgSQLSync, type DoStmt } from "libpg-query";
import { nodesOf, stringConstant } from "../parser";
import { evaluateCondition, parseExpression } from "./conditions";
import { optionValue } from "./parameters";
import type { Statement } from "./statement";

/** The parts of PL/pgSQL's parse tree that matter here. The library has no types for it. */
interface Expression {
  readonly PLpgSQL_expr: { readonly query: string };
}

interface Step {
  readonly PLpgSQL_stmt_block?: { readonly body?: Step[]; readonly exceptions?: object };
  readonly PLpgSQL_stmt_execsql?: { readonly sqlstmt: Expression };
  readonly PLpgSQL_stmt_dynexecute?: { readonly query: Expression };
  readonly PLpgSQL_stmt_return?: object;
  readonly PLpgSQL_stmt_if?: {
    readonly cond: Expression;
    readonly then_body?: Step[];
    readonly elsif_list?: {
      readonly PLpgSQL_if_elsif: { readonly cond: Expression; readonly stmts?: Step[] };
    }[];
    readonly else_body?: Step[];
  };
}

interface ParsedBlock {
  readonly plpgsql_funcs: readonly { readonly PLpgSQL_function: { readonly action: Step } }[];
}

export const CHANGES_SCHEMA =
  /\b(?:(?:create|alter|drop)\s+(?:or\s+replace\s+|unique\s+|materialized\s+|unlogged\s+)?(?:table|index|type|domain|view|sequence|schema|function|trigger|policy|extension)|comment\s+on)\b/i;

const changesSchema = (steps: unknown) =>
  CHANGES_SCHEMA.test(JSON.stringify(steps ?? "").replaceAll("\\n", " "));

/** `run` applies SQL. Where that is guarded, the block expects that it may have been applied already. */
export function applyDoBlock(
  statement: Statement,
  node: DoStmt,
  run: (sql: string, isGuarded: boolean) => void,
) {
  const body = nodesOf("DefElem", node.args).find(({ defname }) => defname === "as");
  if (!body || !CHANGES_SCHEMA.test(optionValue(body) ?? "")) return;
  const reportLoss = (what: string) =>
    statement.report(
      "loss",
      "do-block",
      `This DO block ${what}, so those changes are left out. Import from the live database or a pg_dump to get them.`,
    );

  /** Returns whether the block has ended. */
  const follow = (steps: readonly Step[] = [], isGuarded: boolean): boolean =>
    steps.some((step) => {
      const { PLpgSQL_stmt_block: block, PLpgSQL_stmt_if: choice, PLpgSQL_stmt_dynexecute: dynamic } = step;
      if (block) return follow(block.body, isGuarded || block.exceptions !== undefined);
      if (choice) {
        const branches = [
          { cond: choice.cond, stmts: choice.then_body },
          ...(choice.elsif_list ?? []).map((branch) => branch.PLpgSQL_if_elsif),
        ];
        for (const { cond, stmts } of branches) {
          const answer = evaluateCondition(statement.catalog, cond.PLpgSQL_expr.query);
          if (answer) return follow(stmts, true);
          if (answer === false || !changesSchema(stmts)) continue;
          const message =
            "This DO block has a condition that only a database can answer. It is taken as true.";
          statement.report("warning", "do-block-condition", message);
          return follow(stmts, true);
        }
        return follow(choice.else_body, true);
      }
      const sql = dynamic
        ? stringConstant(parseExpression(dynamic.query.PLpgSQL_expr.query))
        : step.PLpgSQL_stmt_execsql?.sqlstmt.PLpgSQL_expr.query;
      if (sql !== undefined) run(sql, isGuarded);
      else if (dynamic || changesSchema(step)) reportLoss("builds statements as it runs");
      return step.PLpgSQL_stmt_return !== undefined;
    });

  let parsed: ParsedBlock;
  try {
    parsed = parsePlPgSQLSync(statement.sql) as unknown as ParsedBlock;
  } catch (error) {
    return reportLoss(
      `cannot be read (${error instanceof Error ? error.message.slice(0, 80) : "no cause given"})`,
    );
  }
  follow(
    parsed.plpgsql_funcs.map((it) => it.PLpgSQL_function.action),
    false,
  );
}
