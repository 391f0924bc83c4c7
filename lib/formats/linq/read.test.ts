import { expect, test } from "vitest";
import { checkMutations, checkSavedForms, read, saved } from "@/test/formats/laws";
import { proveEfcore } from "@/test/orms/efcore";
import { convert } from "../convert";

const database = (body, attributes = "") => `<?xml version="1.0" encoding="utf-8"?>
<Database Name="Fleet" ${attributes} xmlns="http://schemas.microsoft.com/linqtosql/dbml/2007">
${body}
</Database>`;
const KEY = '<Column Name="ID" Type="System.Int32" DbType="Int NOT NULL" IsPrimaryKey="true" />';
const table = (name, type, body = "") =>
  `<Table Name="${name}"><Type Name="${type}">${KEY}${body}</Type></Table>`;

const FLEET = database(
  `<Connection ConnectionString="Server=db;Password=hunter2" Provider="System.Data.SqlClient" />
<Table Name="dbo.[Dépôt List]" Member="Yards">
  <Type Name="Depot" Id="ID1">
    <Column Name="DepotID" Type="System.Int32" DbType="Int NOT NULL IDENTITY" IsPrimaryKey="true" />
    <Column Name="[Opened On]" Member="Opened" Type="System.DateTime" DbType="Date" CanBeNull="true" />
    <Column Name="event" Type="System.String" DbType="NVarChar(9)" />
    <Association Name="FK_Home" Member="Parked" OtherKey="Home" Type="Vehicle" DeleteRule="SET NULL" />
  </Type>
</Table>
<Table Name="road.Vehicles" Member="Vehicles">
  <Type Name="Vehicle">
    ${KEY}
    <Column Name="Kind" Type="System.Char" DbType="Char(1) NOT NULL" IsDiscriminator="true" />
    <Column Name="home_id" Member="Home" Type="System.Int32" DbType="Int" />
    <Association Name="FK_Home" Member="Base" ThisKey="Home" Type="Depot" IsForeignKey="true" />
    <Type Name="Van" InheritanceCode="V">
      <Column Name="Load" Type="System.Decimal" CanBeNull="false" />
      <Type Name="Camper" InheritanceCode="C" />
    </Type>
  </Type>
</Table>
<Function Name="dbo.[Close {Depot}]" Method="Close">
  <Parameter Name="DepotID" Parameter="depotID" Type="System.Int32" DbType="Int" />
  <Parameter Name="Refund" Parameter="out" Type="System.Decimal" DbType="Decimal(9,2)" Direction="InOut" />
  <Parameter Name="Reason" Type="System.String" DbType="NVarChar(MAX)" Direction="Out" />
  <Return Type="System.Int32" />
</Function>
<Function Name="dbo.Depots" Method="OpenDepots"><ElementType IdRef="ID1" /></Function>
<Function Name="road.Report" Method="Report">
  <ElementType IdRef="ID1" />
  <ElementType Name="Total"><Column Name="" Member="Column1" Type="System.Int32" DbType="Int" /></ElementType>
</Function>
<Function Name="dbo.Age" IsComposable="true">
  <Parameter Name="id" Type="System.Int32" DbType="Int" /><Return Type="System.Int16" />
</Function>
<Function Name="dbo.Near" IsComposable="true">
  <ElementType Name="Place"><Column Name="[Km Away]" Member="Km" Type="System.Double" DbType="Float NOT NULL" /></ElementType>
</Function>`,
  'Class="FleetDataContext" ContextNamespace="Fleet.Data" EntityNamespace="Fleet.Model"',
);

async function written(text, to, options = {}) {
  const { files, diagnostics } = await convert({ files: [saved("a.dbml", text)], to, options });
  const content = files.map((it) => it.content).join("\n");
  return { content, all: [content, ...diagnostics.map((it) => it.message)].join("\n") };
}

// prettier-ignore
test.each([
  ['Type="System.Int32" DbType="Int NOT NULL IDENTITY(100, 5)"', "a int [increment, not null, identity_options: 'START WITH 100 INCREMENT BY 5']"],
  ['Type="System.Decimal" DbType="Decimal (9, 2) NOT NULL DEFAULT 0"', "a decimal(9,2) [not null, default: 0]"],
  ['Type="System.Data.Linq.Binary" DbType="Timestamp" IsVersion="true"', "a rowversion\n"],
  ['Type="System.Data.Linq.Binary" IsVersion="true"', "a rowversion\n"],
  ['Type="System.Object" DbType="Variant"', "a sql_variant\n"],
  ['Type="System.Guid"', "a uniqueidentifier [not null]"],
  ['Type="System.Nullable&lt;System.Int64&gt;"', "a bigint\n"],
  ['Type="string"', "a nvarchar(4000)\n"],
  ['Type="System.String" DbType="Phone2; DROP"', "so it is read as nvarchar(4000)"],
  ['Type="global::App.Mood" DbType="TinyInt"', "a tinyint [linq_type: 'global::App.Mood']"],
  ['Type="int" DbType="Int" Expression="([ID]*(2))"', "a int [generated_as: '[ID]*(2)', virtual: true]"],
  ['Type="int" DbType="Int" Expression="dbo.f(ID)"', "a int [linq_generated: 'always', linq_expression: 'dbo.f(ID)']"],
  ['Type="int" DbType="Int" IsDbGenerated="true"', "a int [linq_generated: 'insert']"],
  ['Type="int" DbType="Int" IsDelayLoaded="true"', 'IsDelayLoaded is left out, since it only shapes LINQ to SQL\'s own code: "T.a"'],
])("a column with %s gives %s", async (attributes, wanted) =>
  expect((await written(database(table("Ts", "T", `<Column Name="a" ${attributes} />`)), "dbml")).all).toContain(wanted),
);

// prettier-ignore
test.each([
  ["on the child", "", 'Name="A_B" ThisKey="a" IsForeignKey="true"', ["Ref: Bs.a > Ps.ID"]],
  ["on the parent", 'Name="fk" OtherKey="a" DeleteRule="CASCADE"', "", ["Ref fk: Bs.a > Ps.ID [delete: cascade]"]],
  ["with no side marked", 'OtherKey="a"', 'ThisKey="a"', ["Ref: Bs.a > Ps.ID"]],
  ["between keys", 'Cardinality="One"', 'IsForeignKey="true"', ["Ref: Ps.ID - Bs.ID"]],
  ["of one to one", 'OtherKey="a" Cardinality="One"', 'ThisKey="a" IsForeignKey="true"', ["a int [unique]", "Ref: Ps.ID - Bs.a"]],
  ["on a missing member", "", 'ThisKey="b" IsForeignKey="true"', ['"Bs" has no column "b"']],
])("an association %s", async (_, down, up, wanted) => {
  const side = (type, attributes) => attributes && `<Association Type="${type}" ${attributes} />`;
  const child = table("Bs", "B", `<Column Name="a" Type="int?" />${side("A", up)}`);
  const { all } = await written(database(table("Ps", "A", side("B", down)) + child), "dbml");
  for (const line of wanted) expect(all).toContain(line);
  expect(all.match(/^Ref/gm)?.length ?? 1).toBe(1);
});

test("DbLinq's file is read for its own engine", async () => {
  const columns = `<Column Name="n" Type="System.Int32" DbType="integer(32,0)" Expression="nextval('s')" />
    <Column Name="at" Type="System.DateTime" DbType="timestamp without time zone" Expression="now()" />`;
  const routine = '<Function Name="f"><Return Type="System.String" DbType="text" /></Function>';
  const text = database(table("shop.ts", "T", columns) + routine, 'Provider="PostgreSQL"');
  const { content, all } = await written(text, "postgres");
  expect(content).toMatch(/CREATE TABLE ts \(.*n integer .*IDENTITY.*DEFAULT now\(\)/s);
  expect(content).not.toContain("FUNCTION");
  expect(all).toContain("body is not known");
});

test("a file with only procedures is read", async () =>
  expect((await written(database('<Function Name="dbo.Tidy" />'), "efcore")).content).toContain(
    "int Tidy()",
  ));

test.each(["postgres", "mysql", "sqlite", "mssql", "oracle", "snowflake"])(
  "no signature is in the DDL for %s",
  async (to) => {
    const { content, all } = await written(FLEET, to);
    expect(content).not.toMatch(/PROCEDURE|FUNCTION|NAMED/);
    expect(all).toContain('"road.Report"');
  },
);

test.each(["hunter2", "a&hunter2;", 'a" hunter2="1" hunter2="', "<hunter2>"])(
  "the password %s reaches nothing",
  async (password) => {
    const text = FLEET.replace("hunter2", password);
    expect(
      JSON.stringify(
        (({ schema, diagnostics }) => [schema, diagnostics])(await read([saved("a.dbml", text)])),
      ),
    ).not.toContain("hunter2");
    await expect(read([saved("a.dbml", text.slice(0, text.indexOf("Provider")))])).rejects.toThrow(
      /^(?!.*hunter2)/s,
    );
  },
);

test("EF Core gets the file's names, inheritance and routines, by way of DBML too", async () => {
  const { content } = await written(FLEET, "efcore");
  expect((await written((await written(FLEET, "dbml")).content, "efcore")).content).toBe(content);
  await proveEfcore((await read([saved("a.dbml", FLEET)])).schema, {});
  for (const wanted of [
    "namespace Fleet.Data;\n\nusing global::Fleet.Model;\n\npublic partial class FleetDataContext",
    "DbSet<Depot> Yards",
    "public int DepotID { get; set; }\n\n    public DateTime? Opened { get; set; }\n\n    public string? @event",
    "entity.HasOne(d => d.Base).WithMany(p => p.Parked).HasForeignKey(d => d.Home).OnDelete(DeleteBehavior.SetNull)",
    "public abstract partial class Vehicle",
    "class Van : Vehicle\n{\n    public decimal? Load",
    'entity.HasDiscriminator(e => e.Kind).HasValue<Van>("V").HasValue<Camper>("C");',
    "int Close(int? depotID, ref decimal? @out, out string? Reason)",
    '"EXEC @returnValue = [dbo].[Close {{Depot}}] @DepotID = @p0, @Refund = @p1 OUTPUT, @Reason = @p2 OUTPUT"',
    "SqlDbType.Decimal) { Precision = 9, Scale = 2, Direction = ParameterDirection.InputOutput,",
    "SqlDbType.NVarChar, -1) { Direction = ParameterDirection.Output }",
    "@out = parameters[1].Value as decimal?;",
    'Set<Depot>().FromSqlRaw("EXEC @returnValue = [dbo].[Depots]", parameters).ToList()',
    "(List<Depot>, List<Total>) Report(out int returnValue)",
    "Column1 = reader.IsDBNull(0) ? default(int?) : reader.GetFieldValue<int>(0),",
    'HasDbFunction(() => Age(default(int?))).HasName("Age").HasSchema("dbo");',
    "IQueryable<Place> Near()",
    '[Column("Km Away")]\n    public double Km',
  ])
    expect(content.replace(/\n\s+\./g, ".")).toContain(wanted);
});

test("options go before the file's names", async () => {
  const { content } = await written(FLEET, "efcore", {
    namespace: "A",
    context: "B",
    schema: "s",
    nullable: "disable",
  });
  expect(content).toMatch(
    /namespace A;.*class B : DbContext.*out string Reason.*\(object\)depotID.*\[s\]\.\[Depots\]/s,
  );
});

test("the file may be saved in any way", () => checkSavedForms("linq", "fleet.dbml", FLEET));
test("a damaged file is read or refused", () => checkMutations("linq", "fleet.dbml", FLEET));
