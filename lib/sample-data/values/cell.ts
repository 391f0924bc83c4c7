import type { Faker } from "@faker-js/faker";
import { mix, Random } from "./random";
import { DAY, HOUR, PRESENT } from "./times";

export interface Person {
  readonly sex: "female" | "male";
  readonly first: string;
  readonly last: string;
}

/** One stream of chance, and a Faker that draws on it. Only the English locale is loaded. */
export async function loadFaker(): Promise<{ faker: Faker; random: Random }> {
  const { faker: english } = await import("@faker-js/faker/locale/en");
  const random = new Random();
  const randomizer = { next: () => random.next(), seed: () => {} };
  const faker = new (english.constructor as typeof Faker)({ locale: english.rawDefinitions, randomizer });
  faker.setDefaultRefDate(PRESENT * 1000);
  return { faker, random };
}

/** The place for which a value is drawn. What the columns of a row have in common depends on the row alone. */
export class Cell {
  row = 0;
  /** How many values were refused before this one. */
  attempt = 0;
  readonly #shared = new Random();

  constructor(
    readonly faker: Faker,
    readonly random: Random,
    readonly seed: number,
  ) {}

  moveTo(stream: number, row: number, attempt: number): this {
    this.row = row;
    this.attempt = attempt;
    this.random.start(mix(stream, attempt), row);
    return this;
  }

  get person(): Person {
    const random = this.#shared.start(this.seed + (this.attempt > 3 ? this.attempt : 0), this.row);
    const { first_name: firsts, last_name: lasts } = this.faker.rawDefinitions.person!;
    const sex = random.chance(0.5) ? "female" : "male";
    return { sex, first: random.pick(firsts![sex]!), last: random.pick(lasts!.generic!) };
  }

  /** The day on which the row came to be, one to three years before the present. */
  get day(): number {
    return PRESENT - this.#shared.start(~this.seed, this.row).between(365, 3 * 365) * DAY;
  }

  /** By day, since an hour of the night may not exist in the session's time zone. */
  timeOfDay(): number {
    return this.random.between(7 * HOUR, 21 * HOUR);
  }
}
