import { expect, test } from "vitest";
import { readDbml } from "@/lib/dbml/read";
import { referenceKey } from "@/lib/schema/elements";
import { checkMutations, checkRoundTrip, checkSavedForms, read, saved } from "@/test/formats/laws";
import { writeSchema } from "../convert";
import { readDctx } from "./read/read";
import { writeDctx } from "./write/write";

const key = (name, more, ...fields) =>
  `<Key Guid="{${name}}" Name="${name}" KeyType="KEY" ${more}>${fields.map((it, at) => `<Component FieldId="{${it}}" Order="${at + 1}" Ascend="true"/>`).join("")}</Key>`;
const MAPPINGS = '<ForeignMapping Field="{f1}"/><PrimaryMapping Field="{g1}"/>';
const TEXT = `<?xml version="1.0" encoding="UTF-8"?>
<Dictionary Name="zoo" Version="1" DctxFormat="4">
<Table Guid="{t1}" Name="Keeper" Description="Café staff" Prefix="KEE" Driver="TOPSPEED" Create="true" Thread="true">
  <Option Property="Audited" PropertyType="4"/>
  <Field Guid="{f1}" Name="Id" DataType="LONG" Size="4" ScreenPicture="@n-14" ScreenPrompt="Id:"/>
  <Field Guid="{f2}" Name="Home" DataType="GROUP">
    <Field Guid="{f3}" Name="Town" DataType="CSTRING" Size="31" InitialValue="'O''Hare &lt;&lt;1>'"/>
    <Field Guid="{f4}" Name="Zone" DataType="STRING" Size="1"><Validity Check="INLIST" Choices="North|South" Values="N|S"/></Field>
  </Field>
  <Field Guid="{f5}" Name="Hired" DataType="LONG" Size="4" ScreenPicture="@d6" InitialValue="TODAY()"/>
  <Field Guid="{f6}" Name="Pay" DataType="DECIMAL" Size="7" Places="2" Dim1="12"/>
  ${key("ById", 'Unique="true" Primary="true" AutoNumber="true" Exclude="true"', "f1")}
  ${key("ByHome", "", "f2")}
</Table>
<Table Guid="{t2}" Name="Visit" Prefix="VIS" Driver="MSSQL" Path="dbo.keeper_visits" Thread="true">
  <Field Guid="{g1}" Name="Keeper" ExternalName="keeper id | READONLY" DataType="LONG" Size="4"><Validity Check="INFILE" Lookup="{t1}"/></Field>
  <Field Guid="{g2}" Name="At" DataType="STRING" Size="8"/>
  <Field Guid="{g3}" Name="At_GROUP" DataType="GROUP" Over="At">
    <Field Guid="{g4}" Name="At_DATE" DataType="DATE"/><Field Guid="{g5}" Name="At_TIME" DataType="TIME"/>
  </Field>
  <Field Guid="{g6}" Name="Done" DataType="BYTE" Size="1" InitialValue="1"><Validity Check="BOOLEAN"/></Field>
  ${key("ByKeeper", "", "g1", "g4", "g5")}
</Table>
<Relation PrimaryTable="{t1}" ForeignTable="{t2}" PrimaryKey="{ById}" ForeignKey="{ByKeeper}" Delete="CLEAR" Update="CASCADE_SERVER">${MAPPINGS}</Relation>
</Dictionary>
`;
const readText = (text) => readDctx([{ name: "a.dctx", text }]);
const write = (schema) => writeDctx(schema, { options: {} });

test("groups, arrays, dates, external names, lists and keys become their SQL counterparts", () => {
  const { schema, diagnostics } = readText(TEXT);
  const [keeper, visits] = schema.tables;
  expect(diagnostics).toEqual([]);
  expect(
    schema.tables.map(({ name, columns }) => [
      name,
      ...columns.map((it) => `${it.name} ${it.type.spelling} ${it.default?.value ?? ""}`.trim()),
    ]),
  ).toEqual([
    [
      "Keeper",
      "Id integer",
      "Town varchar(30) O'Hare <1>",
      "Zone varchar(1)",
      "Hired date CURRENT_DATE",
      "Pay decimal(7,2)[]",
    ],
    ["keeper_visits", "keeper id integer", "At timestamp", "Done boolean true"],
  ]);
  expect(keeper.columns[0]).toMatchObject({ identity: {}, notNull: true });
  expect(keeper.columns[0].settings).toBeUndefined();
  expect(keeper.checks).toEqual([{ column: "Zone", expression: `"Zone" IN ('N', 'S')` }]);
  expect(
    [keeper, visits].map(({ indexes: [it] }) => [it.name, ...it.parts.map(({ value }) => value)]),
  ).toEqual([
    ["KEE_ByHome", "Town", "Zone"],
    ["VIS_ByKeeper", "keeper id", "At"],
  ]);
  expect(schema.references).toMatchObject([
    { from: { columns: ["keeper id"] }, to: { columns: ["Id"] }, onDelete: "set null", onUpdate: "cascade" },
  ]);
});

test.each([
  '<PrimaryMapping Field="{g1}"/>',
  '<ForeignMapping Field="{f1}"/><ForeignMapping/>',
  '<ForeignMapping Field="{g1}"/><PrimaryMapping Field="{f1}"/>',
  "",
])("a relation with the mappings %j links the same fields", (mappings) => {
  const keys = (text) => readText(text).schema.references.map(referenceKey);
  expect(keys(TEXT.replace(MAPPINGS, mappings))).toEqual(keys(TEXT));
});

test("overlays and global variables are named as losses", () => {
  const more =
    '<Table Name="Glo" Usage="Global"/><Table Name="T"><Field Name="A" DataType="LONG"/><Field Name="B" DataType="BYTE" Over="A"/></Table>';
  const { schema, diagnostics } = readText(TEXT.replace("<Relation", `${more}<Relation`));
  expect(schema.tables.at(-1).columns).toHaveLength(1);
  expect(diagnostics.map(({ message }) => message.split(": ")[1])).toEqual(['"Glo".', '"T.B".']);
});

test("a dictionary comes back from its DBML with nothing lost, and with the same GUIDs each time", async () => {
  const { schema } = readText(TEXT);
  const [{ content: text }] = (await writeSchema(schema, { to: "dbml" })).files;
  const { files, diagnostics } = write(readDbml([{ name: "a.dbml", text }]).schema);
  expect(diagnostics).toEqual([]);
  expect(readText(files[0].content).schema).toEqual(schema);
  const guids = (content) => content.match(/ Guid="[^"]+"/g);
  expect(guids(write(schema).files[0].content)).toEqual([...new Set(guids(files[0].content))]);
});

test("a type that is changed after the import is the one written", () => {
  const text = "Table t {\n a bool [clarion_data_type: 'CSTRING', clarion_size: '9']\n}";
  expect(write(readDbml([{ name: "a.dbml", text }]).schema).files[0].content).toContain(
    'DataType="BYTE" Size="1"',
  );
});

test.each(['encoding="windows-1251"', "\n  encoding = 'Windows-1251'"])(
  "the declaration's %j is how the file is read",
  async (declared) => {
    const bytes = Buffer.from(TEXT.replace('encoding="UTF-8"', declared), "latin1");
    expect((await read([saved("a.dctx", bytes)])).schema.tables[0].note).toBe("Cafй staff");
  },
);

const KEEPS =
  "tables columns identities primaryKeys uniqueness indexes references cardinalities actions tableNotes columnNotes";
test("what is written reads back", () => checkRoundTrip("dctx", KEEPS.split(" ")), 60_000);
test("a damaged file is refused or opens", () => checkMutations("dctx", "a.dctx", TEXT), 60_000);
test("however it is saved, it reads the same", () => checkSavedForms("dctx", "a.dctx", TEXT));
