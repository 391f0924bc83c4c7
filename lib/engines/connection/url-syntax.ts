import type { EngineId } from "@/lib/schema/model";
import { parameterName, unreadable, type ConnectionString } from "./parameters";

const SCHEMES: Record<EngineId, readonly string[]> = {
  postgres: ["postgres", "postgresql", "pgsql", "pg", "postgis"],
  mysql: ["mysql", "mysql2", "mariadb"],
  sqlite: ["sqlite", "sqlite3", "libsql"],
  mssql: ["mssql", "sqlserver"],
  oracle: ["oracle"],
  snowflake: ["snowflake"],
};

/** Any scheme but the web's counts, so that a mistyped one is not repeated, password and all, as a file name. */
export const URL_START = /^(?:jdbc:\w+:|postgres(?:ql)?:|(?!(?:https?|file):)[a-z][\w+.-]+:\/\/)/i;

/** Each one costs a pass over the string. */
const MAX_AT_SIGNS = 64;

const HOST = /^(?:\[([\da-f:.]+(?:%[\w.-]+)?)\]|([^\s:@[\]#]*))(?::(\d*))?$/i;
const AFTER_CREDENTIALS = /^([^/?]*)(?:\/([^?@]*))?(?:\?(.*))?$/;
const MAY_HOLD_AT_SIGN = /^(?:user|password|dbname|host|options|application_?name|passfile|ssl\w+)$/;

export function readUrl(text: string): ConnectionString {
  const [, jdbc, scheme = "", rest = ""] = /^(jdbc:)?([^:+]*)[^:]*:(.*)$/is.exec(text) ?? [];
  const engines = Object.keys(SCHEMES) as EngineId[];
  const engine = engines.find((id) => SCHEMES[id].includes(scheme.toLowerCase()));
  if (engine !== "postgres") return { engine, parameters: new Map() };
  if (/[\r\n]/.test(rest)) throw unreadable("it has more than one line");
  if (!rest.startsWith("//")) throw unreadable('"//" is missing before the host');

  // People rarely percent-encode a password, so it may hold any of @ / ? #. The credentials end at the
  // first @ after which the rest is well formed.
  const body = rest.slice(2);
  const atSigns = Array.from(body.matchAll(/@/g), ({ index }) => index);
  for (const end of [-1, ...atSigns.slice(0, MAX_AT_SIGNS)]) {
    const beforeComment = body.slice(end + 1).split(/\s#/)[0]!;
    const location = readLocation(beforeComment.trimEnd(), jdbc !== undefined);
    if (!location) continue;
    const [user = "", ...password] = body.slice(0, Math.max(end, 0)).split(":");
    const all = [["user", decode(user)], ["password", decode(password.join(":"))], ...location] as const;
    return { engine, parameters: new Map(all.filter(([, value]) => value !== "")) };
  }
  throw unreadable(
    "the host, port or parameters are not well formed (a port is a number, and an IPv6 address goes in brackets)",
  );
}

/** `host:port,host:port/database?name=value`, or nothing if the text is not that. */
function readLocation(text: string, isJdbc: boolean): [string, string][] | undefined {
  const [whole, authority = "", database = "", query = ""] = AFTER_CREDENTIALS.exec(text) ?? [];
  const hosts = authority.split(",").map((host) => HOST.exec(host));
  if (whole === undefined || !hosts.every((host) => host !== null)) return undefined;
  const parameters: [string, string][] = [
    ["host", hosts.map(([, ipv6, name]) => ipv6?.replace("%25", "%") ?? decode(name!)).join(",")],
    ["port", hosts.map(([, , , port]) => port ?? "").join(",")],
    ["dbname", decode(database)],
  ];
  for (const pair of query.split(/&(?:amp;)?/).filter(Boolean)) {
    const [, written, value = ""] = /^([\w.-]+)(?:=(.*))?$/.exec(pair) ?? [];
    if (written === undefined) return undefined;
    const name = parameterName(written);
    if (value.includes("@") && !MAY_HOLD_AT_SIGN.test(name)) return undefined;
    parameters.push([name, decode(isJdbc ? value.replaceAll("+", " ") : value)]);
  }
  return parameters;
}

/** Text that is not valid percent-encoding, such as `50%off`, was never encoded. */
function decode(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}
