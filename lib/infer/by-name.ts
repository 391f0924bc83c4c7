/** Guesses references from names and types. Where two tables fit equally well, it guesses neither. */
import { LiveIndex } from "@/lib/schema/live-index";
import { EMPTY_SCHEMA, type Schema, type Table } from "@/lib/schema/model";
import { nameKey } from "@/lib/schema/names";
import {
  columnKey,
  isKey,
  isPrimaryKey,
  onlyNew,
  ownColumns,
  ownColumnsOf,
  referringColumns,
  singular,
  suggestion,
  type Suggestion,
  type TableColumn,
  wordsOf,
} from "./keys";
import { kindFinder } from "./type-kinds";

/** A column that ends in one of these is there to point at something. */
const KEY_WORDS = new Set(["id", "uuid", "guid", "key", "code", "no", "number", "fk"]);
const PARENTS = /^(?:parent(?:id)?|reportsto(?:id)?)$/;
const PEOPLE = /^(?:author|creator|owner|assignee|\w{2,}edby)(?:id)?$/;
/** `external_user_id` is a user's id in some other system. */
const ELSEWHERE = new Set(["external", "ext", "remote", "legacy", "foreign"]);
/** No table's name is so long, and the work for a name grows with the square of its words. */
const MOST_WORDS = 12;

interface Target extends TableColumn {
  /** What the table's name has in front of the words that it is called by, such as `wp` in `wp_users`. */
  readonly prefix: string;
}

/** The names that a column which refers to the key may have, in lower case and with no separators. */
function callsOf({ table, column }: TableColumn): { call: string; prefix: string }[] {
  const [words, key] = [wordsOf(table.name).slice(-MOST_WORDS), wordsOf(column.name).join("")];
  return words.flatMap((_, start) => {
    const prefix = words.slice(0, start).join("");
    const stems = new Set([singular(words.slice(start)).join(""), words.slice(start).join("")]);
    const isOwnName = [...stems].some((stem) => key.startsWith(stem) && key !== stem);
    return (isOwnName ? [key] : [...stems].map((stem) => stem + key)).map((call) => ({ call, prefix }));
  });
}

/** A table that declares no primary key still has one in all but name. */
function isTarget(found: TableColumn): boolean {
  const [name, stem] = [wordsOf(found.column.name), singular(wordsOf(found.table.name))];
  if (isKey(found)) return isPrimaryKey(found) || KEY_WORDS.has(name.at(-1)!);
  return !found.table.primaryKey && ["id", `${stem.join("")}id`].includes(name.join(""));
}

/** A value that stands for "none" would break a foreign key, and `owner_type` says that `owner_id` has many targets. */
function cannotRefer({ table, column }: TableColumn): boolean {
  if (column.identity || column.generated || /serial/i.test(column.type.name)) return true;
  if (column.default && /^(?:0|-1|)$/.test(column.default.value)) return true;
  const words = wordsOf(column.name);
  const discriminator = `${words.slice(0, -1).join("")}type`;
  const isPolymorphic = table.columns.some(({ name }) => wordsOf(name).join("") === discriminator);
  return ELSEWHERE.has(words[0]!) || isPolymorphic;
}

/** Whether the table's name starts as the target's does, before the part that the column names. */
const sharesPrefix = (table: Table, { prefix }: Target) => wordsOf(table.name).join("").startsWith(prefix);

/** The one that is left when each preference, in turn, has narrowed them as far as it can. */
function onlyBest(targets: readonly Target[], child: TableColumn): Target | undefined {
  const preferences = [
    ({ table }: Target) => table.schema === child.table.schema,
    ({ prefix }: Target) => prefix === "",
    isPrimaryKey,
  ];
  const best = preferences.reduce(
    (left, prefers) => (left.some(prefers) ? left.filter(prefers) : left),
    targets,
  );
  return best.length === 1 ? best[0] : undefined;
}

type Lookup = "call" | "table" | "key";

/** The table's keys, under each name by which a column may refer to them. */
function* targetsOf(table: Table): Generator<readonly [`${Lookup} ${string}`, Target]> {
  for (const key of ownColumnsOf(table).filter(isTarget)) {
    for (const { call, prefix } of callsOf(key)) yield [`call ${call}`, { ...key, prefix }];
    yield [`table ${singular(wordsOf(table.name)).join("")}`, { ...key, prefix: "" }];
    const words = wordsOf(key.column.name);
    const isDistinctive = isPrimaryKey(key) && words.length > 1 && KEY_WORDS.has(words.at(-1)!);
    if (isDistinctive) yield [`key ${words.join("")}`, { ...key, prefix: "" }];
  }
}

/** What the column's name could mean, the likeliest first. */
function* readingsOf(
  { table, column }: TableColumn,
  find: (lookup: Lookup, name: string) => readonly Target[],
): Generator<[readonly Target[], string]> {
  const words = wordsOf(column.name).slice(-MOST_WORDS);
  const name = words.join("");
  const called = (start: number) =>
    find("call", words.slice(start).join("")).filter((target) => sharesPrefix(table, target));
  yield [called(0), "Named after"];
  yield [find("key", name), "Named as the key of"];
  // The longest end first: `old_billing_address_id` is for `billing_addresses`, if there are any.
  for (let start = 1; start < words.length; start++) yield [called(start), "Ends in the name of"];
  yield [find("table", name).filter((target) => target.table !== table), "Named after"];
  const keys = PARENTS.test(name) ? ownColumnsOf(table).filter(isTarget) : [];
  const own = keys.find(isPrimaryKey) ?? keys[0];
  if (own) yield [[{ ...own, prefix: "" }], "Names a parent in"];
  if (PEOPLE.test(name)) yield [find("table", "user"), "Names someone in"];
}

interface Guess {
  readonly suggestion: Suggestion | undefined;
  /** The lists of targets that it rests on. */
  readonly read: readonly (readonly [name: string, targets: readonly Target[]])[];
}

/** Follows a schema through its edits, and guesses again only for the columns that an edit bears on. */
export class NameGuesser {
  readonly #targets = new LiveIndex(targetsOf);
  #guesses = new WeakMap<TableColumn, Guess>();
  #schema = EMPTY_SCHEMA;
  #kindOf = kindFinder(EMPTY_SCHEMA);

  follow(schema: Schema): void {
    this.#targets.update(schema.tables);
    if (schema.enums === this.#schema.enums && schema.domains === this.#schema.domains) return;
    this.#schema = schema;
    this.#kindOf = kindFinder(schema);
    this.#guesses = new WeakMap();
  }

  /** It does not look at the references that there are. */
  guess(child: TableColumn): Suggestion | undefined {
    const known = this.#guesses.get(child);
    if (known?.read.every(([name, targets]) => this.#targets.get(name) === targets)) return known.suggestion;
    const read: Guess["read"][number][] = [];
    const readings = readingsOf(child, (lookup, name) => {
      const targets = this.#targets.get(`${lookup} ${name}`);
      read.push([`${lookup} ${name}`, targets]);
      return targets;
    });
    const suggestion = this.#choose(child, readings);
    this.#guesses.set(child, { suggestion, read });
    return suggestion;
  }

  #choose(child: TableColumn, readings: ReturnType<typeof readingsOf>): Suggestion | undefined {
    for (const [named, how] of readings) {
      if (named.length === 0) continue;
      // It is the key that others are named after.
      if (named.some(({ column, prefix }) => column === child.column && prefix === "")) return undefined;
      const fits = ({ column }: Target) =>
        column !== child.column && this.#kindOf(column.type) === this.#kindOf(child.column.type);
      const target = onlyBest(named.filter(fits), child);
      return target && !cannotRefer(child)
        ? suggestion(child, target, `${how} ${nameKey(target.table)}`)
        : undefined;
    }
    return undefined;
  }
}

export function suggestByName(schema: Schema): Suggestion[] {
  const guesser = new NameGuesser();
  guesser.follow(schema);
  const taken = referringColumns(schema);
  return onlyNew(
    schema,
    ownColumns(schema).flatMap((child) => (taken.has(columnKey(child)) ? [] : (guesser.guess(child) ?? []))),
  );
}
