/** Makes a plan for each table that holds rows of its own. A partition's rules go to its root. */
import type { TypedSchema, TypedTable } from "@/lib/engines/ddl/dialect";
import { Meanings } from "@/lib/engines/ddl/meanings";
import { numberingOf } from "@/lib/engines/ddl/numbering";
import { inDependencyOrder, indexBy } from "@/lib/engines/ddl/order";
import { sequenceOfDefault } from "@/lib/engines/postgres/sequence-default";
import { moduleOf } from "@/lib/engines/sqlite/table-options";
import { isNumeric } from "@/lib/engines/types/meaning";
import type { Check, EngineId } from "@/lib/schema/model";
import { nameKey } from "@/lib/schema/names";
import { Binder } from "../checks/bind";
import { narrow } from "../checks/bounds";
import { call, constant, fieldsOf, partsOf, type Formula } from "../checks/formula";
import { fieldOf, type Field } from "../values/field";
import { LAST_PRESENT, PRESENT } from "../values/times";
import { addLinks } from "./links";
import { Partitions } from "./partitions";
import { labelOf, type Plan } from "./plan";
import { plainKey, uniqueRules } from "./uniques";

function addCondition(plan: Plan, label: string, condition: Formula): void {
  for (const formula of partsOf("and", condition)) {
    narrow(formula);
    plan.checks.push({ label, formula, fields: fieldsOf(formula) });
  }
}

function addCheck(plan: Plan, { name, expression, notEnforced }: Check, subject?: Field): void {
  const { binder } = plan;
  binder.readsClock = false;
  for (const now of notEnforced ? [] : [PRESENT, LAST_PRESENT]) {
    binder.now = now;
    addCondition(plan, labelOf("check", name, expression), binder.formula(expression, subject));
    if (!binder.readsClock) break;
  }
}

/** What the engine computes has to fit its column too. */
function addGenerated({ binder, checks }: Plan, field: Field): void {
  const { column, isRequired, maxLength, min, max, meaning } = field;
  const value = binder.value(field);
  const fields = fieldsOf(value);
  const keys = [...column.generated!.expression.matchAll(/(?:->>? ?'|'\$\.)(\w+)'/g)].map(([, key]) => key!);
  for (const source of isRequired ? fields : []) {
    source.nullRate = 0;
    if (source.readAs === "json" && keys.length > 0) source.jsonKeys = [...(source.jsonKeys ?? []), ...keys];
  }
  const limits = [
    isRequired && call("not", call("is null", value)),
    meaning.kind === "text" && maxLength < Infinity && call("<=", call("length", value), constant(maxLength)),
    isNumeric(meaning) && call("and", call("<=", value, constant(max)), call(">=", value, constant(min))),
  ];
  for (const formula of limits)
    if (formula)
      checks.push({
        label: `the type of the generated column "${column.name}"`,
        formula,
        fields,
        isLenient: true,
      });
}

export class Planner {
  /** By the key of each table, so a partition leads to its root's. */
  readonly plans = new Map<string, Plan>();
  readonly #partitionConditions = new Map<string, Formula>();
  readonly #meanings: Meanings;
  readonly #tables: Map<string, TypedTable>;
  readonly #sequenceOptions: Map<string, string | undefined>;
  readonly #childrenOf: (key: string) => readonly TypedTable[];

  constructor(
    schema: TypedSchema,
    private readonly engine: EngineId,
    private readonly rows: number,
  ) {
    this.#meanings = new Meanings(schema);
    this.#tables = new Map(schema.tables.map((table) => [nameKey(table), table]));
    this.#sequenceOptions = new Map(schema.sequences.map((it) => [nameKey(it), it.options]));
    this.#childrenOf = indexBy(schema.tables, ({ partitionOf }) => [
      partitionOf && nameKey(partitionOf.parent),
    ]);
    for (const table of schema.tables) if (!table.partitionOf) this.#addTable(table);
    if (engine === "mssql") for (const table of schema.tables) this.#spareHistoryOf(table);
    addLinks(schema, this.plans, this.#partitionConditions, engine);
  }

  #addTable(table: TypedTable): void {
    const { engine } = this;
    const domains = table.columns.map(({ type }) => this.#meanings.domainsOf(type));
    const fields = table.columns.map((it, at) =>
      fieldOf(it, at, domains[at]!.at(-1)?.type ?? it.type, engine),
    );
    const plan: Plan = {
      ...{ table, fields, binder: new Binder(fields, engine), wanted: this.rows },
      ...{
        checks: [],
        uniques: [],
        links: [],
        echoes: [],
        deleteGuards: [],
        referenced: new Set(),
        unsteady: new Set(),
      },
    };
    for (const field of fields) {
      for (const domain of domains[field.at]!) {
        field.isRequired ||= domain.notNull === true;
        for (const check of domain.checks) addCheck(plan, check, field);
      }
      if (field.column.generated) addGenerated(plan, field);
    }
    const parentsOf = ({ inherits = [] }: TypedTable) =>
      inherits.flatMap((it) => this.#tables.get(nameKey(it)) ?? []);
    for (const holder of inDependencyOrder([table], parentsOf))
      for (const check of holder.checks) if (holder === table || !check.noInherit) addCheck(plan, check);
    for (const member of inDependencyOrder([table], (it) => this.#childrenOf(nameKey(it))).reverse()) {
      this.plans.set(nameKey(member), plan);
      const known = new Set(
        plan.uniques.map((rule) =>
          plainKey(rule)
            ?.map(({ at }) => at)
            .join(),
        ),
      );
      const isNew = (key: readonly Field[] | undefined) =>
        member === table || !key || !known.has(key.map(({ at }) => at).join());
      plan.uniques.push(...uniqueRules(member, plan, engine).filter((rule) => isNew(plainKey(rule))));
      for (const { name, notNull } of member.columns)
        if (notNull) Object.assign(plan.binder.field(name) ?? {}, { isRequired: true });
    }
    // Binding an expression notes the types as which it reads text.
    for (const { kind, value } of table.indexes.flatMap(({ parts }) => parts))
      if (kind === "expression") plan.binder.formula(value);
    if (table.partitionBy !== undefined) this.#addPartitions(plan);
    for (const field of fields) this.#number(field, plan);
    const module = engine === "sqlite" ? moduleOf(table) : undefined;
    if (module && (!module.startsWith("fts") || /\bcontent ?=/i.test(table.options!)))
      plan.obstacle = `its module ${module} decides what it holds`;
  }

  #spareHistoryOf({ name, options = "" }: TypedTable): void {
    const path = /\bhistory_table ?= ?([^,)]+)/i
      .exec(options)?.[1]!
      .replace(/[[\]"]/g, "")
      .trim();
    const plan = path && (this.plans.get(path) ?? this.plans.get(path.replace(/^dbo\./i, "")));
    if (plan) plan.obstacle = `the engine keeps the history of "${name}" in it`;
  }

  #addPartitions(plan: Plan): void {
    const partitions = new Partitions(plan.binder, this.engine, this.#childrenOf);
    const ways = partitions.leavesOf(plan.table);
    for (const [key, condition] of partitions.conditions)
      if (key !== nameKey(plan.table)) this.#partitionConditions.set(key, condition);
    const formula = call("or", ...ways);
    for (const field of fieldsOf(formula)) field.nullRate = 0;
    if (ways.length === 0) plan.obstacle = "its partitions do not cover any rows that are known to be theirs";
    else if (ways.length === 1) addCondition(plan, "the bounds of its partitions", ways[0]!);
    else
      plan.checks.push({ label: "the bounds of its partitions", formula, ways, fields: fieldsOf(formula) });
  }

  #number(field: Field, { uniques, table }: Plan): void {
    const { identity, default: given, name } = field.column;
    if (uniques.some(({ fields, where }) => fields.length === 1 && fields[0] === field && !where))
      field.isUnique = true;
    const sequence = given && sequenceOfDefault(given.value);
    const isKey = field.isUnique ?? (table.primaryKey?.columns.includes(name) && /\bid$/.test(field.words));
    const isWhole = field.scale?.step === 1 && /integer|decimal/.test(field.meaning.kind);
    if (!isWhole || !(identity ?? sequence ?? (isKey || /^id$/i.test(name)))) return;
    const options = sequence ? this.#sequenceOptions.get(nameKey(sequence)) : identity?.options;
    const { step = "1", start = step.startsWith("-") ? "-1" : "1" } = numberingOf(options);
    field.numbering = { start: Math.max(Math.min(Number(start), 1e14), field.min), step: Number(step) };
    field.nullRate = 0;
  }
}
