import { parameterName, unreadable, type ConnectionString } from "./parameters";

export const KEYWORD_START =
  /^(?:host|hostaddr|port|dbname|database|user|password|passfile|service|options|application_name|connect_timeout|ssl[a-z]+)\s*=(?!\s*["']?(?:jdbc:|[\w+]+:\/\/))/;

export const PROPERTY_START =
  /^(?:host|server|data source|port|database|user ?(?:id|name)|uid|password)\s*=(?:(?!\s\w+\s*=)[^;\n])*;\s*[a-z ]+=/i;

/** libpq's `host=db.example.com dbname=shop password='it\'s me'`. */
export function readKeywords(text: string): ConnectionString {
  const pair = /(\w+)\s*=\s*(?:'((?:\\.|[^'\\])*)'|(?!')((?:\\.|[^\s\\])*))(?:\s+|$)/sy;
  const parameters = new Map<string, string>();
  while (pair.lastIndex < text.length) {
    const position = pair.lastIndex + 1;
    const [, name, quoted, plain] = pair.exec(text) ?? [];
    if (name === undefined) {
      throw unreadable(
        `name=value is expected at character ${position} (a value with spaces goes between single quotes)`,
      );
    }
    const value = (quoted ?? plain!).replace(/\\(.)/gs, "$1");
    if (value) parameters.set(parameterName(name), value);
  }
  return { engine: "postgres", parameters };
}

/** .NET's `Host=db.example.com;Database=shop;Username=me`. */
export function readProperties(text: string): ConnectionString {
  const pair = /([\w ]+)=\s*(?:"((?:""|[^"])*)"\s*|'((?:''|[^'])*)'\s*|([^;]*))(?:;[\s;]*|$)/y;
  const parameters = new Map<string, string>();
  while (pair.lastIndex < text.length) {
    const position = pair.lastIndex + 1;
    const [, name, double, single, plain] = pair.exec(text) ?? [];
    if (name === undefined) throw unreadable(`Name=value is expected at character ${position}`);
    const value = double?.replaceAll('""', '"') ?? single?.replaceAll("''", "'") ?? plain!.trim();
    if (value) parameters.set(parameterName(name), value);
  }
  const [, host, port] = /^([^:]+):(\d+)$/.exec(parameters.get("host") ?? "") ?? [];
  if (host && port) parameters.set("host", host).set("port", port);
  const isSqlServer = ["initialcatalog", "trusted_connection", "encrypt"].some((name) =>
    parameters.has(name),
  );
  return { engine: isSqlServer ? "mssql" : "postgres", parameters };
}
