/** SQL Server takes only the referential actions that reach each table once at most, from any table (error 1785). */
import { columnOf, type Fitting, type TypedColumn, type TypedSchema } from "@/lib/engines/ddl/dialect";
import { describeReference } from "@/lib/engines/ddl/fit-references";
import type { Reference, ReferenceAction, ReferenceEnd } from "@/lib/schema/model";
import { nameKey } from "@/lib/schema/names";

type Event = "onDelete" | "onUpdate";

interface Step {
  readonly parent: string;
  readonly child: string;
  /** Whether it sets off the child's own actions. */
  readonly goesOn: boolean;
}

/** The actions that one kind of statement sets off. */
export class Cascades {
  readonly #from = new Map<string, Step[]>();
  readonly #to = new Map<string, Step[]>();

  /** Adds the step, unless some table would then lead to another, or to itself, in two ways. */
  add(step: Step): boolean {
    const { parent, child } = step;
    const isAlone = !this.#to.has(child) && !this.#from.has(child);
    if (parent === child || (!isAlone && this.#meets(step))) return false;
    if (!this.#from.get(parent)?.push(step)) this.#from.set(parent, [step]);
    if (!this.#to.get(child)?.push(step)) this.#to.set(child, [step]);
    return true;
  }

  #meets({ parent, child, goesOn }: Step): boolean {
    const [reached, entered] = [new Set([child]), new Set(goesOn ? [child] : [])];
    for (const table of entered)
      for (const step of this.#from.get(table) ?? []) {
        reached.add(step.child);
        if (step.goesOn) entered.add(step.child);
      }
    const above = [...reached].flatMap((table) => this.#to.get(table)?.map((step) => step.parent) ?? []);
    const rivals = this.#startsOf(above);
    return [...this.#startsOf([parent])].some((table) => reached.has(table) || rivals.has(table));
  }

  /** These tables, and all whose actions set off theirs. */
  #startsOf(tables: readonly string[]): Set<string> {
    const starts = new Set(tables);
    for (const table of starts)
      for (const step of this.#to.get(table) ?? []) if (step.goesOn) starts.add(step.parent);
    return starts;
  }
}

export function fitActions(schema: TypedSchema, fitting: Fitting): TypedSchema {
  const tables = new Map(schema.tables.map((table) => [nameKey(table), table]));
  const columnsOf = ({ table, columns }: ReferenceEnd): TypedColumn[] =>
    columns.map((name) => columnOf(tables.get(nameKey(table))!, name)!);

  function whyRefused({ from, to }: Reference, event: Event, action: ReferenceAction): string | undefined {
    const columns = columnsOf(from);
    const writesThem = event === "onUpdate" || action !== "cascade";
    if (writesThem && columns.some(({ generated }) => generated)) return "the column is computed";
    if ((writesThem || !fitting.isNative) && columns.some(({ identity }) => identity))
      return "the column is an identity";
    if ([...columns, ...columnsOf(to)].some(({ meaning }) => meaning.kind === "rowversion"))
      return "the column is a row version";
    const lacksDefault = action === "set default" && columns.some((it) => it.notNull && !it.default);
    return lacksDefault ? "the column has no default" : undefined;
  }

  const references = new Map(schema.references.map((it) => [it, it]));
  for (const event of ["onDelete", "onUpdate"] as const) {
    const cascades = new Cascades();
    // An identity is never updated, so such an action does nothing.
    const isIdle = ({ to }: Reference) =>
      event === "onUpdate" && columnsOf(to).every(({ identity }) => identity);
    const rankOf = (it: Reference) => (isIdle(it) ? 2 : Number(it[event] !== "cascade"));
    const acting = schema.references.filter((it) => it[event] !== undefined);
    for (const reference of [0, 1, 2].flatMap((rank) => acting.filter((it) => rankOf(it) === rank))) {
      const action = reference[event]!;
      const step = {
        parent: nameKey(reference.to.table),
        child: nameKey(reference.from.table),
        // A row that is only set to null is not deleted. That is relied on only where SQL Server has taken it before.
        goesOn: action === "cascade" || event === "onUpdate" || !fitting.isNative,
      };
      const reason =
        whyRefused(reference, event, action) ??
        (cascades.add(step) ? undefined : "SQL Server takes no cycle or second path of actions");
      if (reason === undefined) continue;
      const clause = `ON ${event.slice(2).toUpperCase()} ${action.toUpperCase()}`;
      const subject = describeReference(reference);
      if (isIdle(reference))
        fitting.gather(
          "idle-action",
          `${clause} is left out, since an identity never changes`,
          subject,
          "info",
        );
      else fitting.gather("unfit-action", `${clause} is left out, since ${reason}`, subject);
      references.set(reference, { ...references.get(reference)!, [event]: undefined });
    }
  }
  return { ...schema, references: [...references.values()] };
}
