/** Gives each plan its foreign keys. */
import { describeEnd, referenceKey } from "@/lib/schema/elements";
import { sameColumns } from "@/lib/schema/keys";
import type { EngineId, Reference, Schema } from "@/lib/schema/model";
import { nameKey } from "@/lib/schema/names";
import { call, fieldsOf, type Formula } from "../checks/formula";
import type { Field } from "../values/field";
import { keptReferences } from "./kept-references";
import { isComputed, type Plan } from "./plan";
import { plainKey } from "./uniques";

function addLink(
  plan: Plan,
  reference: Reference,
  parent: Plan | undefined,
  filter: Formula | undefined,
  engine: EngineId,
): void {
  const { name, from, to } = reference;
  const fields = from.columns.flatMap((it) => plan.binder.field(it) ?? []);
  const targets = to.columns.flatMap((it) => parent?.binder.field(it) ?? []);
  const label = `the foreign key ${name === undefined ? "" : `"${name}" `}to ${describeEnd(to)}`;
  const isNullable = ({ isRequired }: Field) => !isRequired;
  const isOptional = reference.matchFull ? fields.every(isNullable) : fields.some(isNullable);
  // A row always agrees with itself, but MySQL looks for it before it is there.
  if (parent === plan && engine !== "mysql" && fields.every((it, at) => it === targets[at])) return;
  if (fields.some(isComputed)) {
    const sources = fieldsOf(...fields.map((it) => plan.binder.value(it)));
    const formula = call("is null", call("unread", ...fields.map((it) => plan.binder.value(it))));
    plan.checks.push({ label: `${label}, which is on a generated column`, formula, fields: sources });
    return;
  }
  const isKnown = parent && targets.length === fields.length && !targets.some(isComputed);
  for (const target of isKnown ? targets : []) {
    parent!.referenced.add(target);
    target.nullRate = 0;
  }
  for (const field of filter ? fieldsOf(filter) : []) parent!.referenced.add(field);
  const isDeferrable = reference.deferrable !== undefined;
  plan.links.push({
    label,
    fields,
    parent: isKnown ? parent : undefined,
    targets,
    filter,
    isOptional,
    isDeferrable,
    mayLoop:
      engine !== "mysql" ||
      (sameColumns(to.columns, plan.table.primaryKey?.columns ?? []) &&
        !sameColumns(to.columns, from.columns)),
    cascades: reference.onDelete === "cascade",
    timing: "ready",
  });
  if (
    reference.cardinality === "one-to-one" &&
    !plan.uniques.some((rule) => plainKey(rule)?.every((it) => fields.includes(it)))
  ) {
    const parts = fields.map((it) => ({ formula: plan.binder.value(it), ignoresCase: false }));
    plan.uniques.push({ label: `${label}, which is one-to-one`, fields, parts, nullsAreEqual: false });
  }
}

/** `partitions` has the condition of each partition. A key that several partitions declare is their root's, once. */
export function addLinks(
  schema: Schema,
  plans: ReadonlyMap<string, Plan>,
  partitions: ReadonlyMap<string, Formula>,
  engine: EngineId,
): void {
  const seen = new Set<string>();
  for (const reference of [...schema.references, ...keptReferences(schema)]) {
    const plan = plans.get(nameKey(reference.from.table));
    if (!plan) continue;
    const key = referenceKey({ ...reference, from: { ...reference.from, table: plan.table } });
    const target = nameKey(reference.to.table);
    if (!seen.has(key)) addLink(plan, reference, plans.get(target), partitions.get(target), engine);
    seen.add(key);
  }
}

/** A key's values have to fit each column that repeats them. `plans` has parents before their children. */
export function narrowKeys(plans: readonly Plan[]): void {
  for (const { links } of plans.toReversed())
    for (const { fields, targets, parent } of links)
      for (const [at, target] of parent ? targets.entries() : []) {
        const { maxLength, min, max, meaning } = fields[at]!;
        if (target.meaning.kind === "text" && /integer|decimal|uuid/.test(meaning.kind))
          target.readAs ??= meaning.kind;
        if (meaning.kind !== target.meaning.kind) continue;
        target.maxLength = Math.min(target.maxLength, Math.max(maxLength, target.minLength));
        if (max >= 100 && max > target.min && min <= 1) target.max = Math.min(target.max, max);
      }
}
