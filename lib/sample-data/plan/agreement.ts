/** A trigger that reads a parent's table, and a column that the row shares with it, wants the two to agree. */
import type { Field } from "../values/field";
import { isComputed, type Link, type Plan } from "./plan";

/** Where the row's column is a foreign key and the parent's is not, the parent's takes its values from there too. */
function shareLink(plan: Plan, field: Field, parent: Plan, twin: Field): void {
  const own = plan.links.find(({ fields }) => fields.length === 1 && fields[0] === field);
  const requiresParent = (link: Link) => link.parent === parent && !link.isOptional;
  if (!own?.parent || own.parent === parent || own.parent.links.some(requiresParent)) return;
  if (!twin.isUnique && !parent.links.some(({ fields }) => fields.includes(twin)))
    parent.links.push({ ...own, fields: [twin], isOptional: !twin.isRequired });
}

/** `names` and `read` are the words and the fields in the trigger's body. Gives whether anything is made to agree. */
export function agreeWithParents(plan: Plan, names: ReadonlySet<string>, read: ReadonlySet<Field>): boolean {
  const before = [...plan.links];
  for (const [at, { parent }] of before.entries()) {
    if (!parent || parent === plan || !names.has(parent.table.name.toLowerCase())) continue;
    for (const field of read) {
      const link = plan.links[at]!;
      const twin = parent.binder.field(field.column.name);
      if (
        twin?.meaning.kind !== field.meaning.kind ||
        isComputed(twin) ||
        field.isUnique ||
        link.fields.includes(field)
      )
        continue;
      shareLink(plan, field, parent, twin);
      twin.nullRate = 0;
      parent.referenced.add(twin);
      plan.links[at] = { ...link, fields: [...link.fields, field], targets: [...link.targets, twin] };
    }
  }
  return plan.links.some((link, at) => link !== before[at]);
}
