/** Puts tables in loading order, and decides how each cycle is closed. */
import { inDependencyOrder } from "@/lib/engines/ddl/order";
import { listed } from "@/lib/engines/sql/words";
import { ENGINE_LABELS } from "@/lib/schema/engines";
import type { EngineId } from "@/lib/schema/model";
import { nameKey } from "@/lib/schema/names";
import { strongComponents } from "@/lib/schema/strong-components";
import type { Link, Plan } from "./plan";

/** The groups whose members all reach one another by such links, each after those that it refers to. */
function componentsOf(plans: readonly Plan[], counts: (link: Link) => boolean): Plan[][] {
  const members = new Set(plans);
  const parentsOf = ({ links }: Plan) =>
    links.flatMap((it) => (it.parent && members.has(it.parent) && counts(it) ? it.parent : []));
  return strongComponents(plans, parentsOf);
}

export const withAncestors = (plans: readonly Plan[]) =>
  inDependencyOrder(plans, ({ links }) => links.flatMap(({ parent }) => parent ?? []));

/** The knot in an order that the engine can load, if there is one. */
function untied(knot: readonly Plan[], engine: EngineId): readonly Plan[] | undefined {
  if (engine !== "oracle") return engine === "mysql" || engine === "mssql" ? undefined : knot;
  const parts = componentsOf(knot, (link) => !link.isOptional && !link.isDeferrable);
  return parts.length === knot.length ? parts.flat() : undefined;
}

/** Each group is one table, or a knot of tables that require one another's rows. */
export function loadingOrder(plans: readonly Plan[], engine: EngineId): (readonly Plan[])[] {
  const groups = componentsOf(plans, () => true)
    .flatMap((cycle) => (cycle.length > 1 ? componentsOf(cycle, (link) => !link.isOptional) : [cycle]))
    .map((group, knot) => {
      if (group.length === 1) return group;
      const ordered = untied(group, engine);
      const names = listed(group.slice(0, 10).map(({ table }) => `"${nameKey(table)}"`));
      for (const plan of group) {
        const link = plan.links.find(
          (it) => !it.isOptional && it.parent !== plan && group.includes(it.parent!),
        )!;
        if (ordered) plan.knot = knot;
        else
          plan.obstacle ??= `${link.label} is part of a cycle of required columns through ${names}, which ${ENGINE_LABELS[engine]} cannot load with its constraints on. Make one of them nullable`;
      }
      return ordered ?? group;
    });
  const loaded = new Set<Plan>();
  for (const plan of groups.flat()) {
    loaded.add(plan);
    for (const link of plan.links)
      if (link.parent && !loaded.has(link.parent)) link.timing = link.isOptional ? "late" : "forward";
  }
  return groups;
}
