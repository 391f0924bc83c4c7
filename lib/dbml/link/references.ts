import { referenceKey } from "@/lib/schema/elements";
import type { Reference, ReferenceEnd } from "@/lib/schema/model";
import { nameKey } from "@/lib/schema/names";
import { sameItems } from "@/lib/schema/same-items";
import { compact } from "../compact";
import type { EndDraft, LinkDraft } from "../interpret/drafts";
import type { Member } from "../syntax/tree";
import type { Report } from "./report";
import type { Scope } from "./scope";
import { hasColumns, type LinkedTable } from "./table";

export interface LinkedReference {
  readonly key: string;
  readonly reference: Reference;
  /** More than one where the same reference is written again. */
  readonly origins: readonly LinkDraft[];
}

interface Resolved extends LinkedReference {
  readonly from?: LinkedTable;
  readonly to?: LinkedTable;
  readonly reversedKey: string;
  /** Both tables are named by their own keys, so nothing but a change to one of them can change the result. */
  readonly isDirect: boolean;
  readonly advice?: string;
}

const isDirect = (end: EndDraft, table?: LinkedTable) =>
  table !== undefined && (end.table?.key ?? table.key) === table.key;

const resolvedBefore = new WeakMap<LinkDraft, Resolved>();

/** People and generators often write `profiles.user_id - users.id`, which DBML reads the other way round. */
function adviseOnDirection(
  link: LinkDraft,
  { from, to, cardinality }: Reference,
  holder?: LinkedTable,
  target?: LinkedTable,
) {
  const isPrimaryKey = (end: ReferenceEnd, linked?: LinkedTable) =>
    sameItems(linked?.table.primaryKey?.columns ?? [], end.columns);
  if (
    cardinality !== "one-to-one" ||
    link.node.kind !== "link" ||
    !/^id$/i.test(from.columns.join()) ||
    !isPrimaryKey(from, holder) ||
    isPrimaryKey(to, target)
  )
    return undefined;
  return `In a one-to-one Ref the second end holds the foreign key, which here is the primary key of "${nameKey(from.table)}". If "${nameKey(to.table)}" should hold it, swap the two ends.`;
}

/** Gathers references in the order of the text. One that is written twice is merged into the first. */
export class References {
  readonly list: LinkedReference[] = [];
  private readonly positions = new Map<string, number>();
  private readonly current: ReadonlySet<LinkedTable | undefined>;
  private byNode?: Map<Member, LinkedReference>;

  constructor(
    private readonly scope: Scope,
    private readonly tables: ReadonlyMap<string, LinkedTable>,
    private readonly report: Report,
  ) {
    this.current = new Set(tables.values());
  }

  /** `owner` is the table on whose column it is written. */
  add(link: LinkDraft, owner?: LinkedTable): void {
    const resolved = this.resolve(link, owner);
    if (!resolved) return;
    if (resolved.advice)
      this.report.add(link.block, link.node, "one-to-one-direction", resolved.advice, "info");
    const same = this.positions.get(resolved.key);
    const opposite = this.positions.get(resolved.reversedKey);
    // Two foreign keys can point at each other, and a directive can repeat one on purpose.
    const isMutual =
      opposite !== undefined &&
      [resolved, this.list[opposite]!].every(({ reference }) => reference.cardinality === "many-to-one");
    const twin = same ?? (isMutual ? undefined : opposite);
    if (twin !== undefined && !link.node.hidden) return this.merge(twin, resolved);
    if (same === undefined) this.positions.set(resolved.key, this.list.length);
    this.list.push(resolved);
  }

  writtenAt(node: Member): LinkedReference | undefined {
    this.byNode ??= new Map(
      this.list.flatMap((linked) => linked.origins.map((origin) => [origin.node, linked])),
    );
    return this.byNode.get(node);
  }

  private merge(at: number, { reference: second, origins: [link] }: Resolved): void {
    const { key, reference: first, origins } = this.list[at]!;
    const settings = (first.settings || second.settings) && { ...second.settings, ...first.settings };
    const reference = compact({ ...second, ...first, settings });
    const all = origins.length > 1 ? (origins as LinkDraft[]) : [...origins];
    all.push(link!);
    this.list[at] = { key, reference, origins: all };
    const message =
      "This reference is written twice, and counts once. Other DBML tools refuse that, so remove one.";
    this.report.add(link!.block, link!.node, "duplicate-reference", message, "warning");
  }

  private resolve(link: LinkDraft, owner?: LinkedTable): Resolved | undefined {
    const known = resolvedBefore.get(link);
    if (
      known?.isDirect &&
      !this.scope.hasModules &&
      this.current.has(known.from) &&
      this.current.has(known.to)
    )
      return known;
    const from = this.tableOf(link.from, link, owner);
    const to = this.tableOf(link.to, link, owner);
    if (known && known.from === from && known.to === to) return known;

    const ends = { from: this.endOf(link.from, from, link), to: this.endOf(link.to, to, link) };
    if (!ends.from || !ends.to) return undefined;
    const reference = { from: ends.from, to: ends.to, ...link.options };
    const key = referenceKey(reference);
    const reversedKey = referenceKey({ from: ends.to, to: ends.from });
    if (key === reversedKey && !link.node.hidden)
      return void this.report.add(
        link.block,
        link.node,
        "invalid-reference",
        "A column cannot refer to itself.",
      );
    const resolved = {
      key,
      reversedKey,
      reference,
      origins: [link],
      from,
      to,
      isDirect: isDirect(link.from, from) && isDirect(link.to, to),
      advice: adviseOnDirection(link, reference, from, to),
    };
    resolvedBefore.set(link, resolved);
    return resolved;
  }

  private tableOf(
    { table }: EndDraft,
    { block, external }: LinkDraft,
    owner?: LinkedTable,
  ): LinkedTable | undefined {
    if (!table) return owner;
    const draft = this.scope.find("table", table, block.file);
    if (draft) return this.tables.get(this.scope.keyOf(draft));
    // A partial names itself to mean whichever table it is in.
    if (owner?.partials.some((partial) => partial.block === block && partial.key === table.key)) return owner;
    if (!external) this.scope.require("table", table, block);
    return undefined;
  }

  private endOf(
    end: LinkDraft["from"],
    table: LinkedTable | undefined,
    link: LinkDraft,
  ): ReferenceEnd | undefined {
    if (!link.external && !(table && hasColumns(table, end.columns, link.block, this.report)))
      return undefined;
    const columns = end.columns.map((name) => name.text);
    return compact({ table: table?.name ?? end.table!.name, columns, optional: end.optional });
  }
}
