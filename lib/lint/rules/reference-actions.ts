/** What a foreign key does when its target is deleted or changed. */
import { Cascades } from "@/lib/engines/mssql/ddl/fit-actions";
import { describeEnd } from "@/lib/schema/elements";
import { ENGINE_LABELS } from "@/lib/schema/engines";
import type { Column, Reference, ReferenceAction } from "@/lib/schema/model";
import { nameKey } from "@/lib/schema/names";
import { sameItems } from "@/lib/schema/same-items";
import type { Link, LocalContext } from "../context";
import type { Fault } from "../finding";
import { defineRule, type Rule } from "../rule";
import { DIALECTS } from "./engine-facts";
import { optionalFix, pathOf, referenceFix } from "./fixes";

const EVENTS = ["onDelete", "onUpdate"] as const;
type Event = (typeof EVENTS)[number];

/** Every engine refuses the change for these two, whether or not it has the words. */
const acts = (action: ReferenceAction | undefined): action is ReferenceAction =>
  action !== undefined && action !== "restrict" && action !== "no action";

const clauseOf = (reference: Reference, event: Event) =>
  `ON ${event.slice(2)} ${reference[event]}`.toUpperCase();

const removal = (link: Link, event: Event) =>
  referenceFix(`Remove ${clauseOf(link.reference, event)}`, link, { [event]: null });

/** For each event with this action, the columns that it writes and that `isUnfit`. */
function unfitColumns(
  { reference, from }: Link,
  action: ReferenceAction,
  context: LocalContext,
  isUnfit: (column: Column) => boolean,
) {
  return EVENTS.filter((event) => reference[event] === action).flatMap((event) => {
    const written = (event === "onDelete" && reference.onDeleteColumns) || reference.from.columns;
    const columns = written.flatMap((name) => context.column(from, name) ?? []).filter(isUnfit);
    return columns.length > 0 ? [{ event, columns, names: columns.map(({ name }) => name) }] : [];
  });
}

function secondPaths(links: readonly Link[]): Fault[] {
  return EVENTS.flatMap((event) => {
    const cascades = new Cascades();
    return links.flatMap((link): Fault[] => {
      const { reference, key } = link;
      const [parent, child] = [nameKey(reference.to.table), nameKey(reference.from.table)];
      const goesOn = reference[event] === "cascade" || event === "onUpdate";
      if (!acts(reference[event]) || cascades.add({ parent, child, goesOn })) return [];
      const message = `${clauseOf(reference, event)} of ${describeEnd(reference.from)} makes a cycle or a second path of actions, which SQL Server refuses.`;
      return [{ element: { kind: "reference", key }, message, fixes: () => [removal(link, event)] }];
    });
  });
}

/** The paths depend on the references alone, which most edits leave as they are. */
let lastPaths: { readonly references: readonly Reference[]; readonly faults: Fault[] } | undefined;

export const REFERENCE_ACTION_RULES: readonly Rule[] = [
  defineRule({
    id: "set_null_on_required",
    title: "SET NULL on a required column",
    reason: "The engine refuses either the foreign key or each change that sets it off.",
    category: "references",
    level: "enforce",
    checkReference: (link, context) =>
      unfitColumns(link, "set null", context, ({ notNull, nullableKey }) => !!notNull && !nullableKey).map(
        ({ event, names }) => ({
          message: `${pathOf(link.from, ...names)} cannot be null, so ${clauseOf(link.reference, event)} can never succeed.`,
          fixes: () => [...optionalFix(link.from, names), removal(link, event)],
        }),
      ),
  }),

  defineRule({
    id: "set_default_without_default",
    title: "SET DEFAULT on a column without a default",
    reason: "It sets the column to null, or fails if that is required.",
    category: "references",
    level: "warn",
    checkReference: (link, context) =>
      unfitColumns(
        link,
        "set default",
        context,
        (it) => !it.default && !context.domainOf(it.type)?.default,
      ).map(({ event, columns, names }) => {
        const fails = columns.some(({ notNull }) => notNull);
        return {
          message: `${pathOf(link.from, ...names)} has no default, so ${clauseOf(link.reference, event)} ${fails ? "can never succeed" : "sets it to null"}.`,
          fixes: () => [
            ...(fails ? [] : [referenceFix("Use SET NULL", link, { [event]: "set null" })]),
            removal(link, event),
          ],
        };
      }),
  }),

  defineRule({
    id: "unsupported_action",
    title: "Action or deferral that the engine lacks",
    reason: "The foreign key has to be made without it.",
    category: "references",
    level: "enforce",
    checkReference(link, { engine }) {
      const { reference } = link;
      if (!engine || engine === "postgres") return undefined;
      const { actions, features } = DIALECTS[engine];
      const lacks = (what: string) =>
        `${ENGINE_LABELS[engine]} has no ${what}, so ${describeEnd(reference.from)} would have to do without.`;
      const faults: Fault[] = EVENTS.filter(
        (event) => acts(reference[event]) && !actions[event].includes(reference[event]),
      ).map((event) => ({ message: lacks(clauseOf(reference, event)), fixes: () => [removal(link, event)] }));
      // Snowflake takes the word, and checks no foreign key at any time.
      if (reference.deferrable && !features.includes("deferrable references") && engine !== "snowflake")
        faults.push({
          message: lacks("deferrable foreign keys"),
          fixes: () => [referenceFix("Remove the deferral", link, { deferrable: null })],
        });
      return faults;
    },
  }),

  defineRule({
    id: "multiple_cascade_paths",
    title: "Several cascade paths in SQL Server",
    reason: "It refuses actions that could reach one table twice (error 1785).",
    category: "references",
    level: "enforce",
    checkSchema({ local, links }) {
      if (local.engine !== "mssql") return undefined;
      const acting = links.filter(({ reference }) => acts(reference.onDelete) || acts(reference.onUpdate));
      const references = acting.map(({ reference }) => reference);
      if (!lastPaths || !sameItems(lastPaths.references, references))
        lastPaths = { references, faults: secondPaths(acting) };
      return lastPaths.faults;
    },
  }),
];
