/** The time to make and write sample rows grows with their number, and no faster. */
import { readDbml } from "@/lib/dbml/read";
import { generateSampleData } from "@/lib/sample-data/generate";
import { insertStatements } from "@/lib/sample-data/statements";
import type { Schema } from "@/lib/schema/model";
import { reportFigure, reportRatio } from "../report";
import { benchmarkDbml } from "../schema";

const SHOP = `
Table customers {
  id int [pk, increment]
  first_name varchar(40) [not null]
  last_name varchar(40) [not null]
  email varchar(120) [not null, unique]
  referrer_id int [ref: > customers.id]
  created_at timestamp [not null]
}
Table products {
  id uuid [pk]
  name varchar(80) [not null]
  price decimal(8,2) [not null, check: \`price > 0\`]
}
Table orders {
  id bigint [pk, increment]
  customer_id int [not null, ref: > customers.id]
  status varchar(10) [not null, check: \`status IN ('new', 'paid', 'sent')\`]
  placed_at timestamp [not null]
}
Table order_items {
  order_id bigint [ref: > orders.id]
  product_id uuid [ref: > products.id]
  quantity int [not null, check: \`quantity BETWEEN 1 AND 9\`]
  indexes {
    (order_id, product_id) [pk]
  }
}`;

const schemaOf = (text: string) => readDbml([{ name: "main.dbml", text }]).schema;

/** In milliseconds of the processor's time, so that other work on the machine does not count. */
async function timeFor(schema: Schema, total: number): Promise<number> {
  const start = process.cpuUsage();
  const data = await generateSampleData(schema, { engine: "postgres", rows: total / schema.tables.length });
  let length = 0;
  for (const statement of insertStatements(data)) length += statement.length;
  const made = data.tables.reduce((sum, { count }) => sum + count, 0);
  if (made !== total || length === 0) throw new Error(`${made} rows are made of ${total}.`);
  const { user, system } = process.cpuUsage(start);
  return (user + system) / 1000;
}

export async function run(): Promise<void> {
  const shop = schemaOf(SHOP);
  await timeFor(shop, 10_000);
  const [few, many] = [await timeFor(shop, 100_000), await timeFor(shop, 1_000_000)];
  reportFigure("100,000 rows in 4 tables, as INSERTs", few, "ms");
  reportFigure("1,000,000 rows", many, "ms");
  reportRatio("A million rows against 100,000", many / few, { atMost: 12 });
  const large = schemaOf(benchmarkDbml(1000));
  reportFigure("10 rows for each of 1,000 tables", await timeFor(large, 10 * large.tables.length), "ms");
}
