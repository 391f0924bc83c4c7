import { describe, expect, test } from "vitest";
import { readDbml } from "@/lib/dbml/read";
import { readMssqlScript } from "@/lib/engines/mssql/script/read";
import { HARD_SCHEMA } from "@/test/hard-schema";
import { proveEfcore } from "@/test/orms/efcore";
import { portableSchema } from "@/test/portable-schemas";
import { EFCORE_ENGINES } from "./engines";
import { writeEfcore } from "./write";

const SHOP = `
Enum mood {
  "so so"
  happy
}
Table users {
  id int [pk, increment]
  email varchar(80) [not null, note: 'a <b> & "c"']
  mood mood
  nick varchar(20) [unique]
  age int [default: 18, check: \`age > 0\`]
  indexes {
    \`lower(email)\` [unique, name: 'lowered']
  }
}
Table profiles {
  user_id int [pk, ref: - users.id]
}
Table tags {
  id bigint [pk]
}
Table logs {
  user_id smallint [not null, ref: > users.id]
}
Ref: users.id <> tags.id`;

async function written(options, schema = readDbml([{ name: "shop.dbml", text: SHOP }]).schema) {
  const { files, diagnostics } = await writeEfcore(schema, { options });
  const all = [...files.map((it) => `${it.name}\n${it.content}`), ...diagnostics.map((it) => it.message)];
  return all.join("\n").replace(/\n\s+\./g, ".");
}

describe.each(EFCORE_ENGINES)("for %s", (dialect) => {
  test("the hard schema gives C# whose names agree", () => proveEfcore(HARD_SCHEMA, { dialect }));
  test("any names and texts do too", async () => {
    for (let seed = 1; seed <= 12; seed++) await proveEfcore(portableSchema(seed, dialect), { dialect });
  });
});

test.each([
  [{}, "public string Email { get; set; } = null!;"],
  [{}, "public string? Nick { get; set; }"],
  [{}, '/// a &lt;b&gt; &amp; "c"'],
  [{}, 'entity.Property(e => e.Id).UseIdentityColumn().HasColumnName("id");'],
  [{}, 'entity.Property(e => e.Id).ValueGeneratedNever().HasColumnName("id");'],
  [{}, "HasDefaultValue(18)"],
  [{}, "tb.HasCheckConstraint("],
  [{}, "entity.HasOne(d => d.User).WithOne(p => p.Profile).HasForeignKey<Profile>(d => d.UserId)"],
  [{}, "entity.HasNoKey();"],
  [
    {},
    "entity.HasOne(d => d.User).WithMany().HasForeignKey(d => d.UserId).OnDelete(DeleteBehavior.ClientSetNull)",
  ],
  [{}, "entity.HasMany(d => d.Tags).WithMany(p => p.Users).UsingEntity<Dictionary<string, object>>("],
  [{ dialect: "postgres" }, '[PgName("so so")]\n    SoSo,'],
  [{ dialect: "postgres" }, 'npgsql.MapEnum<Mood>("mood")'],
  [{ dialect: "postgres" }, "public partial class Log\n{\n    public int UserId"],
  [{ dialect: "postgres" }, "no indexes on anything but distinct mapped columns"],
  [{ nullable: "disable" }, "public string Nick { get; set; }\n"],
  [{ nullable: "disable" }, "entity.Property(e => e.Email).IsRequired()"],
  [{ context: "Shop" }, "public Shop(DbContextOptions<Shop> options)"],
  [{ namespace: "A.Data", "entity-namespace": "A.Models" }, "namespace A.Data;\n\nusing global::A.Models;"],
  [{ schema: "sales" }, 'modelBuilder.HasDefaultSchema("sales");'],
])("with %j it writes %s", async (options, wanted) => expect(await written(options)).toContain(wanted));

test("a view is a keyless class with the columns whose types its query shows", async () => {
  const query = "SELECT u.email AS mail, count(*) AS total, f(x, y) AS other FROM users u GROUP BY 1";
  const { schema } = readDbml([{ name: "shop.dbml", text: SHOP }]);
  const text = await written({}, { ...schema, engine: "postgres", views: [{ name: "totals", query }] });
  expect(text).toContain("public string? Mail { get; set; }\n\n    public long? Total");
  expect(text).toContain('entity.ToView("totals");');
  expect(text).toContain('does not show its type: "totals.other"');
});

test.each([{ context: "../x" }, { context: "class" }, { namespace: "A..B" }])("%j is refused", (options) =>
  expect(written(options)).rejects.toThrow("Use a C# name"),
);

// prettier-ignore
test.each([
  ["PROC p @a int, @b AS varchar(9) = 'x', @c bit = 1 AS UPDATE t SET n = @a", 'int P(int? a, string? b = "x", bool? c = true)'],
  ["PROC p (@n int OUT) WITH RECOMPILE AS SELECT @n = count(*) FROM t", "int P(ref int? n)"],
  ["PROC p AS BEGIN SET NOCOUNT ON; IF EXISTS (SELECT 1 FROM t) SELECT TOP (3) t.n AS most, label l FROM t END", '[Column("most")]\n    public int? Most { get; set; }\n\n    [Column("l")]\n    public string? L'],
  ["PROC p AS INSERT INTO t SELECT * FROM t; DECLARE c CURSOR FOR SELECT n FROM t; SELECT n INTO #a FROM t", "int P()"],
  ["PROC p AS SELECT n, n * 2 AS twice FROM t", "List<TRow> P<TRow>()"],
  ["PROC p AS IF 1 = 1 SELECT n FROM t ELSE SELECT label FROM t", "List<TRow> P<TRow>()"],
  ["PROC p @sql nvarchar(99) AS EXEC (@sql)", "List<TRow> P<TRow>(string? sql)"],
  ["PROC p AS DELETE t OUTPUT deleted.n", "List<TRow> P<TRow>()"],
  ["PROC p @rows dbo.Ids READONLY AS RETURN 1", 'SqlDbType.Structured) { TypeName = "dbo.Ids", Value = rows2 }'],
  ["PROC p @c CURSOR VARYING OUTPUT AS RETURN", 'a type that it cannot map: "p"'],
  ["FUNCTION f (@d date) RETURNS decimal(5, 2) AS BEGIN RETURN 1 END", "decimal? F(DateTime? d)"],
  ["FUNCTION f () RETURNS TABLE AS RETURN (SELECT * FROM t)", "IQueryable<FResult> F()"],
  ["FUNCTION f () RETURNS @r TABLE (Id int PRIMARY KEY, UNIQUE (Id)) AS BEGIN RETURN END", "class FResult\n{\n    public int Id { get; set; }\n}"],
])("CREATE %s gives %s", async (routine, wanted) => {
  const text = `CREATE TABLE t (n int, label nvarchar(9))\nGO\nCREATE ${routine}\nGO\n`;
  const { schema } = await readMssqlScript([{ name: "a.sql", text }]);
  expect(await written({}, schema)).toContain(wanted);
  await proveEfcore(schema, {});
});
