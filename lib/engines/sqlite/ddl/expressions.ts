import { valueOf, type ExpressionDialect } from "@/lib/engines/expression/print";
import { words } from "@/lib/engines/sql/words";
import { affinityOf } from "../declared-type";
import { typeFor } from "./types";

const random = (bytes: number, from = 1) =>
  from > 1 ? `substr(hex(randomblob(${bytes})), ${from})` : `hex(randomblob(${bytes}))`;
const NEW_UUID = `lower(${random(4)} || '-' || ${random(2)} || '-4' || ${random(2, 2)} || '-' || substr('89ab', 1 + (random() & 3), 1) || ${random(2, 2)} || '-' || ${random(6)})`;
const field = (format: string) => `CAST(strftime('${format}', $1) AS INTEGER)`;

/** The forms use nothing that a build can leave out, as it can the mathematical functions, nor anything after 3.38. */
export const expressions: ExpressionDialect = {
  ownCalls:
    words(`current_timestamp current_date current_time unixepoch random lower upper trim ltrim rtrim length
    octet_length substring substr replace instr abs round floor ceiling ceil sqrt power pow mod trunc json_valid coalesce
    ifnull nullif datetime date time strftime iif if concat json_extract json_array json_object`),
  forms: {
    utcNow: "CURRENT_TIMESTAMP",
    epoch: "CAST(strftime('%s', 'now') AS INTEGER)",
    uuid: NEW_UUID,
    random: "(random() / 18446744073709551616.0 + 0.5)",
    user: null,
    byteLength: "LENGTH(CAST($1 AS BLOB))",
    left: "SUBSTR($1, 1, $2)",
    right: "SUBSTR($1, -($2), $2)",
    substring: "SUBSTR($*)",
    greatest: "MAX($*)",
    least: "MIN($*)",
    floor: "(CAST($1 AS INTEGER) - ((($1)) < CAST($1 AS INTEGER)))",
    ceiling: "(CAST($1 AS INTEGER) + ((($1)) > CAST($1 AS INTEGER)))",
    sqrt: null,
    power: ([, exponent]) =>
      /^[2-4]$/.test(valueOf(exponent))
        ? `(${Array(Number(valueOf(exponent)))
            .fill("(($1))")
            .join(" * ")})`
        : null,
    // A NUMERIC column stores 3.0 as an integer, and two integers divide without a fraction.
    "/": (operands) =>
      operands.some((term) => term.type.kind === "float" || valueOf(term).includes("."))
        ? "(($1)) / (($2))"
        : "(($1)) * 1.0 / (($2))",
    year: field("%Y"),
    month: field("%m"),
    day: field("%d"),
    "<=>": "(($1)) IS (($2))",
    flag: "($1)",
    glob: "(($1)) GLOB (($2))",
    // Before 3.45, json_valid(NULL) is false, which would make the column a required one.
    isJson: "CASE WHEN $1 IS NOT NULL THEN json_valid($1) END",
    jsonPart: "json_extract($*)",
    jsonText: "json_extract($*)",
    addTime: ([, count, unit], { kind }) =>
      `${kind === "date" ? "date" : "datetime"}($1, '${valueOf(count).replace(/^\d/, "+$&")} ${valueOf(unit)}s')`,
    cast(_, type) {
      if (type.kind === "date" || type.kind === "time") return `${type.kind}($1)`;
      if (type.kind === "decimal" && type.precision) return `ROUND($1, ${type.scale ?? 0})`;
      return type.kind === "timestamp" ? "datetime($1)" : `CAST($1 AS ${affinityOf(typeFor(type).spelling)})`;
    },
  },
  constant: (value, { kind }) => (kind === "boolean" ? String(Number(value === "true")) : undefined),
};
