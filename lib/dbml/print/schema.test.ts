import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { hostileSchema } from "@/test/dbml-schemas";
import { parseWithOracle } from "@/test/dbml-oracle";
import { readDbml } from "../read";
import { printDbml } from "./schema";

const read = (text) => readDbml([{ name: "main.dbml", text }]);

const ORDINARY = `Project shop {
  database_type: 'PostgreSQL'
}

Enum status {
  open
  "on hold" [note: 'Waiting']
}

Table users {
  id bigint [pk, increment]
  email varchar(160) [not null, unique]
  joined "timestamp with time zone" [default: \`now()\`]
  balance numeric(10,2) [default: 0.00, check: \`balance >= 0\`]
  tags text[]

  Note: '''
    People who can sign in.
      Not bots.
  '''
}

Table sales.orders {
  user_id bigint
  number int
  state status [default: 'open']

  indexes {
    (user_id, number) [pk]
    (state, number[desc]) [name: 'by_state']
  }
}

Ref: sales.orders.user_id > users.id [delete: cascade]
`;

const BEYOND_DBML = `/*@ Schema audit [note: 'Kept for seven years'] */

Table events [partitioned_by: 'RANGE (at)'] {
  id bigint [increment, not null, identity: 'always']
  at date
  kind text [generated_as: "body ->> 'kind'", collation: 'C']

  indexes {
    (id, at) [unique] /*@ constraint, deferrable: deferred */
    kind [type: gin] /*@ operator_class: 'gin_trgm_ops', where: 'id > 0' */
  }

  checks {
    \`id > 0\` [name: 'positive'] /*@ not_valid */
  }

  /*@ exclusions {
    \`USING gist (at WITH =)\` [name: 'one_a_day']
  } */
}

Table events_old /*@ partition_of: events, bound: 'DEFAULT' */ {
  id bigint
}

Ref: events_old.id > events.id [deferrable: 'deferred']
/*@ Ref again: events_old.id > events.id */

/*@ Domain email [type: 'text', not null] */

/*@ Sequence tickets [options: 'START WITH 100', owned_by: events.id] */

/*@ View recent [materialized] {
  '''
    SELECT *
      FROM events
     WHERE kind = 'x'
  '''
} */

/*@ Sql trigger stamp [engine: postgres, on: events] {
  '''
    CREATE TRIGGER stamp BEFORE INSERT ON events FOR EACH ROW EXECUTE FUNCTION stamp()
  '''
} */
`;

describe("printed DBML", () => {
  it.each([
    ["an ordinary schema as a person would type it", ORDINARY],
    ["what plain DBML cannot say in the stored convention", BEYOND_DBML],
  ])("writes %s", (_, text) => {
    const { schema, diagnostics } = read(text);
    expect(diagnostics).toEqual([]);
    expect(
      schema.tables.flatMap((table) => [table, ...table.columns]).filter((item) => item.settings),
    ).toEqual([]);
    expect(printDbml(schema)).toBe(text);
    expect(() => parseWithOracle(text)).not.toThrow();
  });

  it("reads back as the same schema, whatever the names and texts", () => {
    const property = fc.property(hostileSchema, (schema) => {
      const result = read(printDbml(schema));
      expect(result.diagnostics.filter(({ severity }) => severity !== "info")).toEqual([]);
      expect(result.schema).toEqual(schema);
    });
    fc.assert(property, { seed: 1, numRuns: 250, endOnFailure: true });
  });

  it("is valid for @dbml/core, whatever the names and texts", () => {
    const property = fc.property(hostileSchema, (schema) => void parseWithOracle(printDbml(schema)));
    fc.assert(property, { seed: 2, numRuns: 200, endOnFailure: true });
  });
});
