import { InputError, type Place } from "@/lib/schema/diagnostics";
import { MAX_NESTING } from "@/lib/schema/limits";

/** A file's text, which knows the line and column of an offset. */
export class SourceText {
  readonly name: string;
  readonly text: string;
  #lineStarts?: number[];

  constructor(file: { readonly name: string; readonly text: string }) {
    this.name = file.name;
    this.text = file.text;
  }

  placeAt(offset: number): Place {
    const starts = (this.#lineStarts ??= [0, ...Array.from(this.text.matchAll(/\n/g), (it) => it.index + 1)]);
    let [low, high] = [0, starts.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (starts[middle]! <= offset) low = middle;
      else high = middle - 1;
    }
    return { file: this.name, line: low + 1, column: offset - starts[low]! + 1 };
  }

  tooDeep(offset: number): InputError {
    return new InputError("too-deep", `This is nested more than ${MAX_NESTING} deep.`, this.placeAt(offset));
  }
}
