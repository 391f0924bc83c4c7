import fc from "fast-check";
import { quoteName } from "@/lib/dbml/print/quote";
import { type Files, MAIN } from "./apply";

export const ODD_NAMES = [
  ...["plain", "Mixed", "two words", "naïve", "用户", "😀", "1st", "a.b", 'say "hi"', "it's", "back\\slash"],
  ...["}", "] x [", "*/", "// no", "line\nbreak", "__proto__", "note", "indexes", "as", "Table", "select"],
];

const style = fc.record({
  names: fc.shuffledSubarray(ODD_NAMES, { minLength: 4, maxLength: 4 }),
  indent: fc.constantFrom("  ", "    ", "\t"),
  lineEnd: fc.constantFrom("\n", "\n", "\r\n"),
  aligned: fc.boolean(),
  inline: fc.boolean(),
  split: fc.boolean(),
  endsInNewline: fc.boolean(),
});

/** One schema with most of what DBML has, in many people's handwriting. Every comment starts with "c" and a number. */
export const document = style.map(
  ({ names, indent, lineEnd, aligned, inline, split, endsInNewline }): Files => {
    const [odd, column, value, group] = names.map(quoteName);
    const pad = (text: string, width: number) => (aligned ? text.padEnd(width) : text);
    const line = (name: string, type: string, rest = "") =>
      `\t${pad(name, 16)} ${pad(type, 12)} ${rest}`.trimEnd();
    const people = `// c1 heads the file

Enum role {
\tadmin // c2
\t${value} [note: 'odd']
\tguest
}

TablePartial stamps {
${line("created_at", "timestamp", "[default: `now()`]")}
}

// c3 is about users
Table users as U [headercolor: #123456] {
${line("id", "int", "[pk, increment] // c4")}
\t// c5 is about the role
${line("role", "role", "[not null, default: 'guest']")}
${line("email", "varchar(80)", "[unique, note: 'Login']")}
${line("age", "int", "[check: `age > 0`]")}
\t~stamps

\tindexes {
\t\t(email, role) [name: 'by_email'] // c6
\t\tage /*@ where: 'age > 17' */
\t}

\tNote: 'People'
}

Table ${odd} { id int [pk] }

Records users(id, role, email) {
\t1, role.admin, 'a@b'
\t2, 'guest', 'c@d'
}
`;
    const shop = `Table shop.orders {
${line("id", "bigserial", "pk")}
${line("user_id", "int", inline ? "[ref: > users.id, not null] /* c7 */" : "[not null] /* c7 */")}
${line(column, "text")}
${line("total", "decimal(8,2)", "[\n\t\tnot null,\n\t\tdefault: 0\n\t]")}
\t~stamps
\tchecks { \`total >= 0\` [name: 'positive'] }
}

Table lines {
${line("order_id", "bigint", inline ? "[ref: > shop.orders.id]" : "")}
${line("position", "int")}
${line("other_id", "int", inline ? `[ref: - ${odd}.id]` : "")}
\tindexes {
\t\t(order_id, position) [pk]
\t}
}
${inline ? "" : `\nRef: shop.orders.user_id > users.id\nRef owns: shop.orders.id < lines.order_id [delete: cascade] // c8\nRef {\n\t${odd}.id - lines.other_id\n}\n`}
TableGroup ${group} [color: #345678] {
\tshop.orders // c9
\tlines
}

Note todo { 'Index the lines' }

DiagramView sales {
\tTables { users }
\tTableGroups {
\t\t${group}
\t}
\tSchemas { shop }
}

Dep: users -> shop.orders

Metadata Table lines {
\tnote: 'Of an order'
}
// c10 ends the file
`;
    const uses = `use {\n\ttable users\n\ttable ${odd}\n\ttablepartial stamps\n} from './parts/people'\n\n`;
    const files = split
      ? { [MAIN]: uses + shop, "parts/people.dbml": people }
      : { [MAIN]: `${people}\n${shop}` };
    const written = (text: string) =>
      (endsInNewline ? text : text.trimEnd()).replaceAll("\t", indent).replaceAll("\n", lineEnd);
    return Object.fromEntries(Object.entries(files).map(([name, text]) => [name, written(text)]));
  },
);
