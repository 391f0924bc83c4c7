import { KEYWORD_START, readKeywords } from "./keyword-syntax";
import { parameterName, unreadable, type ConnectionString } from "./parameters";
import { readUrl, URL_START } from "./url-syntax";

export const PSQL_COMMAND =
  /^(?:PG[A-Z]+=(?:'[^']*'|"[^"]*"|[^\s'"])*\s+)*psql\s+(?:["'-]|\S+[:=]|\w+(?:\s|$))/;

const WORD = /(?:'[^']*'|"(?:\\.|[^"\\])*"|\\.|[^\s'"\\])+/g;
const WORD_PART = /'([^']*)'|"((?:\\.|[^"\\])*)"|\\(.)/g;
const OPTION = /^(?:-([hpUd])|--(host|port|username|dbname)(?:=|$))(.*)$/;
const SHORT_OPTIONS: Record<string, string> = { h: "host", p: "port", U: "user", d: "dbname" };

/** `PGPASSWORD=… psql -h HOST -U USER DATABASE` or `psql 'URL'`, as hosting services print it. Nothing is run. */
export function readPsqlCommand(text: string): ConnectionString {
  const words = shellWords(text);
  const variables = words.splice(0, words.indexOf("psql") + 1).slice(0, -1);
  const parameters = new Map<string, string>();
  for (const variable of variables) {
    const [name = "", ...value] = variable.slice("PG".length).split("=");
    parameters.set(parameterName(name), value.join("="));
  }

  for (let word = words.shift(); word !== undefined; word = words.shift()) {
    const [, short, long, attached] = OPTION.exec(word) ?? [];
    if (short ?? long) {
      parameters.set(short ? SHORT_OPTIONS[short]! : parameterName(long!), attached || (words.shift() ?? ""));
    } else if (!word.startsWith("-")) {
      parameters.set(parameters.has("dbname") ? "user" : "dbname", word);
    } else if (!/^(?:-[wWXq]+|--(?:no-)?password|--set=.*)$/.test(word)) {
      throw unreadable(
        "of psql's options, only -h, -p, -U and -d say where a database is; remove the others",
      );
    }
  }

  // psql takes a whole connection string in place of the database's name.
  const database = parameters.get("dbname") ?? "";
  const read = URL_START.test(database) ? readUrl : KEYWORD_START.test(database) ? readKeywords : undefined;
  const inner = read?.(database);
  if (inner) parameters.delete("dbname");
  const all = [...parameters, ...(inner?.parameters ?? [])].filter(([, value]) => value !== "");
  return { engine: inner ? inner.engine : "postgres", parameters: new Map(all) };
}

function shellWords(command: string): string[] {
  const line = command.replace(/\\\r?\n/g, " ");
  if (line.replace(WORD, "").trim()) throw unreadable("a quote is not closed");
  return (line.match(WORD) ?? []).map((word) =>
    word.replace(
      WORD_PART,
      (_, single?: string, double?: string, escaped?: string) =>
        single ?? double?.replace(/\\(["\\$`])/g, "$1") ?? escaped!,
    ),
  );
}
