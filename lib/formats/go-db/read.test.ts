import { expect, test } from "vitest";
import { nameKey } from "@/lib/schema/names";
import { checkMutations, checkSavedForms, read, saved } from "@/test/formats/laws";

/** `~` stands for a backtick. */
const go = (code) => `package model\n${code.replaceAll("~", "`")}\n`;

/** One line for each table, reference and message. `*` marks the key, `+` a numbered column and `?` one that can be null. */
async function listed(code) {
  const { schema, diagnostics } = await read([saved("m.go", go(code))]);
  const columnOf = ({ name, type, identity, notNull, settings }, key) =>
    `${key?.columns.includes(name) ? "*" : ""}${name} ${type.spelling}${identity ? "+" : notNull ? "" : "?"}${settings ? ` ${settings.go_db_options}` : ""}`;
  return [
    ...schema.tables.map(
      (it) => `${nameKey(it)}: ${it.columns.map((column) => columnOf(column, it.primaryKey)).join(", ")}`,
    ),
    ...schema.references.map(
      ({ from, to }) => `${from.table.name}.${from.columns} > ${to.table.name}.${to.columns}`,
    ),
    ...diagnostics.map(({ code }) => code),
  ];
}

const PK = 'ID int64 ~db:"id,pk"~';
const ID = 'ID string ~db:"id"~';

// prettier-ignore
test.each([
  ["the ORM's options and names", `type Person struct { ${PK}; HomeURL string; Gone *time.Time ~db:"gone,soft_delete"~; N int ~db:",nullable"~; X int ~db:"-"~; y int }`, ["persons: *id bigint+, home_url text, gone timestamptz? soft_delete, n integer?"]],
  ["TableName", `const s = "shop"\ntype A struct { ${PK} }\nfunc (*A) TableName() string { return s + ".a" }\ntype More struct { A; N int }`, ["shop.a: *id bigint+", "not-a-table"]],
  ["a computed name", `type Box struct { ${PK} }\nfunc (Box) TableName() string { return f() }`, ["boxes: *id bigint+", "unresolved-name"]],
  ["embedded structs", `type Keyed struct { ${PK} }\ntype Stamps struct { At time.Time ~db:"at"~ }\ntype City struct { Keyed; *Stamps; lib.Audit }`, ["cities: *id bigint+, at timestamptz", "unresolved-type"]],
  ["types that can be null", `type T struct { ${ID}; A sql.NullInt32; B sql.Null[bool]; C orm.Nullable[float32]; D pgtype.Int8; E uuid.NullUUID; F W }\ntype W struct { sql.NullString }\nfunc (W) Scan(v any) error { return nil }`, ["ts: *id text, a integer?, b boolean?, c real?, d bigint?, e uuid?, f text?"]],
  ["other types", `type T struct { ${ID}; A uuid.UUID; B decimal.Decimal; C pq.StringArray; D map[string]any; E []byte; F []int16 }`, ["ts: *id text, a uuid, b numeric, c text[]?, d jsonb?, e bytea?, f smallint[]?"]],
  ["relations by convention", `type User struct { ${PK}; Posts []*Post }\ntype Post struct { ${PK}; UserID int64; EditorID *int64; Editor *User; Fan *User }`, ["users: *id bigint+", "posts: *id bigint+, user_id bigint, editor_id bigint?", "posts.user_id > users.id", "posts.editor_id > users.id", "unresolved-relation"]],
  ["a composite relation", 'type A struct { X, Y int ~db:",pk"~; Bs []B ~orm:"rel=has_many,local=X|Y,foreign=P|Q"~ }\ntype B struct { P, Q int ~db:",pk"~ }', ["as: *x integer, *y integer", "bs: *p integer, *q integer", "bs.p,q > as.x,y"]],
  ["many to many", `type User struct { ${PK}; Roles []Role ~orm:"rel=many_to_many,join_table=grants"~ }\ntype Role struct { ${PK} }`, ["users: *id bigint+", "roles: *id bigint+", "grants: *user_id bigint, *role_id bigint", "grants.user_id > users.id", "grants.role_id > roles.id"]],
  ["sqlx's names", `type Person struct { PersonID int ~db:"person_id"~; LastName string }\ntype dbPlace struct { ${ID} }\nconst q = "SELECT * FROM place"`, ["people: *person_id integer+, lastname text", "place: *id text"]],
  ["no table for a query", `type User struct { ${ID}; Name string }\ntype Ranked struct { User; N int }\ntype GetUserRow struct { ${ID} }\ntype FriendRequest struct { ${ID} }`, ["users: *id text, name text", "friend_requests: *id text", "not-a-table"]],
  ["a joined struct", `type User struct { ${ID} }\ntype Pet struct { ${ID}; OwnerID string ~db:"owner_id"~; Owner User ~db:"owner"~ }`, ["users: *id text", "pets: *id text, owner_id text", "pets.owner_id > users.id"]],
  ["dbx's key", 'import "github.com/pafthang/dbx"\ntype T struct { Code string ~db:"pk,c"~ }', ["ts: *c text"]],
  ["a struct that embeds itself", `type T struct { *T; ${PK} }`, ["ts: *id bigint+"]],
])("reads %s", async (_, code, wanted) => expect(await listed(code)).toEqual(wanted));

test.each([
  ["gorm", 'gorm:"primaryKey"'],
  ["bun", 'bun:",pk"'],
])("%s keeps its files and folders", async (id, tag) => {
  const own = saved("app/a.go", go(`type A struct { ID int ~db:"id" ${tag}~ }`));
  const longer = saved("app/b.go", go(`type B struct { ${ID} }\n${"// more\n".repeat(50)}`));
  expect((await read([own])).format.id).toBe(id);
  expect((await read([own, longer])).format.id).toBe(id);
});

const SAMPLE = go(`// Café is a place.
type Café struct {
  ${PK}
  Tags []Tag ~orm:"rel=many_to_many"~
}
type Tag struct {
  ${PK}
  Name *string ~db:"name,unique,size:9"~
}
func (Tag) TableName() string { return "labels" }`);

test("the file may be saved in any way", () => checkSavedForms("go-db", "m.go", SAMPLE));
test("a damaged file is read or refused", () => checkMutations("go-db", "m.go", SAMPLE));
