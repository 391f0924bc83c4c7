import { expect, test } from "vitest";
import { writeSchema } from "@/lib/formats/convert";
import { FORMATS } from "@/lib/formats/registry";
import { everydaySchema } from "./everyday-schemas";
import { factsOf } from "./facets";
import { read, saved } from "./laws";

const BOTH_WAYS = FORMATS.filter(({ loadReader, loadWriter }) => loadReader && loadWriter);

/** The least that any format keeps. Each one's own tests ask for all that it can hold. */
test.each(BOTH_WAYS)(
  "$id is detected, and gives back the tables, columns and references written in it",
  async ({ id, extensions }) => {
    for (let seed = 101; seed <= 108; seed++) {
      const whole = everydaySchema(seed);
      // Not every format has composite keys.
      const schema = {
        ...whole,
        tables: whole.tables.filter(({ primaryKey }) => primaryKey.columns.length === 1),
      };
      const { files } = await writeSchema(schema, { to: id });
      // Plain SQL fits more than one dialect.
      const back = await read(
        files.map(({ name, content }) => saved(name, content)),
        extensions.includes(".sql") ? id : undefined,
      );
      expect(back.format.id).toBe(id);
      // Oracle and Snowflake fold names to capitals, and Rails orders columns by its own rules.
      const loosely = (of, facet) =>
        factsOf(of, facet)
          .map((it) => it.toLowerCase().split(/[:,] /).sort().join())
          .sort();
      for (const facet of ["tables", "columns", "references"])
        expect(loosely(back.schema, facet), `${facet}, seed ${seed}`).toEqual(loosely(schema, facet));
    }
  },
);
