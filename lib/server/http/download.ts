import { parseDepth, type Scope } from "@/lib/formats/scope";
import type { FormatSummary } from "@/lib/project/api-types";
import { nonEmpty } from "@/lib/schema/fields";
import type { Result } from "../conversion/result";
import { Refusal } from "../refusal";

const SCOPE = ["table", "group", "schema", "neighbours", "join-keys-only"];

function scopeOf(query: URLSearchParams): Scope {
  const all = (name: string) => nonEmpty(query.getAll(name).filter(Boolean));
  const depth = query.get("neighbours");
  return {
    tables: all("table"),
    groups: all("group"),
    schemas: all("schema"),
    neighbours: depth === null ? undefined : parseDepth(depth),
  };
}

function isOn(query: URLSearchParams, name: string): boolean {
  const value = query.get(name) ?? "false";
  if (/^(?:true|false|)$/.test(value)) return value !== "false";
  throw new Refusal(400, "bad-request", `The parameter "${name}" must be true or false.`);
}

/** What to write: every parameter but `to`, those that choose tables and the route's `own` is an option of the format. */
export function targetOf(request: Request, formats: readonly FormatSummary[], own: readonly string[] = []) {
  const query = new URL(request.url).searchParams;
  const to = query.get("to");
  if (!to) {
    throw new Refusal(
      400,
      "bad-request",
      "Name the format to write, as in ?to=postgres. /api/v1/formats lists them.",
    );
  }
  // A format's own option keeps its name, as EF Core's `schema` does.
  const known = formats.find(({ id }) => id === to.toLowerCase())?.options ?? [];
  const narrows = (name: string) => SCOPE.includes(name) && !known.some(({ id }) => id === name);
  const scope = scopeOf(new URLSearchParams([...query].filter(([name]) => narrows(name))));
  const options = Object.fromEntries(
    [...query].filter(([name, value]) => value && name !== "to" && !narrows(name) && !own.includes(name)),
  );
  return {
    to,
    options,
    ...scope,
    joinKeysOnly: isOn(query, "join-keys-only"),
    json: /\bapplication\/json\b/i.test(request.headers.get("accept") ?? ""),
  };
}

/** RFC 6266: a plain name for old clients, and the real one in UTF-8. Neither can hold a path or end the header. */
export function attachment(stem: string, extension: string): string {
  const characters = [...stem.replace(/[\p{C}\\/:*?"<>|]+/gu, "_").replace(/^[. ]+|[. ]+$/g, "")];
  const name = (characters.slice(0, 60).join("") || "schema") + extension;
  const plain = name.replace(/[^\w .()-]/gu, "_");
  const encoded = encodeURIComponent(name).replace(/['()]/g, (mark) => `%${mark.charCodeAt(0).toString(16)}`);
  return `attachment; filename="${plain}"${plain === name ? "" : `; filename*=UTF-8''${encoded}`}`;
}

export function resultResponse({ bytes, mediaType, extension, diagnostics }: Result, stem: string): Response {
  const headers = new Headers({ "Content-Type": mediaType, "Crowfoot-Diagnostics": String(diagnostics) });
  if (extension !== undefined) headers.set("Content-Disposition", attachment(stem, extension));
  return new Response(bytes, { headers });
}
