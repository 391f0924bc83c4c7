import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { isConnectionString, parseConnectionString } from "./connection-string";

const read = (text) => Object.fromEntries(parseConnectionString(text).parameters);
const URL = "postgres://ann:s3cret@db.example.com:6543/shop";
const SHOP = { user: "ann", password: "s3cret", host: "db.example.com", port: "6543", dbname: "shop" };

describe("a connection string", () => {
  it.each([
    URL,
    URL.replace("postgres", "postgresql"),
    URL.replace("postgres", "POSTGRESQL+asyncpg"),
    `\ufeff  ${URL}\r\n`,
    `"${URL}"`,
    `“${URL}”`,
    `DATABASE_URL=${URL}`,
    `DATABASE_URL=${URL} # production`,
    `# Direct connection\nDATABASE_URL="${URL}" # production`,
    `export DATABASE_URL='${URL}'`,
    `$env:DATABASE_URL = "${URL}"`,
    `database=${URL}`,
    `"url": "${URL}",`,
    `psql '${URL}'`,
    `$ psql ${URL}`,
    "PGPASSWORD=s3cret psql -h db.example.com -p6543 \\\n  --username=ann shop",
    `psql "host=db.example.com port=6543 dbname=shop user=ann password=s3cret"`,
    "jdbc:postgresql://db.example.com:6543/shop?user=ann&password=s3cret",
    "spring.datasource.url=jdbc:postgresql://db.example.com:6543/shop?user=ann&password=s3cret",
    "postgres:///shop?host=db.example.com&port=6543&user=ann&password=s3cret",
    "host=db.example.com port = 6543 dbname='shop' user=ann password=s3cret",
    "DSN='host=db.example.com port=6543 dbname=shop user=ann password=s3cret'",
    "Host=db.example.com;Port=6543;Database=shop;User Id=ann;Password=s3cret;",
    "Server=db.example.com:6543; Database=shop; Username=ann; Password='s3cret'",
  ])("is read from %j", (text) => {
    expect(isConnectionString(text)).toBe(true);
    expect(parseConnectionString(text).engine).toBe("postgres");
    expect(read(text)).toEqual(SHOP);
  });

  it.each([
    "p@ss",
    "a/b?c#d",
    "123/x?a=b",
    "p@ss/word",
    "50%off",
    "a:b",
    "[x]",
    "a b+c",
    "a #b",
    "@@",
    "пароль",
  ])("keeps the password %j, percent-encoded or not", (password) => {
    for (const written of [password, encodeURIComponent(password)]) {
      const url = `postgres://ann:${written}@db.example.com:6543/shop?sslmode=require`;
      expect(read(url)).toEqual({ ...SHOP, password, sslmode: "require" });
    }
  });

  it("keeps any password that is encoded or quoted", () => {
    fc.assert(
      fc.property(fc.string({ minLength: 1 }), (password) => {
        expect(read(`postgres://ann:${encodeURIComponent(password)}@db/shop`).password).toBe(password);
        expect(read(`host=db password='${password.replace(/['\\]/g, "\\$&")}' user=ann`).password).toBe(
          password,
        );
      }),
      { seed: 1 },
    );
  });

  it.each([
    ["postgres://ann@[2001:db8::1]:5433/shop", { host: "2001:db8::1", port: "5433" }],
    ["postgres://ann@one:1,two/shop", { host: "one,two", port: "1," }],
    ["postgres://ann@%2Fvar%2Frun/shop", { host: "/var/run" }],
    ["postgres://ann@azure:pw@db/my%20shop", { user: "ann@azure", password: "pw", dbname: "my shop" }],
    [
      "jdbc:postgresql://db:5432/shop?user=ann@azure&password=a+b@c",
      { user: "ann@azure", password: "a b@c" },
    ],
    ["postgres://ann@db/shop?schema=sales&pgbouncer=true", { schema: "sales" }],
    ["jdbc:postgresql://db/shop?currentSchema=sales,hr", { schema: "sales,hr" }],
    ["host=db password=a;b=c user=ann", { password: "a;b=c", user: "ann" }],
  ])("%s says %j", (text, parameters) => {
    expect(read(text)).toMatchObject(parameters);
  });

  it.each([
    ["mysql://root:pw@db/shop", "mysql"],
    ["jdbc:sqlserver://db;user=sa", "mssql"],
    ["Server=db;Initial Catalog=shop;User Id=sa", "mssql"],
    ["jdbc:oracle:thin:@db:1521/shop", "oracle"],
    ["mongodb+srv://root:pw@db/shop", undefined],
  ])("%s is for the engine %s", (text, engine) => {
    expect(parseConnectionString(text).engine).toBe(engine);
  });

  it.each([
    "schema.sql",
    "-",
    "C:\\dumps\\postgres.sql",
    "https://example.com/a.sql",
    "Table users {}",
    "psql",
    "",
  ])("is not seen in %j", (text) => {
    expect(isConnectionString(text)).toBe(false);
    expect(() => parseConnectionString(text)).toThrow("This is not a connection string");
  });

  it.each([
    ["postgres://ann:s3cret", "a port is a number"],
    ["postgres://ann:s3cret@2001:db8::1/shop", "in brackets"],
    ["postgres:/ann:s3cret@db/shop", '"//" is missing'],
    ["postgres://ann:s3cret@db/shop\nOTHER=1", "more than one line"],
    ["postgres://ann%00replication:s3cret@db/shop", "NUL"],
    ["host=db password=my s3cret", "at character 21"],
    ["psql 'postgres://ann:s3cret@db/shop", "not closed"],
    ["psql postgres://ann:s3cret@db/shop -c 'select 1'", "remove the others"],
  ])("%j is refused with the cause and without the password", (text, cause) => {
    expect(() => parseConnectionString(text)).toThrow(cause);
    expect(() => parseConnectionString(text)).not.toThrow("s3cret");
  });
});
