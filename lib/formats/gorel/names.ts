import { freeName } from "@/lib/schema/names";
import type { FormatLosses } from "../exchange/losses";

const DIGITS = "zero one two three four five six seven eight nine".split(" ");

/** GoRel's validator takes only these in a name or an enum's value. */
export const isValidName = (name: string) => /^[A-Za-z_-]+$/.test(name);

const valid = (name: string) =>
  name
    .normalize("NFD")
    .replace(/\p{M}/gu, "")
    .replace(/_?(\d)/g, (_, digit: string, at: number) => `${at > 0 ? "_" : ""}${DIGITS[Number(digit)]}`)
    .replace(/[^A-Za-z_-]+/g, "_") || "_";

/** Hands out valid names, each once. Those that are valid already stay as they are. */
export class ValidNames {
  readonly #reserved: Set<string>;
  readonly #taken: Set<string>;

  constructor(
    wanted: readonly string[],
    private readonly losses: FormatLosses,
    taken: Iterable<string> = [],
  ) {
    this.#reserved = new Set(wanted.filter(isValidName));
    this.#taken = new Set(taken);
  }

  /** For a name that the schema has. */
  keep(name: string, subject: string): string {
    const kept = isValidName(name) && !this.#taken.has(name) ? name : this.make(name);
    this.#taken.add(kept);
    if (kept !== name)
      this.losses.gather(
        "renamed",
        "GoRel's names are unique, and have only A to Z, _ and -",
        `${subject} as "${kept}"`,
      );
    return kept;
  }

  make(wanted: string): string {
    const name = valid(freeName(wanted, (it) => this.#taken.has(valid(it)) || this.#reserved.has(valid(it))));
    this.#taken.add(name);
    return name;
  }
}
