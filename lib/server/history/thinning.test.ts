import { expect, test } from "vitest";
import { planThinning } from "./thinning";

const NOW = Date.parse("2030-06-30T12:00Z");

const version = (time: string, more: { name?: string; reason?: string } = {}) => ({
  id: time,
  createdAt: new Date(`2030-${time}Z`),
  name: more.name ?? null,
  details: { reason: more.reason ?? "automatic" },
});
const dropped = (rows) => planThinning(rows, NOW).flatMap((gap) => gap.dropped.map(({ id }) => id));

test.each([
  ["all of the last two days", ["06-29T10:00", "06-29T10:01", "06-29T10:02"], []],
  ["one an hour for two weeks", ["06-20T10:00", "06-20T10:50", "06-20T11:10"], ["06-20T10:00"]],
  ["one a day for 90 days", ["05-01T01:00", "05-01T23:00", "05-02T01:00"], ["05-01T01:00"]],
  ["one a week after that", ["02-01T01:00", "02-04T01:00", "02-09T01:00"], ["02-01T01:00"]],
])("keeps %s", (_, times, expected) => {
  expect(dropped(["01-01T00:00", ...times, "06-30T11:00"].map((time) => version(time)))).toEqual(expected);
});

test("keeps the first, the last and the named, and says between which the others lay", () => {
  const rows = [0, 1, 2, 3, 4, 5].map((at) => version(`01-01T00:0${at}`, at === 2 ? { name: "1.0" } : {}));
  expect(planThinning(rows, NOW)).toEqual([
    { before: rows[0], dropped: [rows[1]], after: rows[2] },
    { before: rows[2], dropped: [rows[3], rows[4]], after: rows[5] },
  ]);
});

test("keeps what an import or a restore replaced for 90 days", () => {
  const around = (day: string) => [
    version(`${day}T10:00`, { reason: "before-import" }),
    version(`${day}T10:01`, { reason: "before-restore" }),
    version(`${day}T10:02`),
  ];
  expect(dropped([version("01-01T00:00"), ...around("02-01"), ...around("05-01")])).toEqual([
    "02-01T10:00",
    "02-01T10:01",
  ]);
});

test("a program that writes without pause leaves 500 versions, and the first", () => {
  const rows = Array.from({ length: 700 }, (_, at) => ({
    ...version("06-30T11:00"),
    createdAt: new Date(NOW - 1000 + at),
  }));
  expect(dropped(rows)).toHaveLength(199);
});
