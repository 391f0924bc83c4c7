/** Compares the types at the two ends of a foreign key. */
import { referringType } from "@/lib/dbml/edit/column-values";
import { isSerial } from "@/lib/diff/column-values";
import { areAlike } from "@/lib/engines/ddl/fit-references";
import { canRefer } from "@/lib/engines/postgres/ddl/type-families";
import { isNumeric, type TypeMeaning } from "@/lib/engines/types/meaning";
import { ENGINE_LABELS } from "@/lib/schema/engines";
import type { Column } from "@/lib/schema/model";
import type { Link, LocalContext } from "../context";
import type { Fault } from "../finding";
import { defineRule, type Rule } from "../rule";
import { asWritten, DIALECTS, postgresFacts, spellingOf } from "./engine-facts";
import { columnFix, columnId, pathOf, typeFix } from "./fixes";

type Pair = readonly [from: Column, to: Column];

/** The pairs whose types are spelled differently, and are known. */
function differingPairs({ reference, from, to }: Link, context: LocalContext): Pair[] {
  if (from.partitionOf) return [];
  return reference.from.columns.flatMap((name, at) => {
    const [a, b] = [context.column(from, name), context.column(to, reference.to.columns[at] ?? "")];
    if (!a || !b || a.type.spelling === b.type.spelling) return [];
    return [a, b].some(({ type }) => context.meaningOf(type).kind === "unknown") ? [] : [[a, b] as const];
  });
}

function isRefused([from, to]: Pair, context: LocalContext): boolean {
  const { engine } = context;
  if (engine === "postgres") {
    const [a, b] = [postgresFacts(from.type, context), postgresFacts(to.type, context)];
    return a.family !== "unknown" && b.family !== "unknown" && !canRefer(a, b);
  }
  const [a, b] = [asWritten(from, context), asWritten(to, context)];
  if (engine) return !DIALECTS[engine].canRefer(a, b);
  // Some engines keep a UUID as text, or a flag as a number, but none compares a number with anything else.
  return isNumeric(a.meaning) !== isNumeric(b.meaning) && ![a, b].some((it) => it.meaning.kind === "boolean");
}

/** How many characters, or digits before the point, it holds. */
function roomOf(type: TypeMeaning): number | undefined {
  if (type.kind === "integer") return (8 * type.bytes - (type.unsigned ? 0 : 1)) * Math.log10(2);
  if (type.kind === "decimal") return (type.precision ?? Infinity) - (type.scale ?? 0);
  if (type.kind === "text" || type.kind === "binary")
    return type.length ?? (type.isShort ? undefined : Infinity);
  return undefined;
}

/** What comes of a difference that the engine accepts. Nothing, for one that does no harm. */
function harmOf([from, to]: Pair, context: LocalContext): string | undefined {
  const [a, b] = [asWritten(from, context), asWritten(to, context)];
  const CONVERTS = "so each join has to convert one of them";
  // SQLite holds a column to no size.
  if (context.engine === "sqlite")
    return isNumeric(a.meaning) === isNumeric(b.meaning) ? undefined : CONVERTS;
  if (!areAlike(a, b)) return CONVERTS;
  const [room, needed] = [roomOf(a.meaning), roomOf(b.meaning)];
  // Unbounded text, and Oracle's plain NUMBER, say nothing of how long a key is.
  const isOpen =
    needed === Infinity || (b.meaning.kind === "integer" && b.meaning.isWider && !to.type.args.length);
  if (room !== undefined && needed !== undefined && room < needed && !isOpen)
    return "so it cannot hold every key";
  if (context.engine === "oracle" || context.engine === "snowflake") return undefined;
  if (a.meaning.kind !== b.meaning.kind) return CONVERTS;
  return a.meaning.kind === "integer" && room !== needed
    ? "so it has room for values that no key can have"
    : undefined;
}

function mismatch({ from, to }: Link, [column, target]: Pair, outcome: string, context: LocalContext): Fault {
  const { spelling } = target.type;
  const type = isSerial(target) ? spellingOf(context.meaningOf(target.type), context) : spelling;
  return {
    message: `${pathOf(from, column.name)} is ${column.type.spelling} but refers to ${pathOf(to, target.name)}, which is ${spelling}, ${outcome}.`,
    related: [columnId(from, column.name)],
    context: { type: column.type.spelling, referenced_type: spelling },
    fixes: () => [typeFix(from, column.name, type)],
  };
}

export const REFERENCE_TYPE_RULES: readonly Rule[] = [
  defineRule({
    id: "incompatible_foreign_key_type",
    title: "Foreign key that cannot be compared with its target",
    reason: "The engine refuses to make it.",
    category: "references",
    level: "enforce",
    checkReference(link, context) {
      const outcome = `and ${context.engine ? ENGINE_LABELS[context.engine] : "an engine"} refuses such a foreign key`;
      return differingPairs(link, context)
        .filter((pair) => isRefused(pair, context))
        .map((pair) => mismatch(link, pair, outcome, context));
    },
  }),

  defineRule({
    id: "foreign_key_type",
    title: "Foreign key whose type differs from its target's",
    reason: "A narrower one runs out before the key does, and one of another kind slows joins.",
    category: "references",
    level: "warn",
    checkReference: (link, context) =>
      differingPairs(link, context).flatMap((pair) => {
        const harm = !isRefused(pair, context) && harmOf(pair, context);
        return harm ? mismatch(link, pair, harm, context) : [];
      }),
  }),

  defineRule({
    id: "auto_increment_foreign_key",
    title: "Auto-increment foreign key",
    reason: "An insert that leaves it out refers to whichever row has the next number.",
    category: "references",
    level: "warn",
    checkReference({ reference, from }, context) {
      // Beside other columns, a table's own id can be part of a foreign key.
      const [name, ...others] = reference.from.columns;
      const column = others.length === 0 ? context.column(from, name!) : undefined;
      if (!column || !(isSerial(column) || (column.identity && !column.identity.rowid))) return undefined;
      const changes = isSerial(column) ? { type: referringType(column.type.spelling), notNull: true } : {};
      return {
        message: `${pathOf(from, column.name)} is both a foreign key and auto-increment, so an insert that leaves it out refers to whichever row has the next number.`,
        fixes: () => [
          columnFix("Remove auto-increment", from, [column.name], { ...changes, increment: false }),
        ],
      };
    },
  }),
];
