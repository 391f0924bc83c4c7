/** How likely it is that a column holds a relationship whose label does not name one. */
import { singular, wordsOf } from "../../orm/names";
import type { Field, Sketch } from "./tables";

/** From here up, the name alone makes the case. */
export const SURE = 70;
/** Below this, only an FK mark speaks for the column. */
export const GUESS = 30;

const KEY_WORD = /^(?:id|uuid|guid|key|code|no|num|number|fk|pk|sk|ref)$/;
const TABLE_PREFIX = /^(?:t|tb|tbl|dim|fact|fct|stg|mst|m)$/;
const UPWARD = /^(?:parent|manager|supervisor|reply|reports|previous|prev|next)$/;

const PEOPLE = /^(?:user|account|employee|staff|member|person|profile|admin|customer)$/;
const ROLE =
  /^(?:by|author|owner|creator|sender|recipient|receiver|assignee|reporter|reviewer|approver|actor|buyer|seller)$/;

interface Words {
  readonly words: readonly string[];
  /** The words joined, without those that only say "key" or "table". */
  readonly stem: string;
  readonly isKeyLike: boolean;
}

const singulars = (name: string) => wordsOf(name).flatMap((word) => singular([word]));

export class Likelihood {
  readonly #words = new Map<string, Words>();
  readonly #tableStems: Set<string>;

  constructor(tables: Iterable<Sketch>) {
    this.#tableStems = new Set(Array.from(tables, ({ name }) => this.wordsOf(name).stem));
  }

  wordsOf(name: string): Words {
    let found = this.#words.get(name);
    if (!found) {
      const all = singulars(name);
      const isAffix = (word: string, at: number) =>
        at === 0
          ? /^(?:id|fk)$/.test(word) || TABLE_PREFIX.test(word)
          : at >= all.length - 2 && KEY_WORD.test(word);
      const words = all.length > 1 ? all.filter((word, at) => !isAffix(word, at)) : all;
      found = { words, stem: words.join(""), isKeyLike: all.some((word) => KEY_WORD.test(word)) };
      this.#words.set(name, found);
    }
    return found;
  }

  /** 0 where nothing speaks for it. */
  of(field: Field, child: Sketch, parent: Sketch, key: readonly Field[], label: string): number {
    const isMarked = field.marks.has("foreign");
    const [column, table, role] = [this.wordsOf(field.name), this.wordsOf(parent.name), this.wordsOf(label)];
    const pointed = /(?:\bFK\b|\breferences?\b|\brefs?\b|→|->)(?: to\b|[ :→>-]){0,6}([\p{L}\p{N}_]+)/iu.exec(
      field.note ?? "",
    );
    const echoes = role.words.some(
      (a) => a.length > 3 && column.words.some((b) => b.startsWith(a.slice(0, 4))),
    );
    const bonus = (isMarked ? 5 : 0) + (echoes ? 12 : 0);
    if (pointed && this.wordsOf(pointed[1]!).stem === table.stem) return 100 + bonus;
    if (isMarked && field.note === parent.name) return 100 + bonus;
    const isRole = ROLE.test(column.words.at(-1) ?? "");
    const isPersons = isRole && PEOPLE.test(table.words.at(-1) ?? "");

    const isKeyName =
      key.length === 1 && this.wordsOf(key[0]!.name).stem === column.stem && !KEY_WORD.test(column.stem);
    const isRunTogether = column.stem === `${table.stem}id`;
    if (!isMarked && !column.isKeyLike && !isRunTogether && !(isKeyName && key[0]!.name === field.name))
      return isPersons && (echoes || column.words.at(-1) === "by") ? 20 + bonus : 0;
    if (column.stem === "" || table.stem === "") return isMarked ? 10 : 0;
    const isOwn = !isMarked && child === parent && (column.stem === table.stem || isKeyName);
    if (isOwn) return 0;
    if (column.stem === table.stem || isRunTogether) return 80 + bonus;
    const namesAnother = this.#tableStems.has(column.stem) && column.stem !== this.wordsOf(child.name).stem;
    if (isKeyName) return (namesAnother ? 45 : 75) + bonus;
    if (column.stem === role.stem) return (namesAnother ? 40 : SURE) + bonus;
    if (namesAnother) return 0;
    if (column.words.slice(-table.words.length).join("") === table.stem) return 60 + bonus;
    if (child === parent && column.words.some((word) => UPWARD.test(word))) return 55 + bonus;
    if (column.words.at(-1) === table.words.at(-1)) return 45 + bonus;
    if (column.stem.length > 2 && table.stem.includes(column.stem)) return 35 + bonus;
    if (column.words.includes(table.words.at(-1)!)) return GUESS + bonus;
    if (isPersons) return 25 + bonus;
    if (isRole && column.words.at(-1) === "by") return 0;
    return isMarked || echoes || column.stem === "parent" ? 10 + bonus : 0;
  }
}
