/** Finds the columns of each relationship: first those that labels name, then the likeliest, and last new ones. */
import { subjectOf } from "@/lib/engines/ddl/dialect";
import type { Losses } from "@/lib/engines/ddl/losses";
import { nameKey } from "@/lib/schema/names";
import { decode } from "../entity-codes";
import type { Additions } from "./additions";
import { fieldsNamed, readLabel, type Naming } from "./labels";
import { GUESS, Likelihood, SURE } from "./likelihood";
import type { End, Relationship } from "./parse";
import { keyOf, type Field, type Sketch } from "./tables";

export interface Side extends End {
  readonly table: Sketch;
}

export interface Line extends Relationship {
  readonly left: Side;
  readonly right: Side;
  /** Which diagram it is in. */
  readonly diagram: number;
  readonly isInactive: boolean;
}

interface Way {
  readonly child: Side;
  readonly parent: Side;
}

export interface Link extends Way {
  readonly line: Line;
  readonly from: readonly Field[];
  readonly to: readonly Field[];
  readonly note?: string;
}

const REVERSED = 40;

/** Which side may hold the key, the likelier first. */
function waysOf({ left, right }: Line): Way[] {
  const [down, up] = [
    { child: right, parent: left },
    { child: left, parent: right },
  ];
  if (left.isMany !== right.isMany) return [right.isMany ? down : up];
  return !left.isMany && left.isOptional && !right.isOptional ? [up, down] : [down, up];
}

const pairOf = ({ child, parent }: Way) => JSON.stringify([nameKey(child.table), nameKey(parent.table)]);
const isManyToMany = ({ left, right }: Line) => left.isMany && right.isMany;

export class Linker {
  readonly #links = new Map<Line, Link>();
  readonly #byPair = new Map<string, Link[]>();
  readonly #used = new Set<Field>();
  readonly #likelihood: Likelihood;

  constructor(
    tables: Iterable<Sketch>,
    private readonly additions: Additions,
    private readonly findings: Losses,
  ) {
    this.#likelihood = new Likelihood(tables);
  }

  link(lines: readonly Line[]): Link[] {
    const open = () => lines.filter((line) => !this.#links.has(line));
    for (const line of lines) this.#byLabel(line);
    for (const line of open()) if (!isManyToMany(line)) this.#byCompositeKey(line);
    this.#byLikelihood(open().filter((line) => !isManyToMany(line)));
    for (const line of open()) this.#byAdding(line);
    return lines.flatMap((line) => this.#links.get(line) ?? []);
  }

  #settle(line: Line, way: Way, from: readonly Field[], to: readonly Field[], note?: string): void {
    const link = { ...way, line, from, to, note };
    this.#links.set(line, link);
    const known = this.#byPair.get(pairOf(way));
    if (known) known.push(link);
    else this.#byPair.set(pairOf(way), [link]);
    if (!isManyToMany(line)) for (const field of from) this.#used.add(field);
  }

  #byLabel(line: Line): void {
    const readings = readLabel(line.label).flatMap((naming) =>
      waysOf(line).flatMap((way) => {
        const from = fieldsNamed(way.child.table, naming.from);
        const to = naming.to && fieldsNamed(way.parent.table, naming.to);
        const isWhole = from && (isManyToMany(line) ? to : !naming.to || to?.length === from.length);
        return isWhole
          ? [{ way, naming, from, to, isMarked: from.every((it) => it.marks.has("foreign")) }]
          : [];
      }),
    );
    const best = readings.find(({ isMarked }) => isMarked && !isManyToMany(line)) ?? readings[0];
    if (!best) return;
    const { way, naming, from, isMarked } = best;
    if (!best.to && !isMarked && !this.#canRefer(from[0]!, way)) return;
    const to = best.to ?? this.#targetOf(from, way.parent.table);
    if (to) this.#settle(line, way, from, to, naming.note);
  }

  /** A label such as "status" or "id" may be a column's name by chance. */
  #canRefer(field: Field, { child, parent }: Way): boolean {
    if (child.isMany && isSoleKey(field, child.table)) return false;
    const isShared = child.table !== parent.table && parent.table.fields.has(field.name);
    const marksOthers = [...child.table.fields.values()].some(({ marks }) => marks.has("foreign"));
    return this.#likelihood.wordsOf(field.name).isKeyLike || isShared || !marksOthers;
  }

  #targetOf(from: readonly Field[], parent: Sketch): readonly Field[] | undefined {
    const key = keyOf(parent);
    if (key.length === from.length) return key;
    if (key.length === 0 && from.length === 1) return this.additions.keyOf(parent, from[0]);
    const names = from.map(({ name }) => name);
    const same = fieldsNamed(parent, names);
    return same?.some(({ marks }) => !marks.has("primary") || marks.has("unique")) ? same : undefined;
  }

  /** The child has a column for each of the key's, under its name or one that ends in it. */
  #byCompositeKey(line: Line): void {
    for (const way of waysOf(line)) {
      const [key, own] = [keyOf(way.parent.table), [...way.child.table.fields.values()]];
      if (key.length < 2) continue;
      const bare = (name: string) => name.toLowerCase().replaceAll("_", "");
      const prefix = this.#likelihood.wordsOf(way.parent.table.name).stem;
      const from = key.map(({ name }) => {
        const fits = own.filter((it) => bare(it.name).endsWith(bare(name)));
        const same = fits.find((it) => bare(it.name) === bare(name) && !isSoleKey(it, way.child.table));
        const others = fits.filter((it) => it.marks.has("foreign") && !key.includes(it));
        return (
          fits.find((it) => bare(it.name) === prefix + bare(name)) ??
          (way.child.table === way.parent.table ? (others[0] ?? same) : (same ?? others[0]))
        );
      });
      const isWhole = from.every((it) => it !== undefined) && new Set(from).size === key.length;
      if (!isWhole || from.every((it, at) => it === key[at])) continue;
      const isNamed = from.some(({ name }) => name === line.label);
      return this.#settle(line, way, from, key, isNamed ? undefined : decode(line.label));
    }
  }

  #byLikelihood(lines: readonly Line[]): void {
    const candidates = lines.flatMap((line) => {
      const ways = waysOf(line);
      // People often draw the crow's foot at the wrong end.
      const reversed = ways.length === 1 ? [{ child: ways[0]!.parent, parent: ways[0]!.child }] : [];
      return [...ways, ...reversed].flatMap((way) => {
        const [child, parent] = [way.child.table, way.parent.table];
        const key = keyOf(parent);
        if (key.length > 1) return [];
        return [...child.fields.values()].flatMap((field) => {
          const isOwnKey = field.marks.has("primary") && isSoleKey(field, child);
          if (isOwnKey && child === parent) return [];
          let score = this.#likelihood.of(field, child, parent, key, decode(line.label));
          if (isOwnKey && (way.child.isMany || !field.marks.has("foreign")))
            score = score >= SURE && this.#isOthers(field, child) ? 50 : 0;
          if (reversed.includes(way)) score = score >= 80 && !isOwnKey ? REVERSED : 0;
          return score > 0 ? [{ line, way, field, score, isReversed: reversed.includes(way) }] : [];
        });
      });
    });
    for (const { line, way, field, score, isReversed } of candidates.sort((a, b) => b.score - a.score)) {
      if (this.#links.has(line) || this.#used.has(field)) continue;
      if (score <= REVERSED && this.#restated(line)) continue;
      const subject = `${subjectOf(way.child.table, field.name)} to ${subjectOf(way.parent.table)}`;
      const say = (code: string, message: string) => this.findings.gather(code, message, subject, "warning");
      if (isReversed)
        say("reversed-relationship", "These references follow their columns, against the crow's foot");
      else if (score < GUESS)
        say("guessed-column", "These columns are guessed, since no name fits their relationships");
      this.#settle(line, way, [field], this.additions.keyOf(way.parent.table, field), decode(line.label));
    }
  }

  #isOthers(field: Field, table: Sketch): boolean {
    return this.#likelihood.wordsOf(field.name).stem !== this.#likelihood.wordsOf(table.name).stem;
  }

  /** The link that a line only repeats: in another diagram, from the other side, or word for word. */
  #restated(line: Line): Link | undefined {
    return waysOf(line)
      .flatMap((way) => this.#byPair.get(pairOf(way))?.slice(0, 50) ?? [])
      .filter((it) => isManyToMany(it.line) === isManyToMany(line))
      .find(
        ({ line: other }) =>
          isManyToMany(line) ||
          other.diagram !== line.diagram ||
          other.label === line.label ||
          other.left.table !== line.left.table,
      );
  }

  #byAdding(line: Line): void {
    const way = waysOf(line)[0]!;
    const [child, parent, label] = [way.child.table, way.parent.table, decode(line.label)];
    const named = readLabel(line.label).find((it) => this.#namesNewColumns(it, child));
    const earlier = !named && this.#restated(line);
    if (earlier) {
      const message =
        "These relationships repeat another between the same entities, and are read as that one";
      if (earlier.line.label !== line.label)
        this.findings.gather(
          "repeated-relationship",
          message,
          `${subjectOf(parent)} ${label} ${subjectOf(child)}`,
          "info",
        );
      return;
    }
    if (isManyToMany(line)) {
      const [left, right] = [line.left, line.right].map(({ table }) => this.additions.keyOf(table));
      return this.#settle(line, { child: line.left, parent: line.right }, left!, right!, label);
    }
    const existing = (table: Sketch, name: string, like?: Field) =>
      fieldsNamed(table, [name])?.[0] ?? this.additions.column(table, name, like?.type);
    const to = named?.to?.map((name) => existing(parent, name)) ?? this.additions.keyOf(parent);
    if (named?.from.length === to.length) {
      const from = named.from.map((name, at) => existing(child, name, to[at]));
      return this.#settle(line, way, from, to, named.note);
    }
    this.#settle(line, way, this.additions.foreignKey(child, parent, to, label), to, label);
  }

  /** A diagram that shows no attributes may still have `user_id` for a label. */
  #namesNewColumns({ from, to }: Naming, child: Sketch): boolean {
    const isColumn = (name: string) => /^\w+$/.test(name) && this.#likelihood.wordsOf(name).isKeyLike;
    const isNew = (name: string) => name.toLowerCase() !== "id" && !child.fields.has(name);
    return from.every(isColumn) && from.some(isNew) && (!to || to.every((name) => /^\w+$/.test(name)));
  }
}

function isSoleKey(field: Field, table: Sketch): boolean {
  return field.marks.has("primary") && keyOf(table).length === 1;
}
