import type { Table } from "@/lib/schema/model";
import { nameKey } from "@/lib/schema/names";
import type { Context } from "./context";
import type { IsTaken } from "./provider";
import { byteLength, quote } from "./syntax";

interface Constraint {
  readonly kind: "pkey" | "key" | "idx" | "fkey";
  readonly name: string | undefined;
  readonly columns: readonly string[];
  /** What the database would call it. */
  readonly unnamed: (isTaken: IsTaken) => string;
}

/** Prisma wants the names of keys and indexes to differ within a schema, and all names within a model. */
export class ConstraintNames {
  private readonly inSchemas = new Set<string>();
  private readonly inTables = new Set<string>();
  /** An unnamed constraint gives way to one that is given its name later. */
  private readonly given: Set<string>;

  constructor(
    private readonly context: Context,
    tables: readonly Table[],
  ) {
    this.given = new Set(
      tables.flatMap(({ schema, primaryKey, uniqueKeys, indexes }) =>
        [primaryKey, ...uniqueKeys, ...indexes].flatMap((it) =>
          it?.name ? nameKey({ schema, name: it.name }) : [],
        ),
      ),
    );
  }

  /** The value for `map:`, or undefined where Prisma would choose the same name. */
  take(table: Table, { kind, name, columns, unnamed }: Constraint): string | undefined {
    const { clipName, maxNameBytes } = this.context.provider;
    const inSchema = (candidate: string) => nameKey({ schema: table.schema, name: candidate });
    const inTable = (candidate: string) => `${nameKey(table)}.${nameKey({ name: candidate })}`;
    const isTaken = (candidate: string) =>
      this.inTables.has(inTable(candidate)) || (kind !== "fkey" && this.inSchemas.has(inSchema(candidate)));
    const ending = (stem: string, end: string) => clipName(stem, maxNameBytes - byteLength(end)) + end;

    const wanted = name ? ending(name, "") : unnamed((it) => isTaken(it) || this.given.has(inSchema(it)));
    let free = wanted;
    for (let suffix = 2; isTaken(free); suffix++) free = ending(wanted, `_${suffix}`);
    if (name && free !== name)
      this.context.lose(
        "constraint-name",
        `the name "${name}" on "${nameKey(table)}"`,
        `it is ${free === wanted ? "too long" : "used twice"}, and becomes "${free}"`,
      );
    this.inTables.add(inTable(free));
    if (kind !== "fkey") this.inSchemas.add(inSchema(free));

    const prismaName = ending([table.name, ...(kind === "pkey" ? [] : columns)].join("_"), `_${kind}`);
    return free === prismaName ? undefined : quote(free);
  }
}
