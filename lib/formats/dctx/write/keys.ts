import { subjectOf } from "@/lib/engines/ddl/dialect";
import { describeIndex } from "@/lib/engines/ddl/fit-features";
import { indexPartsOf } from "@/lib/schema/keys";
import type { IndexPart, Table } from "@/lib/schema/model";
import { nameKey } from "@/lib/schema/names";
import { attributesIn, USUAL_PRIMARY_KEY, type Attributes } from "../attributes";
import { element, guidFor, type Labels } from "./element";
import { fieldGuid, type Writing } from "./fields";

interface ClarionKey {
  readonly name?: string;
  readonly note?: string;
  readonly parts: readonly IndexPart[];
  readonly unique?: boolean;
  readonly isPrimary?: true;
}

const columnsOf = ({ parts }: ClarionKey) => parts.map(({ value }) => value);

/** `Keys` is a list such as `ByName Exclude, ByDate KeyType=INDEX`. */
function flagsByLabel(list = ""): Map<string, Attributes> {
  return new Map(
    list.split(",").map((item) => {
      const [label, ...flags] = item.trim().split(/\s+/);
      const pairs = flags.filter((it) => /^[A-Z]\w*(?:=\w+)?$/.test(it)).map((it) => it.split("="));
      return [label!, Object.fromEntries(pairs.map(([name, value = "true"]) => [name!, value]))];
    }),
  );
}

/** The keys of one file. */
export class Keys {
  readonly #keys: ClarionKey[];

  constructor(
    private readonly table: Table,
    private readonly writing: Writing,
  ) {
    const { primaryKey, uniqueKeys, indexes } = table;
    this.#keys = [
      ...(primaryKey
        ? [{ ...primaryKey, parts: indexPartsOf(primaryKey), unique: true, isPrimary: true as const }]
        : []),
      ...uniqueKeys.map((it) => ({ ...it, parts: indexPartsOf(it), unique: true })),
      ...indexes
        .filter(
          (it) =>
            it.parts.every(({ kind }) => kind === "column") ||
            writing.losses.lacks("index expressions", describeIndex(table, it)),
        )
        .map((it) => ({ ...it, unique: it.unique && !it.where })),
    ];
  }

  /** The key on just these columns. A relation needs one at its parent, so `isNeeded` adds one that is missing. */
  on(
    columns: readonly string[],
    isNeeded: boolean,
  ): { guid: string; columns: readonly string[] } | undefined {
    let at = this.#keys.findIndex(
      (key) => key.parts.length === columns.length && columnsOf(key).every((it) => columns.includes(it)),
    );
    if (at < 0 && !isNeeded) return undefined;
    if (at < 0) {
      at = this.#keys.push({ parts: indexPartsOf({ columns }) }) - 1;
      this.writing.losses.gather(
        "added-key",
        "These get a key, since a relation refers to them",
        subjectOf(this.table, columns.join(", ")),
      );
    }
    return { guid: this.#guid(this.#keys[at]!), columns: columnsOf(this.#keys[at]!) };
  }

  elements(prefix: string, labels: Labels): string[] {
    const { table, writing } = this;
    const kept = attributesIn(table.settings);
    const flags = flagsByLabel(kept.Keys);
    const identities = table.columns.filter((it) => it.identity);
    const keyOn = (name: string) =>
      this.#keys.find((key) => key.parts.length === 1 && key.parts[0]!.value === name);
    const numbered = identities.find(({ name, type }) => {
      const meaning = writing.meanings.of(type);
      return keyOn(name) && (meaning.kind === "integer" || meaning.kind === "decimal");
    });
    for (const { name } of identities)
      if (name !== numbered?.name)
        writing.losses.lacks("auto-increment without a key of its own", subjectOf(table, name));

    return this.#keys.flatMap((key, at) => {
      const usual = key.isPrimary ? kept.PrimaryKey || USUAL_PRIMARY_KEY : `${columnsOf(key).join("_")}_Key`;
      const short = key.name?.startsWith(`${prefix}_`) ? key.name.slice(prefix.length + 1) : key.name;
      const Name = labels.take(key.isPrimary ? usual : short || usual);
      const Guid = this.#guid(key);
      const attributes = {
        Guid,
        Ident: writing.nextIdent(),
        Order: String(at + 1),
        Name,
        Description: key.note,
        ExternalName: !key.isPrimary && key.name === `${prefix}_${Name}` ? undefined : key.name,
        KeyType: "KEY",
        Unique: key.unique ? "true" : undefined,
        Primary: key.isPrimary && "true",
        AutoNumber: numbered && key === keyOn(numbered.name) ? "true" : undefined,
        ...flags.get(Name),
      };
      const components = key.parts.flatMap(({ value, descending }, order) =>
        element("Component", {
          Guid: guidFor(Guid, String(order)),
          FieldId: fieldGuid(table, value),
          Order: String(order + 1),
          Ascend: String(!descending),
        }),
      );
      return element("Key", attributes, components);
    });
  }

  #guid(key: ClarionKey): string {
    const twins = this.#keys.filter((it) => columnsOf(it).join() === columnsOf(key).join());
    return guidFor("key", nameKey(this.table), String(twins.indexOf(key)), ...columnsOf(key));
  }
}
