/** One file: its XML without the connection, its engine, and how it spells names. */
import { InputError, type Diagnostic, type Place } from "@/lib/schema/diagnostics";
import { present } from "@/lib/schema/fields";
import type { CustomSettings, EngineId } from "@/lib/schema/model";
import { qualifiedName, type QualifiedName } from "@/lib/schema/names";
import { parseXml, type XmlNode } from "@/lib/structured/xml";
import type { SourceFile } from "../format";

/** It runs to the next known tag, since a password may hold an unescaped quote or bracket. */
const CONNECTION = /<(?:\w+:)?Connection\b[^]*?(?=<\/?(?:\w+:)?(?:Table|Function|Database)\b|<!--|-->|$)/g;
const NAME_PART = /\[((?:[^\]]|\]\])*)\](?=\.|$)|"([^"]*)"(?=\.|$)|`([^`]*)`(?=\.|$)|([^.]+)/g;

/** DbLinq writes the same format for other engines. Crowfoot has none for the last two. */
const PROVIDERS: readonly (readonly [RegExp, EngineId | undefined])[] = [
  [/postgre|pgsql/i, "postgres"],
  [/mysql/i, "mysql"],
  [/sqlite/i, "sqlite"],
  [/oracle/i, "oracle"],
  [/ingres|firebird/i, undefined],
];

const partsOf = (name: string) =>
  [...name.trim().matchAll(NAME_PART)].map(
    ([, bracketed, quoted, ticked, bare]) => bracketed?.replaceAll("]]", "]") ?? quoted ?? ticked ?? bare!,
  );

export const unbracketed = (name: string) =>
  /^\[.*\]$/s.test(name) ? name.slice(1, -1).replaceAll("]]", "]") : name.replace(/^(["`])(.+)\1$/s, "$2");

export const isSet = (node: XmlNode, attribute: string) =>
  /^(?:true|1)$/i.test(node.attributes[attribute]?.trim() ?? "");

/** Visual Basic puts a keyword in brackets, C# puts `@` before it, and a mapping file gives the namespace too. */
export const codeName = (name: string | undefined) =>
  (name && unbracketed(name.split(".").at(-1)!).replace(/^@/, "")) || undefined;

export const unlessUsual = (name: string | undefined, usual: string) => (name === usual ? undefined : name);

export function settingsOf(given: Record<string, string | undefined>): CustomSettings | undefined {
  const settings = present(given) as CustomSettings;
  return Object.keys(settings).length > 0 ? settings : undefined;
}

export class LinqDocument {
  readonly root: XmlNode;
  readonly engine: EngineId | undefined;
  readonly #defaultSchema: string | undefined;
  readonly #typesById = new Map<string, XmlNode>();

  constructor(
    { name, text }: SourceFile,
    private readonly diagnostics: Diagnostic[],
  ) {
    // Blanked before it is parsed, so that not even a message about bad XML can quote it.
    this.root = parseXml({ name, text: text.replace(CONNECTION, (it) => it.replace(/[^\n]/g, " ")) });
    if (this.root.name !== "Database") {
      const message = `A LINQ to SQL file starts with <Database>, and this one starts with <${this.root.name}>.`;
      throw new InputError("unexpected-value", message, this.root.place);
    }
    const provider = this.root.attributes.Provider ?? /\sProvider="([\w.]+)"/.exec(text)?.[1] ?? "";
    [, this.engine] = PROVIDERS.find(([mark]) => mark.test(provider)) ?? [undefined, "mssql"];
    // DbLinq puts the database or its owner before every name.
    const schemas = new Set(
      this.root.children("Table").map((it) => partsOf(it.attributes.Name ?? "").at(-2)),
    );
    this.#defaultSchema = this.engine === "mssql" ? "dbo" : schemas.size === 1 ? [...schemas][0] : undefined;
    for (const owner of this.root.children()) this.#index(owner);
  }

  #index(owner: XmlNode): void {
    for (const type of owner.children().filter(({ name }) => name === "Type" || name === "ElementType")) {
      if (type.attributes.Id) this.#typesById.set(type.attributes.Id, type);
      this.#index(type);
    }
  }

  warn(code: string, message: string, place: Place): undefined {
    this.diagnostics.push({ severity: "warning", code, message, ...place });
  }

  nameOf(text: string): QualifiedName {
    const [name = text, schema] = partsOf(text).reverse();
    return qualifiedName(
      schema?.toLowerCase() === this.#defaultSchema?.toLowerCase() ? undefined : schema,
      name,
    );
  }

  /** A type that is used twice is defined once, with an `Id`. */
  definitionOf(type: XmlNode): XmlNode | undefined {
    const { IdRef } = type.attributes;
    if (!IdRef) return type;
    return (
      this.#typesById.get(IdRef) ??
      this.warn("unresolved-type", `No type has the Id "${IdRef}", so this one is left out.`, type.place)
    );
  }
}
