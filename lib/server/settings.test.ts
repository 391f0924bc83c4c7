import { expect, test } from "vitest";
import { readSettings } from "./settings";

test("with nothing set, Crowfoot is local on port 3000", () => {
  expect(readSettings({}, { PORT: "", DATABASE_URL: "" })).toMatchObject({
    port: 3000,
    host: "127.0.0.1",
    databaseUrl: undefined,
    local: true,
  });
});

test("an option wins over its variable", () => {
  expect(readSettings({ port: 0 }, { PORT: "nonsense" }).port).toBe(0);
});

test.each([
  [{ CROWFOOT_HOST: "localhost" }, true],
  [{ CROWFOOT_HOST: "[::1]" }, true],
  [{ CROWFOOT_URL: "http://localhost:8080/" }, true],
  [{ CROWFOOT_HOST: "0.0.0.0" }, false],
  [{ CROWFOOT_HOST: "0.0.0.0", CROWFOOT_URL: "http://localhost:3000" }, false],
  [{ CROWFOOT_URL: "https://erd.example" }, false],
  [{ CROWFOOT_URL: "https://127.example" }, false],
])("with %j, local is %s", (env, local) => {
  expect(readSettings({}, env).local).toBe(local);
});

test.each([
  ["PORT", "80a"],
  ["PORT", "65536"],
  ["CROWFOOT_HOST", "localhost:3000"],
  ["DATABASE_URL", "mysql://me:hunter2@db.example/erd"],
  ["CROWFOOT_URL", "https://erd.example/crowfoot"],
  ["REDIS_URL", "cache.example:6379"],
  ["CROWFOOT_TRUSTED_PROXIES", "10.0.0.0/33"],
  ["CROWFOOT_TRUSTED_PROXIES", "proxy.example"],
  ["CROWFOOT_RATE_LIMITS", "exports=5"],
  ["CROWFOOT_LOG_LEVEL", "loud"],
  ["CROWFOOT_GUESTS", "maybe"],
  ["CROWFOOT_OIDC_ISSUER", "id.example"],
  ["CROWFOOT_ALLOWED_PRIVATE_HOSTS", "postgres://db.example"],
])("a bad %s is named, and not repeated", (name, value) => {
  expect(() => readSettings({}, { [name]: value })).toThrow(new RegExp(`^${name} must `));
  expect(() => readSettings({}, { [name]: value })).not.toThrow(value);
});

test("a provider needs both its address and a client id", () => {
  expect(() => readSettings({}, { CROWFOOT_OIDC_ISSUER: "https://id.example" })).toThrow(
    "CROWFOOT_OIDC_ISSUER needs CROWFOOT_OIDC_CLIENT_ID",
  );
});

test("a rate that is set replaces only its own default", () => {
  const ratesWith = (env) => readSettings({}, env).rates;
  expect(ratesWith({ CROWFOOT_HOST: "0.0.0.0", CROWFOOT_RATE_LIMITS: "Convert=5, write=0" })).toEqual({
    "sign-in": 10,
    create: 60,
    convert: 5,
    introspect: 20,
    write: 0,
  });
  expect(ratesWith({})).toMatchObject({ "sign-in": 10, create: 0 });
  expect(new Set(Object.values(ratesWith({ CROWFOOT_RATE_LIMITS: "off" })))).toEqual(new Set([0]));
});
