/** One table's rows. What keys and references touch is settled once and kept, and the rest is made on demand. */
import type { TypedColumn } from "@/lib/engines/ddl/dialect";
import { indexBy } from "@/lib/engines/ddl/order";
import { wordsOf } from "@/lib/formats/orm/names";
import type { EngineId } from "@/lib/schema/model";
import type { Row } from "../checks/evaluate";
import { isComputed, type Link, type Plan, type Rule } from "../plan/plan";
import { plainKey } from "../plan/uniques";
import type { SampleRow, SampleValue } from "../result";
import type { Cell } from "../values/cell";
import { drawFor } from "../values/draw";
import type { Field } from "../values/field";
import { comesLater, STARTS } from "../values/points";
import { hashOf } from "../values/random";
import { DAY } from "../values/times";
import { Parents } from "./parents";
import { RowSolver, type DrawValue } from "./row-solver";
import { Store } from "./store";
import { TakenKeys } from "./taken-keys";

const isMoment = ({ meaning }: Field) => meaning.kind === "date" || meaning.kind === "timestamp";
const usualNullRate = ({ words }: Field) =>
  /\b(?:delet|cancel|archiv|revok)/.test(words)
    ? 0.85
    : /\b(?:creat|updat|name$|title$|email$)/.test(words)
      ? 0
      : 0.1;
const touches = (rule: Rule, fields: ReadonlySet<Field>) => rule.fields.some((field) => fields.has(field));

/** The fields of keys and links, and those that checks tie to them. */
function keptFields({ uniques, links, referenced, checks }: Plan): Set<Field> {
  const kept = new Set([...referenced, ...[...uniques, ...links].flatMap(({ fields }) => fields)]);
  const checksOn = indexBy(checks, ({ fields }) => fields);
  for (const field of kept)
    for (const check of checksOn(field)) for (const other of check.fields) kept.add(other);
  return kept;
}

export class TableRows {
  readonly store: Store;
  /** The fields that are given values. */
  readonly written: readonly Field[];
  /** Why it has fewer rows than are wanted. */
  shortfall?: Rule | string;
  /** The link by which some row refers to itself, and which does not cascade. */
  loop?: Link;
  readonly #kept: Set<Field>;
  readonly #draw: DrawValue;
  readonly #owned = new Map<Link, Field[]>();
  readonly #checked: RowSolver;
  readonly #checkedFields: ReadonlySet<Field>;
  #spare: Row = [];
  #keys: TakenKeys[] = [];

  constructor(
    readonly plan: Plan,
    engine: EngineId,
    private readonly cell: Cell,
    private readonly storeOf: (plan: Plan) => Store,
  ) {
    const { table, fields } = plan;
    const surroundings = {
      engine,
      table: wordsOf(table.name).join(" "),
      hasAddress: fields.some(({ words }) => /city$/.test(words)),
    };
    const draws = fields.map((field) => drawFor(field, surroundings));
    const streams = fields.map(({ column }) => hashOf(cell.seed, column.sourceName));
    const nullRates = fields.map((field) =>
      field.isRequired ? 0 : (field.nullRate ?? usualNullRate(field)),
    );
    this.#draw = ({ at }, position, attempt, mayBeNull) => {
      const isNull = cell.moveTo(streams[at]!, position, attempt).random.chance(nullRates[at]!) && mayBeNull;
      return isNull ? null : (draws[at]?.(cell) ?? null);
    };
    this.#kept = keptFields(plan);
    this.store = new Store([...this.#kept]);
    this.#shareOutFields();
    const linked = new Set([...this.#owned.values()].flat());
    const isUnknown = (field: Field) => !draws[field.at] && !linked.has(field);
    this.written = fields.filter(
      (field) => !isComputed(field) && !(isUnknown(field) && field.column.default),
    );
    const unknown = this.written.find((field) => isUnknown(field) && field.isRequired)?.column;
    if (unknown)
      plan.obstacle ??= `no values are known for the type ${unknown.type.spelling} of "${unknown.name}". Give the column a generator`;
    const checks = plan.checks.filter((check) => !touches(check, this.#kept));
    this.#checkedFields = new Set(checks.flatMap((check) => check.fields));
    this.#checked = new RowSolver(
      plan,
      { fields: [...this.#checkedFields], checks, parents: [], keys: [] },
      this.#draw,
      cell,
    );
  }

  /** Where links overlap, the first gives a field its value and the others look for a row that agrees. */
  #shareOutFields(): void {
    const { plan } = this;
    const rank = (link: Link) =>
      link === plan.filledBy?.link
        ? -1
        : 4 * ["ready", "forward", "late"].indexOf(link.timing) +
          2 * Number(link.parent === plan) +
          Number(link.isOptional);
    const taken = new Set<Field>();
    for (const link of plan.links.toSorted(
      (a, b) => rank(a) - rank(b) || b.fields.length - a.fields.length,
    )) {
      const mayOwn = (field: Field, at: number) =>
        link.timing === "ready"
          ? link.targets[at] !== field
          : link.timing === "late"
            ? !field.isRequired
            : !plan.referenced.has(field);
      const owned = link.fields.filter((field, at) => !taken.has(field) && !field.given && mayOwn(field, at));
      for (const field of link.fields) taken.add(field);
      this.#owned.set(link, owned);
    }
  }

  fieldsOf(timing: Link["timing"]): Field[] {
    return [...this.#owned].flatMap(([link, owned]) => (link.timing === timing ? owned : []));
  }

  #parents(timing: Link["timing"]): Parents[] {
    const all = [...this.#owned]
      .filter(([link]) => link.timing === timing)
      .map(([link, owned]) => new Parents(link, this.plan, link.parent && this.storeOf(link.parent), owned));
    // Chance would take long to find the last free combinations, so a crowded key counts through them.
    for (const key of this.plan.uniques.map(plainKey)) {
      const parts = all.filter(
        ({ owned, bound, store }) => store && bound.length === 0 && owned.some((it) => key?.includes(it)),
      );
      const sizes = parts.map(({ store }) => store!.count);
      const isCrowded = parts.length === 1 || sizes.reduce((a, b) => a * b, 1) < 4 * this.plan.wanted;
      if (!isCrowded || !key?.every((field) => parts.some(({ owned }) => owned.includes(field)))) continue;
      parts.forEach((it, at) => (it.stride ??= sizes.slice(0, at).reduce((a, b) => a * b, 1)));
    }
    return all;
  }

  /** Makes up to so many rows, but for the fields that lead to tables which are not made yet. */
  fill(limit: number): void {
    const { plan, store } = this;
    store.clear();
    const failure = limit > 0 ? (plan.obstacle ?? this.#checked.solve(0)) : undefined;
    if (failure) return void (this.shortfall = failure);
    this.#spare = [...this.#checked.row];
    const open = new Set(this.fieldsOf("forward"));
    const linked = new Set([...this.#owned.values()].flat());
    const parents = this.#parents("ready");
    this.#keys = plan.uniques.map((rule) => new TakenKeys(rule));
    const task = {
      fields: [...this.#kept].filter((field) => !linked.has(field)),
      parents,
      checks: plan.checks.filter((check) => touches(check, this.#kept) && !touches(check, open)),
      keys: this.#keys.filter(({ rule }) => !touches(rule, open)),
    };
    const solver = new RowSolver(plan, task, this.#draw, this.cell);
    const selves = parents.filter(({ isSelf }) => isSelf);
    for (let position = 0; position < limit; position++) {
      const broken = solver.solve(position);
      if (broken) return void (this.shortfall = broken);
      store.write(position, solver.row);
      if (selves.length > 0)
        store.depths.push(Math.max(...selves.map(({ chosen }) => (store.depths[chosen] ?? -1) + 1)));
      this.loop ??= selves.find(({ chosen, link }) => chosen === position && !link.cascades)?.link;
    }
  }

  /** Sets the links that had to wait. Gives how many rows are whole: a late link that cannot be set stays null. */
  close(timing: "forward" | "late"): number {
    const { plan, store } = this;
    const parents = this.#parents(timing);
    if (parents.length === 0) return store.count;
    const open = new Set(this.fieldsOf(timing));
    const checks = plan.checks.filter((check) => touches(check, open));
    const keys = this.#keys.filter(({ rule }) => touches(rule, open));
    const solver = new RowSolver(plan, { fields: [], parents, checks, keys }, this.#draw, this.cell);
    for (let position = 0, failures = 0; position < store.count && failures < 100; position++) {
      store.read(position, solver.row);
      const broken = solver.solve(position);
      if (!broken) store.write(position, solver.row);
      else if (timing === "late") failures++;
      else return ((this.shortfall = broken), position);
    }
    return store.count;
  }

  #valueReader(field: Field, checkedRow: (position: number) => Row): (position: number) => SampleValue {
    if (this.#kept.has(field)) return (position) => this.store.columns[field.at]![position] ?? null;
    if (this.#checkedFields.has(field)) return (position) => checkedRow(position)[field.at] ?? null;
    const draw = (position: number) => this.#draw(field, position, 0, true);
    const follows = isMoment(field) && comesLater(field.words) && !field.given;
    const first = follows
      ? this.written.find((it) => isMoment(it) && STARTS.test(it.words) && !comesLater(it.words))
      : undefined;
    if (!first || !(first.given ?? (this.#kept.has(first) || this.#checkedFields.has(first)))) return draw;
    // A rule or the request has moved the row's first moment, and the later ones move with it.
    const readFirst = this.#valueReader(first, checkedRow);
    return (position) => {
      const [start, value] = [first.scale!.read(readFirst(position)), draw(position)];
      if (start === undefined || value === null || field.scale!.read(value)! > start) return value;
      return field.scale!.write(Math.min(start + this.cell.random.between(1, 30) * DAY, field.max));
    };
  }

  reader(columns: readonly TypedColumn[]): (position: number) => SampleRow {
    let last: { position: number; row: Row } | undefined;
    const checkedRow = (position: number) => {
      if (last?.position !== position)
        last = { position, row: this.#checked.solve(position) ? this.#spare : [...this.#checked.row] };
      return last.row;
    };
    const readers = columns.map(({ name }) => this.#valueReader(this.plan.binder.field(name)!, checkedRow));
    return (position) => readers.map((read) => read(position));
  }
}
