import { subjectOf } from "@/lib/engines/ddl/dialect";
import { counted, type Diagnostic } from "@/lib/schema/diagnostics";
import type { EngineId, Schema } from "@/lib/schema/model";
import { nameKey } from "@/lib/schema/names";
import { evaluate } from "./checks/evaluate";
import { fittedSchema } from "./fit";
import { narrowKeys } from "./plan/links";
import { loadingOrder, withAncestors } from "./plan/order";
import type { CheckRule, Link, Plan, Rule } from "./plan/plan";
import { applySettings, chosenPlans, requireCount } from "./plan/settings";
import { Planner } from "./plan/tables";
import { applyTriggers } from "./plan/triggers";
import type { SampleRequest } from "./request";
import type { SampleData } from "./result";
import { rowKeyOf, sampleTableOf } from "./solve/sample-table";
import type { Store } from "./solve/store";
import { TableRows } from "./solve/table-rows";
import { Cell, loadFaker } from "./values/cell";
import { hashOf } from "./values/random";

const MOST_ROUNDS = 8;

/** A table of a knot that comes up short takes the others down with it, so all are made again with fewer rows. */
function fillTogether(group: readonly TableRows[]): void {
  let limits = group.map(({ plan }) => plan.wanted);
  for (let round = 0; ; round++) {
    group.forEach((rows, at) => rows.fill(round < MOST_ROUNDS ? limits[at]! : 0));
    limits = group.map((rows) => rows.close("forward"));
    if (group.every(({ store }, at) => store.count === limits[at])) return;
  }
}

function reasonFor(rule: Rule | Link | CheckRule | string, storeOf: (plan: Plan) => Store): string {
  if (typeof rule === "string") return rule;
  if ("parts" in rule) return `${rule.label} has no more values`;
  if ("formula" in rule) {
    const anyRow = Array.from({ length: Math.max(-1, ...rule.fields.map(({ at }) => at)) + 1 }, () => 1);
    const isOpaque = evaluate(rule.formula, anyRow) === undefined;
    return `${rule.label} ${isOpaque ? "cannot be worked out. Give its columns generators whose values pass it" : "could not be met"}`;
  }
  const parent = "parent" in rule ? rule.parent : undefined;
  if (!parent) return `${rule.label} leads to values that are not made here`;
  return `${rule.label} ${storeOf(parent).count === 0 ? "has no rows to refer to" : "finds no row that agrees with the other constraints"}`;
}

function findingsOn(rows: TableRows, engine: EngineId, storeOf: (plan: Plan) => Store): Diagnostic[] {
  const { table, wanted, filledBy } = rows.plan;
  const { count } = rows.store;
  const subject = subjectOf(table);
  const findings: Diagnostic[] = [];
  if (count < wanted) {
    const outcome =
      count === 0 ? "is left out" : `gets ${counted(count, "row")} of ${wanted.toLocaleString("en")}`;
    const reason = reasonFor(rows.shortfall ?? "a table of its cycle has too few rows", storeOf);
    findings.push({
      severity: "loss",
      code: count === 0 ? "sample-no-rows" : "sample-fewer-rows",
      message: `${subject} ${outcome}: ${reason}.`,
    });
  }
  if (count > 0 && filledBy)
    findings.push({
      severity: "info",
      code: "sample-trigger",
      message: `${subject} has no INSERT, since the trigger "${filledBy.trigger}" fills it.`,
    });
  if (count > 0 && engine === "mysql" && rows.loop) {
    const message = `A row of ${subject} has to refer to itself by ${rows.loop.label}. MySQL deletes such a row only with ON DELETE CASCADE, so the DELETEs leave it, and the rows that it refers to.`;
    findings.push({ severity: "warning", code: "sample-self-reference", message });
  }
  return findings;
}

/** Throws an `InputError` if the request names what the schema lacks, or gives a column what it cannot hold. */
export async function generateSampleData(source: Schema, request: SampleRequest): Promise<SampleData> {
  const { engine, seed = 1 } = request;
  const [schema, { faker, random }] = await Promise.all([fittedSchema(source, engine), loadFaker()]);
  const { plans } = new Planner(schema, engine, requireCount(request.rows));
  applySettings(request, plans, new Cell(faker, random, 0));
  const triggers = applyTriggers(schema, plans);
  const groups = loadingOrder(chosenPlans(request, plans), engine);
  narrowKeys(groups.flat());

  const made = new Map<Plan, TableRows>();
  const storeOf = (plan: Plan) => made.get(plan)!.store;
  for (const plan of groups.flat()) {
    const cell = new Cell(
      faker,
      random,
      hashOf(0, `${seed} ${nameKey(plan.table.sourceName ?? plan.table)}`),
    );
    made.set(plan, new TableRows(plan, engine, cell, storeOf));
  }
  for (const group of groups) fillTogether(group.map((plan) => made.get(plan)!));
  const all = [...made.values()];
  for (const rows of all) if (rows.fieldsOf("late").length > 0 && rowKeyOf(rows)) rows.close("late");

  const filled = all.filter(({ store }) => store.count > 0);
  const loaded = new Set(filled.map(({ plan }) => plan));
  const looped = filled.flatMap(({ loop, plan }) => (loop && engine === "mysql" ? plan : []));
  const pinned = new Set(withAncestors(looped));
  return {
    engine,
    schema,
    tables: filled.map((rows) => ({ ...sampleTableOf(rows, engine), isPinned: pinned.has(rows.plan) })),
    diagnostics: [
      ...all.flatMap((rows) => findingsOn(rows, engine, storeOf)),
      ...triggers.flatMap(({ source: plan, message }): Diagnostic[] =>
        loaded.has(plan) ? [{ severity: "warning", code: "sample-trigger", message }] : [],
      ),
    ],
  };
}
