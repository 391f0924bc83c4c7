import { expect, test } from "vitest";
import { parseColumnType } from "@/lib/schema/column-type";
import { postgresType } from "./types";

test.each([
  ["INT(11)", "integer"],
  ["int unsigned", "bigint"],
  ["tinyint(1)", "boolean"],
  ["character varying(160)[]", "varchar(160)[]"],
  ["nvarchar(max)", "text"],
  ["VARCHAR2(20 CHAR)", "varchar(20)"],
  ["string", "text"],
  ["decimal(10, 2)", "numeric(10,2)"],
  ["datetime2(7)", "timestamp(6)"],
  ["timestamp(3) with time zone", "timestamptz(3)"],
  ["float(10)", "real"],
  ["serial8", "bigserial"],
  ['"char"', '"char"'],
  ["constructor", "constructor"],
  ["shop.text", "shop.text"],
])("%s is %s", (spelling, canonical) => {
  expect(postgresType(parseColumnType(spelling)).spelling).toBe(canonical);
});
