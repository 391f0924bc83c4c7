/** How the time of a data check grows with the rows. One row in ten is a customer, and the rest are orders. */
import assert from "node:assert/strict";
import { checkData } from "@/lib/data-check/check-data";
import { blobFile } from "@/lib/data-check/request";
import { readDbml } from "@/lib/dbml/read";
import { median, reportFigure, reportRatio } from "../report";

const MODEL = `Enum status {
  open
  paid
}
Table customers {
  id int [pk]
  email varchar(80) [unique, not null]
}
Table orders {
  id bigint [pk]
  customer_id int [not null, ref: > customers.id]
  number varchar(20) [unique]
  status status [not null]
  total decimal(10,2) [check: \`total >= 0\`]
  placed_on date
  note text
}`;

function csv(name: string, header: string, rows: number, rowAt: (at: number) => string) {
  return blobFile(
    name,
    new Blob([[header, ...Array.from({ length: rows }, (_, at) => rowAt(at))].join("\r\n")]),
  );
}

function filesOf(rows: number) {
  const customers = rows / 10;
  const order = (at: number) =>
    `${at},${(at * 7919) % customers},ORD-${at},paid,${at % 900}.50,2024-03-${10 + (at % 19)},"Ring, then wait"`;
  return [
    csv("customers.csv", "id,email", customers, (at) => `${at},person${at}@example.com`),
    csv("orders.csv", "id,customer_id,number,status,total,placed_on,note", rows - customers, order),
  ];
}

export async function run(): Promise<void> {
  const { schema } = readDbml([{ name: "main.dbml", text: MODEL }]);
  async function timeOf(rows: number): Promise<number> {
    const files = filesOf(rows);
    const times: number[] = [];
    while (times.length < 3) {
      const start = process.cpuUsage();
      const report = await checkData(schema, files);
      const { user, system } = process.cpuUsage(start);
      assert.deepEqual([report.findings, report.files[0]!.rows + report.files[1]!.rows], [[], rows]);
      times.push((user + system) / 1000);
    }
    return median(times);
  }
  // The first runs are spent in compiling.
  await timeOf(50_000);
  const [few, many] = [await timeOf(100_000), await timeOf(1_000_000)];
  reportFigure("checking 100,000 rows", few, "ms of CPU");
  reportFigure("checking 1,000,000 rows", many, "ms of CPU");
  reportRatio("A million rows against 100,000", many / few, { atMost: 12 });
}
