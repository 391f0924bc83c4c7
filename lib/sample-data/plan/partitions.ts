/** The rows that a partitioned table has a place for, as conditions. */
import type { TypedTable } from "@/lib/engines/ddl/dialect";
import { Cursor, Unreadable } from "@/lib/engines/script/cursor";
import { lexisOf } from "@/lib/engines/sql/lexis";
import type { EngineId } from "@/lib/schema/model";
import { nameKey } from "@/lib/schema/names";
import { compared, type Binder } from "../checks/bind";
import { call, constant, type Formula } from "../checks/formula";

const ANYTHING = constant(true);
const items = (c: Cursor) => c.list(() => c.line(c.skipItem()));

export class Partitions {
  /** The condition of each partition, by its key. */
  readonly conditions = new Map<string, Formula>();

  constructor(
    private readonly binder: Binder,
    private readonly engine: EngineId,
    private readonly childrenOf: (key: string) => readonly TypedTable[],
  ) {}

  /** One condition for each leaf. There is none if the table has no place for a row, or none that can be found. */
  leavesOf(table: TypedTable): Formula[] {
    try {
      return this.engine === "postgres" ? this.#declared(table, [], 0) : [this.#inline(table.partitionBy!)];
    } catch (error) {
      if (error instanceof Unreadable) return this.engine === "postgres" ? [] : [ANYTHING];
      throw error;
    }
  }

  #cursor(sql: string): Cursor {
    return new Cursor(sql, lexisOf(this.engine));
  }

  /** Compares the key with a bound as rows are compared, by the first part that differs. */
  #beyond(keys: readonly Formula[], bound: readonly string[], relation: ">=" | "<"): Formula {
    const [key, ...others] = keys;
    const [value = "maxvalue", ...rest] = bound;
    if (!key) return ANYTHING;
    if (/^m(?:in|ax)value$/i.test(value)) return constant(/^min/i.test(value) === (relation === ">="));
    const test = (name: string) => compared(name, [key, this.binder.formula(value)]);
    if (others.length === 0) return test(relation);
    return call("or", test(relation[0]!), call("and", test("="), this.#beyond(others, rest, relation)));
  }

  #among(key: Formula, values: readonly string[]): Formula {
    const listed = values.filter((it) => !/^null$/i.test(it));
    return compared("in", [key, ...listed.map((it) => this.binder.formula(it))]);
  }

  #declared(table: TypedTable, path: readonly Formula[], depth: number): Formula[] {
    const checks = depth === 0 ? [] : table.checks.map(({ expression }) => this.binder.formula(expression));
    const own = [...path, ...checks];
    this.conditions.set(nameKey(table), call("and", ...own));
    if (table.partitionBy === undefined || depth > 20) return [call("and", ...own)];
    const head = this.#cursor(table.partitionBy);
    const method = head.expect("range", "list", "hash");
    // A column may be followed by its collation and its operator class.
    const keys = items(head).map((sql) =>
      this.binder.formula(/^(?:\w+|"[^"]+")(?= \w)/.exec(sql)?.[0] ?? sql),
    );
    const children = this.childrenOf(nameKey(table));
    if (method === "hash") {
      const share = children.reduce(
        (sum, it) => sum + 1 / Number(/modulus (\d+)/i.exec(it.partitionOf!.bound)?.[1]),
        0,
      );
      // Any of them may get the row, so it has to suit them all.
      const each = children.map((child) => call("or", ...this.#declared(child, own, depth + 1)));
      return share > 1 - 1e-9 ? [call("and", ...each)] : [];
    }
    const bounds = children.map(({ partitionOf }) => {
      const c = this.#cursor(partitionOf!.bound);
      if (c.take("default")) return undefined;
      if (c.expect("for values in", "for values from") === "for values in")
        return this.#among(keys[0]!, items(c));
      const lower = this.#beyond(keys, items(c), ">=");
      c.expect("to");
      return call("and", lower, this.#beyond(keys, items(c), "<"));
    });
    const elsewhere = call("not", call("or", ...bounds.filter((it) => it !== undefined)));
    return children.flatMap((child, at) =>
      this.#declared(child, [...own, bounds[at] ?? elsewhere], depth + 1),
    );
  }

  /** MySQL and Oracle list the partitions in the table's own statement, and their ranges have no gaps. */
  #inline(sql: string): Formula {
    const c = this.#cursor(sql);
    const method = c.take("range", "list");
    if (!method) return ANYTHING;
    c.take("columns");
    const keys = items(c).map((it) => this.binder.formula(it));
    if (c.at("interval", "automatic")) return ANYTHING;
    const lists: string[][] = [];
    while (!c.isAtEnd) {
      if (c.at("values less than maxvalue", "values ( default", "default")) return ANYTHING;
      if (c.take("values less than", "values in", "values")) lists.push(items(c));
      else c.next();
    }
    if (method === "range") return this.#beyond(keys, lists.at(-1) ?? [], "<");
    if (keys.length === 1) return this.#among(keys[0]!, lists.flat());
    const tuples = lists.flat().map((tuple) => items(this.#cursor(tuple)));
    return call(
      "or",
      ...tuples.map((tuple) =>
        call("and", ...keys.map((key, at) => this.#among(key, tuple.slice(at, at + 1)))),
      ),
    );
  }
}
