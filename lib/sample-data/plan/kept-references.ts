import { Cursor, Unreadable } from "@/lib/engines/script/cursor";
import { lexisOf } from "@/lib/engines/sql/lexis";
import type { Reference, Schema } from "@/lib/schema/model";
import { qualifiedName } from "@/lib/schema/names";

/** The foreign keys that DBML cannot draw, and that are kept as SQL: one that leads back, or out of the schema. */
export function keptReferences({ sqlObjects, engine }: Schema): Reference[] {
  return sqlObjects.flatMap((object): Reference[] => {
    if (object.kind !== "foreign key" || object.engine !== engine || !object.table) return [];
    const c = new Cursor(object.sql, lexisOf(engine));
    const name = () => c.next().text;
    try {
      while (!c.take("foreign key")) c.next();
      const from = { table: object.table, columns: c.list(name) };
      c.expect("references");
      const path = [name()];
      while (c.take(".")) path.push(name());
      const to = { table: qualifiedName(path.at(-2), path.at(-1)!), columns: c.at("(") ? c.list(name) : [] };
      const matchFull = c.at("match full") || undefined;
      return [{ name: object.name, from, to, cardinality: "many-to-one", matchFull }];
    } catch (error) {
      if (error instanceof Unreadable) return [];
      throw error;
    }
  });
}
