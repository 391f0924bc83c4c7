import { join } from "node:path";
import { zipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { loadSourceFiles } from "@/lib/cli/source-files";
import { read, saved } from "@/test/formats/laws";
import { temporaryFolder } from "@/test/temporary-folder";
import { prepareSource } from "./source";

const DBT =
  "version: 2\nmodels:\n  - name: orders\n    columns:\n      - name: id\n        tests: [unique]\n";
const PROJECT = "name: shop\nprofile: shop\nmodel-paths: [models]\n";
const DIAGRAM = `# Shop\n\n\`\`\`mermaid\nerDiagram\n${"  a ||--o{ b : has\n".repeat(50)}\`\`\`\n`;
const ANVIL = '{"tables": [{"table": "a", "columns": [{"column": "id", "data_type": "string"}]}]}';
const SQL = "CREATE TABLE a (id int);";
const SIDECAR = "entities:\n  a:\n    description: A\n";
const CLUTTER = { "ci.yml": "jobs:\n  a: {}\n", "README.md": "# A\n", "en.json": '{"a": "b"}' };

const zipped = (files) => {
  const entries = Object.entries(files).map(([name, it]) => [`app/${name}`, Buffer.from(it)]);
  return { files: [{ name: "app.zip", bytes: zipSync(Object.fromEntries(entries)) }] };
};
const onDisk = (files) => loadSourceFiles(join(temporaryFolder(files)), {}, {});

describe.each([
  ["zip", zipped],
  ["folder", onDisk],
])("a %s with all sorts of files", (_, pack) => {
  test.each([
    ["dbt", "models/a.yml", { "models/a.yml": DBT, "models/orders.sql": "select 1 as id" }],
    ["dbt", "models/a.yml", { "models/a.yml": DBT, "docs/er.md": DIAGRAM }],
    [
      "dbt",
      "dbt_project.yml models/a.yml",
      {
        "dbt_project.yml": PROJECT,
        "models/a.yml": DBT,
        "macros/a.sql": SQL,
        "target/a.yml": DBT,
        "dbt_packages/a/a.yml": DBT,
      },
    ],
    [
      "postgres",
      "db/1.sql",
      { "db/1.sql": SQL, "dbt/dbt_project.yml": PROJECT, "dbt/a.yml": DBT, "dbt/a.sql": SQL },
    ],
    ["postgres", "1.sql", { "1.sql": SQL, "er.md": DIAGRAM, "a.json": ANVIL }],
    ["anvil", "model.json", { "model.json": ANVIL, "a.tsv": "id\tb\n1\t2\n3\t4\n" }],
    ["mermaid", "er.md", { "er.md": DIAGRAM }],
  ])("is read as %s from %s", async (id, names, files) => {
    const source = await prepareSource(await pack({ ...CLUTTER, ...files }));
    const read = source.files
      .map(({ name }) => name.replace(/^app\//, ""))
      .filter((name) => name !== "ci.yml");
    expect([source.format.id, read.sort().join(" ")]).toEqual([id, names]);
  });

  test("gives its dbdense.yaml as the sidecar", async () => {
    const { files, sidecar } = await prepareSource(await pack({ "a.sql": SQL, "dbdense.yaml": SIDECAR }));
    expect([files.length, sidecar.text]).toEqual([1, SIDECAR]);
  });

  test("is refused where none holds a schema", async () => {
    await expect(prepareSource(await pack(CLUTTER))).rejects.toThrow(
      "There is no file here that holds a schema.",
    );
  });
});

test.each([
  ["a.json", '{"name": "app", "dependencies": {}}', "an npm package's manifest"],
  ["a.json", '{"openapi": "3.1.0", "paths": {}}', "an OpenAPI document"],
  ["a.json", '{"a": 1}', "JSON, but not of a schema format"],
  ["a.yml", "services:\n  db:\n    image: postgres\n", "a Docker Compose file"],
  ["a.yml", "a: 1\n", "YAML, but not of a schema format"],
  ["a.yml", SIDECAR, "a dbdense sidecar"],
  ["a.csv", 'id;name\n1;"a;b"\n2;c\n', "rows of data, separated by semicolons"],
  ["a.md", "# A\n\n```py\nfrom a import b\n```\n", "Markdown with no erDiagram"],
  ["a.py", "from django.db import models\n", "Python code"],
  ["a.puml", "@startuml\nentity a\n@enduml\n", "PlantUML"],
  ["a.edmx", '<?xml version="1.0"?>\n<edmx:Edmx/>', "an Entity Framework model"],
  ["a.dbml", "<!DOCTYPE html>\n<html></html>", "a web page"],
  ["a.sql", "version https://git-lfs.github.com/spec/v1\noid sha256:1\nsize 9\n", "a Git LFS pointer"],
])("%s that is no schema is told as what it looks like: %#", async (name, text, what) => {
  await expect(read([saved(name, text)])).rejects.toThrow(`This file looks like ${what}`);
});

test.each([
  ["drawdb", ANVIL, "AnVIL data model", "anvil"],
  ["postgres", DBT, "dbt", "dbt"],
  ["dbml", ANVIL, "AnVIL data model", "anvil"],
  ["dctx", SQL, "SQL", "postgres"],
])("a file that is wrongly named as %s gets the format that reads it", async (from, text, label, id) => {
  await expect(read([saved("a", text)], from)).rejects.toThrow(
    new RegExp(`looks like ${label}, .*--from ${id}`),
  );
});

test("a code page that breaks the syntax is named as the cause", async () => {
  const bytes = Buffer.from(ANVIL.replace('"id"', '"\x95\x5cx"'), "latin1");
  await expect(read([{ name: "a.json", bytes }])).rejects.toMatchObject({ code: "ambiguous-encoding" });
});
