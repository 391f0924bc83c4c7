/** What holds for every format. Each format's own tests call these. */
import { expect } from "vitest";
import { readDbml } from "@/lib/dbml/read";
import { convert, writeSchema } from "@/lib/formats/convert";
import { prepareSource, readSource } from "@/lib/formats/input/source";
import { isInputError } from "@/lib/schema/diagnostics";
import { HARD_SCHEMA } from "../hard-schema";
import { portableSchema } from "../portable-schemas";
import { seeded } from "../random";
import { everydaySchema } from "./everyday-schemas";
import { FACETS, factsOf } from "./facets";

/** Set it to a thousand or more to search for faults. */
const RUNS = Number(process.env.CROWFOOT_PROPERTY_RUNS ?? (process.env.CROWFOOT_QUICK ? 12 : 25));

export const saved = (name, content) => ({ name, bytes: Buffer.from(content) });

/** As a user's files are read. Without `from`, the format is detected. */
export const read = async (files, from?) => readSource(await prepareSource({ files, from }));

const faultsOf = ({ diagnostics }) => diagnostics.filter(({ severity }) => /error|warning/.test(severity));

/** The schema's DBML has no error, so the import opens as a project. */
export async function expectValidDbml(schema, message?) {
  const { files } = await writeSchema(schema, { to: "dbml" });
  const { diagnostics } = readDbml(files.map(({ name, content }) => ({ name, text: content })));
  expect(
    diagnostics.filter(({ severity }) => severity === "error"),
    message,
  ).toEqual([]);
}

async function thereAndBack(schema, id, options) {
  const written = await writeSchema(schema, { to: id, options });
  const back = await read(written.files.map(({ name, content }) => saved(name, content)));
  return { back, losses: written.diagnostics.filter(({ severity }) => severity !== "info") };
}

/**
 * What is written is detected, and reads back with no complaint. Of everyday schemas, the facets in `keeps` come back
 * the same. Of any schema, a facet that comes back changed was reported when it was written.
 */
export async function checkRoundTrip(id, keeps, options = {}) {
  const cases = [{ label: "the hard schema", schema: HARD_SCHEMA, exact: [] }];
  for (let seed = 1; seed <= RUNS; seed++)
    cases.push(
      { label: `everydaySchema(${seed})`, schema: everydaySchema(seed), exact: keeps },
      { label: `portableSchema(${seed})`, schema: portableSchema(seed, "none"), exact: [] },
    );
  for (const { label, schema, exact } of cases) {
    const { back, losses } = await thereAndBack(schema, id, options).catch((error) => {
      throw new Error(`${label}: ${error.message}`, { cause: error });
    });
    expect(back.format.id, label).toBe(id);
    expect(faultsOf(back), label).toEqual([]);
    expect(back.schema.tables.length, label).toBeGreaterThanOrEqual(schema.tables.length);
    await expectValidDbml(back.schema, label);
    for (const facet of losses.length > 0 ? exact : Object.keys(FACETS))
      expect(factsOf(back.schema, facet), `${facet} of ${label}`).toEqual(factsOf(schema, facet));
  }
}

const PIECES = [
  ..."{}[]()<>\"'`\\,:;@#&*|-.\n\t ",
  "null",
  "-1",
  "1e999",
  "[]",
  "{}",
  '""',
  "__proto__",
  "constructor",
  "😀",
];

function mutated(text, random) {
  const [at, length] = [random(text.length), 1 + random(random(2) ? 3 : 60)];
  const words = [...text.matchAll(/\w+/g)];
  const word = () => words[random(words.length)] ?? Object.assign([""], { index: 0 });
  const piece = PIECES[random(PIECES.length)];
  const replaceWord = (by, { 0: old, index } = word()) =>
    text.slice(0, index) + by + text.slice(index + old.length);
  const lines = text.split("\n");
  const line = random(lines.length);
  return [
    () => text.slice(0, at) + text.slice(at + length),
    () => text.slice(0, at) + piece + text.slice(at),
    () => text.slice(0, at) + piece.repeat(3000) + text.slice(at),
    () => text.slice(0, at),
    () => replaceWord(word()[0]),
    () => replaceWord(word()[0]),
    () => replaceWord(piece),
    () => replaceWord(""),
    () => lines.toSpliced(line, 1).join("\n"),
    () => lines.toSpliced(random(lines.length), 0, lines[line]).join("\n"),
  ][random(10)]();
}

/** A damaged file is refused with a message, or gives a schema that opens. A hang ends at the test's time limit. */
export async function checkMutations(id, name, text) {
  let opened = 0;
  for (let seed = 1; seed <= RUNS * 4; seed++) {
    const random = seeded(seed);
    let damaged = mutated(text, random);
    while (random(3) === 0) damaged = mutated(damaged, random);
    const label = `seed ${seed}:\n${damaged.slice(0, 3000)}`;
    const result = await read([saved(name, damaged)], id).catch((error) => {
      if (!isInputError(error)) throw new Error(`${error.message}, with ${label}`, { cause: error });
      expect(error.message, label).not.toMatch(/\[object |\bundefined\b|\bNaN\b/);
    });
    if (!result) continue;
    opened++;
    if (id !== "dbml") await expectValidDbml(result.schema, label);
  }
  expect(opened, "damaged files that still opened").toBeGreaterThan(0);
}

/** The file is detected, and gives the same DBML however it is saved. `text` must have a letter such as é in a name or note. */
export async function checkSavedForms(id, name, text) {
  expect(text).toMatch(/[\xc0-\xff]/);
  const dbmlOf = async (bytes, more?) => {
    const { from, files } = await convert({ files: [{ name, bytes }], to: "dbml", ...more });
    return { from, dbml: files[0].content };
  };
  const clean = await dbmlOf(Buffer.from(text));
  expect(clean.from).toBe(id);
  const windows = text.replaceAll("\n", "\r\n");
  const utf16 = () => Buffer.from(`\ufeff${windows}`, "utf16le");
  for (const bytes of [Buffer.from(`\ufeff${text}`), Buffer.from(windows), utf16(), utf16().swap16()])
    expect(await dbmlOf(bytes)).toEqual(clean);
  expect(await dbmlOf(Buffer.from(windows, "latin1"), { encoding: "windows-1252" })).toEqual(clean);
  for (const other of [name.toUpperCase(), "stdin"])
    expect((await dbmlOf(undefined, { files: [saved(other, text)] })).from, other).toBe(id);
}
