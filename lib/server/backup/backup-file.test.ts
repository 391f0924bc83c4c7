import { Readable } from "node:stream";
import { buffer } from "node:stream/consumers";
import { gunzipSync, gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { decodeBackup, encodeBackup } from "./backup-file";

const PARTS = [
  { table: "Note", columns: ["id", "text"] },
  [
    ["1", 'two\nlines, "quoted" \\ \u2028 🐦'],
    ["2", null],
  ],
  { table: "Empty", columns: ["id"] },
];

const encode = (parts) =>
  buffer(encodeBackup({ createdAt: "2026-01-01", migrations: ["0001"], parts: Readable.from(parts) }));

async function decode(...chunks) {
  const read = [];
  for await (const part of (await decodeBackup(Readable.from(chunks), ["0001", "0002"])).parts)
    read.push(part);
  return read;
}

const FILE = await encode(PARTS);
const edited = (from, to) => gzipSync(gunzipSync(FILE).toString().replace(from, to));

test("what is written is read back, however the bytes arrive", async () => {
  expect(await decode(FILE)).toEqual(PARTS);
  expect(await decode(...[...FILE].map((byte) => Buffer.of(byte)))).toEqual(PARTS);
});

test("rows come in batches that one statement can take", async () => {
  const rows = Array.from({ length: 40_000 }, (_, id) => [String(id), ""]);
  const [, ...batches] = await decode(await encode([PARTS[0], rows]));
  expect(Math.max(...batches.map((batch) => batch.flat().length))).toBeLessThan(65_536);
  expect(batches.flat().length).toBe(rows.length);
});

test("a file that is cut short anywhere is refused", async () => {
  for (let length = 0; length < FILE.length; length++) {
    await expect(decode(FILE.subarray(0, length))).rejects.toThrow(/cut short|not a Crowfoot backup/);
  }
});

test("a changed byte is refused, or changes nothing", async () => {
  for (let place = 0; place < FILE.length; place++) {
    const changed = Buffer.from(FILE);
    changed[place] ^= 0x10;
    const outcome = await decode(changed).catch((error) => error);
    expect(outcome).toEqual(
      outcome instanceof Error ? expect.objectContaining({ name: "InputError" }) : PARTS,
    );
  }
});

test.each([
  ["a newer format", edited('"version":1', '"version":2'), "newer Crowfoot (its format is version 2)"],
  ["a newer migration", edited('"0001"', '"0001","0003"'), "newer Crowfoot (it has the migration 0003)"],
  ["a missing row", edited('["2",null]\n', ""), "it holds 1 of its 2 rows"],
  ["a missing end", edited(/\{"end".*\n/, ""), "cut short"],
  ["a row of another width", edited('["2",null]', '["2"]'), "a row does not fit its table"],
  ["two backups in one file", Buffer.concat([FILE, FILE]), "does not belong there"],
  ["an unpacked backup", gunzipSync(FILE), "Compress it again"],
  ["a project's archive", Buffer.from("PK\x03\x04"), "drop it on the dashboard"],
  ["a dump", gzipSync("--\n-- PostgreSQL database dump\n--\n"), "pg_dump"],
  ["an empty file", Buffer.alloc(0), "It is empty"],
])("%s is refused with the cause", (_, bytes, message) => expect(decode(bytes)).rejects.toThrow(message));
