import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { temporaryFolder } from "@/test/temporary-folder";
import { runCli } from "./program";

const FILES = {
  "model.dbml": "Table users {\n id int [pk]\n}\nTable tags {\n name text [pk]\n}",
  "good/users.csv": "id\n1\n",
  "good/.users.csv": "hidden",
  "twice.csv": "id\n1\n1\n",
  "extra.csv": "id,age\n1,2\n",
  "tags.csv": "name\nno id\n",
  "users.xlsx": "PK\x03\x04",
  "users.tsv": "id\n1\n",
};

/** In `args`, @ stands for the folder of the files. */
async function run(args) {
  const folder = temporaryFolder(FILES);
  const text = { stdout: "", stderr: "" };
  const output = (name) => ({ write: (chunk) => (text[name] += chunk) });
  const given = `check-data @model.dbml ${args}`.split(" ").map((it) => it.replace("@", `${folder}/`));
  const code = await runCli(given, { stdout: output("stdout"), stderr: output("stderr") });
  return { code, folder, ...text };
}

test.each([
  ["@good", 0, "Passed: no errors. Checked 1 row in 1 file."],
  ["users=@twice.csv", 1, "| 3 | `id` | `1` | Row 2 has the same value. |"],
  ["users=@extra.csv", 0, "Extra columns: 1 warning"],
  ["users=@extra.csv --strict", 1, "Extra columns: 1 warning"],
  ["user=@twice.csv", 2, 'Did you mean "users"?'],
  ["@twice.csv", 2, "No file matches a table"],
  ["@absent.csv", 2, "There is no such file"],
  ["@users.xlsx", 2, "Save each sheet as CSV or TSV"],
  ["@good --encoding klingon", 2, 'no encoding "klingon"'],
  ["@users.tsv --load-files @", 2, "would be overwritten"],
  ["@users.tsv --output @users.tsv", 2, "would be overwritten"],
])("%s exits with %i", async (args, expected, words) => {
  const { code, stdout, stderr } = await run(args);
  expect(stdout + stderr).toContain(words);
  expect(code).toBe(expected);
});

test("the report and the load files are written where they are asked for", async () => {
  const { folder, stdout } = await run("@good --output-format json --output @report.json --load-files @out");
  expect(stdout).toBe("");
  expect(JSON.parse(readFileSync(join(folder, "report.json"), "utf8"))).toMatchObject({ valid: true });
  expect(readFileSync(join(folder, "out/users.tsv"), "utf8")).toBe("entity:users_id\tid\n1\t1\n");
});

test("load files are written whole or not at all", async () => {
  expect(existsSync(join((await run("users=@twice.csv --load-files @out")).folder, "out"))).toBe(false);
  const { code, folder, stderr } = await run("@good @tags.csv --load-files @out");
  expect(stderr).toContain('tags.csv:2: error: "no id" is no id for AnVIL');
  expect([code, readdirSync(join(folder, "out"))]).toEqual([2, []]);
});
