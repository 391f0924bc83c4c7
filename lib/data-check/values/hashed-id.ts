/**
 * A `from:` column's value, as AnvilDataModels makes it: the start of the MD5 of its sources, joined as R prints them.
 * R gives each column the type that all of its values fit, and pads numbers to one width, so a row's id depends on
 * the file's other rows.
 */
import { shortMd5 } from "./md5";

const LOGICAL = /^(?:T|F|TRUE|FALSE)$/;
const NUMERIC = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;
const isMissing = (text: string) => text === "" || text === "NA";

/** The layout that R's `format` gives a column of numbers, with so many significant digits. */
class NumberLayout {
  #left = 1;
  #right = 0;
  #mantissa = 1;
  #sign = 0;

  constructor(private readonly digits: number) {}

  add(value: number): this {
    const [mantissa = "", exponent] = Math.abs(value)
      .toExponential(this.digits - 1)
      .split("e");
    const significant = Math.max(1, mantissa.replace(".", "").replace(/0+$/, "").length);
    this.#sign = Math.max(this.#sign, Number(value < 0));
    this.#left = Math.max(this.#left, Math.max(1, Number(exponent) + 1) + Number(value < 0));
    this.#right = Math.max(this.#right, significant - Number(exponent) - 1);
    this.#mantissa = Math.max(this.#mantissa, significant);
    return this;
  }

  print(value: number, areIntegers: boolean): string {
    const fixed = this.#left + (this.#right && this.#right + 1);
    const scientific = this.#sign + this.#mantissa + Number(this.#mantissa > 1) + 4;
    if (areIntegers || fixed <= scientific) return value.toFixed(this.#right).padStart(fixed);
    return value
      .toExponential(this.#mantissa - 1)
      .replace(/(?<=e[+-])\d$/, "0$&")
      .padStart(scientific);
  }
}

/** One source column, all of whose cells are seen before any is printed. */
export class HashSource {
  readonly #layout = new NumberLayout(7);
  isLogical: boolean;
  isNumeric: boolean;
  areIntegers = true;
  #hasGaps = false;

  constructor(name: string) {
    this.isLogical = this.isNumeric = !name.endsWith("_id");
  }

  get isText(): boolean {
    return !this.isLogical && !this.isNumeric;
  }

  see(text: string): void {
    if (isMissing(text)) return void (this.#hasGaps = true);
    this.isLogical &&= LOGICAL.test(text);
    this.isNumeric &&= NUMERIC.test(text) && Number.isFinite(Number(text));
    if (!this.isNumeric) return;
    this.areIntegers &&= /^[+-]?\d+$/.test(text) && Math.abs(Number(text)) < 2 ** 31;
    this.#layout.add(Number(text));
  }

  print(text: string, all: readonly HashSource[]): string {
    if (isMissing(text)) return "NA";
    if (this.isText) return text;
    const isBesideText = all.some((it) => it.isText);
    if (this.isLogical) {
      const isTrue = /^t/i.test(text);
      return isBesideText || all.every((it) => it.isLogical)
        ? String(isTrue).toUpperCase()
        : String(Number(isTrue));
    }
    const value = Number(text);
    if (isBesideText) return this.#layout.print(value, this.areIntegers).padStart(this.#hasGaps ? 2 : 0);
    return new NumberLayout(15).add(value).print(
      value,
      all.every((it) => it.areIntegers),
    );
  }
}

export const hashedId = (sources: readonly HashSource[], texts: readonly string[]) =>
  shortMd5(sources.map((source, at) => source.print(texts[at]!, sources)).join(""));
