/** Where a table or a column seems to stand in SQL or code. The model keeps no places, so this goes by their names. */
import type { Place } from "@/lib/schema/diagnostics";
import { SourceText } from "@/lib/structured/source-text";

const WORD = /[\p{L}\p{N}_]+/gu;
const COMMENT = /^\s*(?:--|\/\/|\/?\*|#)/;
/** What stands just before a table's name where it is declared. */
const SURE_LEAD =
  /(?:\bcreate\s[\w\s]*table(?: if not exists)?|create_table|\w(?:table|entity)\(|table:|@@map\(|__tablename__ =)[\s"'`[]*(?:[\w@]+[\]"`]?\.[["`]?){0,2}$/i;
const LIKELY_LEAD = /(?:^|\W)(?:model|class|type|table|entity|name)\W+$/i;
const LONGEST_LEAD = 100;

interface Mention {
  readonly source: SourceText;
  readonly offset: number;
  /** Its place among all mentions, in the order of the files. */
  readonly order: number;
}

/** Code spells `order_items` as `OrderItem`. */
const stemOf = (word: string) =>
  word
    .toLowerCase()
    .replaceAll("_", "")
    .replace(/(?:ies|[sy])$/, "");
const firstStem = (name: string) => stemOf(name.match(WORD)?.[0] ?? "");

export class GuessedPlaces {
  readonly #mentions = new Map<string, Mention[]>();
  readonly #declarations = new Map<string, Mention | undefined>();

  constructor(files: readonly { readonly name: string; readonly text: string }[]) {
    let order = 0;
    for (const file of files) {
      const source = new SourceText(file);
      for (const { 0: line, index: start } of file.text.matchAll(/.+/g)) {
        for (const { 0: word, index } of COMMENT.test(line) ? [] : line.matchAll(WORD)) {
          const stem = stemOf(word);
          const mentions = this.#mentions.get(stem) ?? this.#mentions.set(stem, []).get(stem)!;
          mentions.push({ source, offset: start + index, order: order++ });
        }
      }
    }
  }

  placeOf(table: string, column?: string): Place | undefined {
    if (!this.#declarations.has(table)) this.#declarations.set(table, this.#declarationOf(table));
    const declaration = this.#declarations.get(table);
    if (!declaration) return undefined;
    const mention = column === undefined ? undefined : this.#firstAfter(declaration, column);
    const { source, offset } = mention ?? declaration;
    const { file, line } = source.placeAt(offset);
    return { file, line };
  }

  #declarationOf(table: string): Mention | undefined {
    const all = this.#mentions.get(firstStem(table)) ?? [];
    const exact = all.filter(({ source, offset }) => source.text.startsWith(table, offset));
    const follows = (lead: RegExp) => (it: Mention) =>
      lead.test(it.source.text.slice(Math.max(0, it.offset - LONGEST_LEAD), it.offset));
    const declared = (lead: RegExp) => exact.find(follows(lead)) ?? all.find(follows(lead));
    const found = declared(SURE_LEAD) ?? declared(LIKELY_LEAD) ?? exact[0] ?? all[0];
    if (!found || !follows(/@@map\("$/)(found)) return found;
    // Prisma gives a model its table's name after its fields.
    const start = found.source.text.lastIndexOf("\nmodel ", found.offset) + 1;
    const isStart = ({ source, offset }: Mention) => source === found.source && offset === start;
    return this.#mentions.get("model")?.find(isStart) ?? found;
  }

  #firstAfter({ order, source }: Mention, name: string): Mention | undefined {
    const mentions = this.#mentions.get(firstStem(name)) ?? [];
    let [low, high] = [0, mentions.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (mentions[middle]!.order > order) high = middle;
      else low = middle + 1;
    }
    return mentions[low]?.source === source ? mentions[low] : undefined;
  }
}
