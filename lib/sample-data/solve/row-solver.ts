/** Finds one row that meets its rules: it draws values, then mends whatever is broken until nothing is. */
import { asValue } from "../checks/bounds";
import { evaluate } from "../checks/evaluate";
import { repair, type Draft } from "../checks/repair";
import type { CheckRule, Link, Plan, Rule } from "../plan/plan";
import type { SampleValue } from "../result";
import type { Cell } from "../values/cell";
import type { Field } from "../values/field";
import { Random } from "../values/random";
import type { Parents } from "./parents";
import type { TakenKeys } from "./taken-keys";

const MOST_STEPS = 1500;
const STEPS_A_START = 100;
const NULL_RATE = 0.1;

/** What is to be settled. All other fields stay as they are. */
export interface Task {
  readonly fields: readonly Field[];
  readonly parents: readonly Parents[];
  readonly checks: readonly CheckRule[];
  readonly keys: readonly TakenKeys[];
}

export type DrawValue = (field: Field, position: number, attempt: number, mayBeNull: boolean) => SampleValue;

export class RowSolver implements Draft {
  readonly row: (SampleValue | undefined)[];
  readonly random = new Random();
  #position = 0;
  readonly #attempts: number[];
  readonly #owners = new Map<Field, Parents>();
  readonly #own: ReadonlySet<Field>;
  readonly #unmet = new Set<Parents>();

  constructor(
    private readonly plan: Plan,
    private readonly task: Task,
    private readonly draw: DrawValue,
    private readonly cell: Cell,
  ) {
    this.row = plan.fields.map(() => null);
    this.#attempts = plan.fields.map(() => 0);
    this.#own = new Set(task.fields);
    for (const parents of task.parents) for (const field of parents.owned) this.#owners.set(field, parents);
  }

  /** Gives the rule that could not be met, if there is one. */
  solve(position: number): Rule | undefined {
    this.#position = position;
    this.random.start(this.cell.seed, position);
    let blamed: Rule | undefined;
    for (let step = 0; step < MOST_STEPS; step++) {
      if (step % STEPS_A_START === 0) this.#start(step / STEPS_A_START);
      const broken = this.#mendOne(step);
      if (!broken) {
        for (const keys of this.task.keys) keys.take();
        return undefined;
      }
      // A check that holds a key to a few values is not at fault when those run out.
      if (!blamed || !("parts" in blamed) || step < MOST_STEPS - STEPS_A_START / 2) blamed = broken;
    }
    return blamed;
  }

  #start(attempt: number): void {
    this.#attempts.fill(attempt);
    for (const field of this.task.fields)
      this.row[field.at] = this.draw(field, this.#position, attempt, true);
    for (const parents of this.task.parents) this.#link(parents, attempt, undefined);
  }

  #mendOne(step: number): Rule | undefined {
    const { row, random, task } = this;
    for (const check of task.checks) if (!this.#meets(check, step)) return check;
    for (const parents of task.parents) {
      if (!this.#unmet.has(parents)) continue;
      if (parents.bound.length > 0) this.redraw(random.pick(parents.bound));
      return parents.link;
    }
    for (const keys of task.keys) {
      if (keys.isFree(row)) continue;
      const field = random.pick(keys.rule.fields) as Field | undefined;
      if (field && step > 20 && random.chance(0.3)) this.set(field, null);
      else if (field) this.redraw(field);
      return keys.rule;
    }
    return undefined;
  }

  /** If it does not, the row is changed. */
  #meets({ formula, ways, fields, isLenient }: CheckRule, step: number): boolean {
    const way = ways?.[this.#position % ways.length];
    if (way && evaluate(way, this.row) === true) return true;
    const outcome = way && step < 12 ? false : evaluate(formula, this.row);
    if (outcome === undefined) {
      // What cannot be worked out is taken to pass a column's default, and what the request gives.
      const doubted = fields.filter((field) => !field.given && this.row[field.at] !== this.#defaultOf(field));
      if (isLenient || doubted.length === 0) return true;
      const field = this.random.pick(doubted);
      if (step > 4 && this.random.chance(0.3)) repair(formula, true, this);
      else this.set(field, this.#defaultOf(field) ?? null);
      return false;
    }
    if (outcome || (outcome === null && !ways)) return true;
    repair(way && step < 12 ? way : formula, true, this);
    return false;
  }

  #defaultOf(field: Field): SampleValue | undefined {
    const given = field.column.default;
    return given && asValue(evaluate(this.plan.binder.formula(given.value), []), field);
  }

  set(field: Field, value: SampleValue | undefined): void {
    const owner = this.#owners.get(field);
    const isNull =
      value === null && !field.isRequired && (field.nullRate !== 0 || !this.plan.referenced.has(field));
    if (owner && isNull) this.#relink(owner, true);
    else if (this.#own.has(field) && (isNull || (value !== null && value !== undefined && !field.given)))
      this.#put(field, value!);
    else this.redraw(field);
  }

  redraw(field: Field): void {
    const owner = this.#owners.get(field);
    if (owner && owner.bound.length > 0 && this.random.chance(0.3))
      this.redraw(this.random.pick(owner.bound));
    else if (owner) this.#relink(owner, false);
    else if (this.#own.has(field))
      this.#put(field, this.draw(field, this.#position, ++this.#attempts[field.at]!, false));
  }

  #put(field: Field, value: SampleValue): void {
    this.row[field.at] = value;
    this.#follow([field], 0);
  }

  #relink(parents: Parents, isNull: boolean): void {
    this.#link(parents, ++this.#attempts[parents.owned[0]!.at]!, isNull);
    this.#follow(parents.owned, this.task.parents.indexOf(parents) + 1);
  }

  /** The links that rest on fields that have changed choose again. */
  #follow(fields: readonly Field[], from: number): void {
    const changed = [...fields];
    for (const parents of this.task.parents.slice(from)) {
      const restsOn =
        parents.chosen === this.#position && parents.isSelf
          ? [...parents.bound, ...parents.link.targets]
          : parents.bound;
      if (!restsOn.some((field) => changed.includes(field))) continue;
      this.#link(parents, ++this.#attempts[(parents.owned[0] ?? parents.bound[0]!).at]!, undefined);
      changed.push(...parents.owned);
    }
  }

  #link(parents: Parents, attempt: number, wantsNull: boolean | undefined): void {
    const { row, random } = this;
    const { link, owned, bound } = parents;
    const position = this.#position;
    const nullable = link.isOptional ? owned.filter(({ isRequired }) => !isRequired) : [];
    const isExempt = bound.some(({ at }) => row[at] === null);
    const isNull =
      isExempt || (nullable.length > 0 && (wantsNull ?? random.chance(nullable[0]!.nullRate ?? NULL_RATE)));
    const isStuck = parents.isSelf && link.mayLoop && nullable.length === 0 && attempt > 20;
    const chosen = isExempt || isStuck ? -1 : parents.choose(row, position, attempt, random);
    this.#unmet.delete(parents);
    for (const field of owned)
      row[field.at] =
        chosen >= 0
          ? parents.valueAt(chosen, field)
          : nullable.includes(field)
            ? null
            : this.draw(field, position, attempt, false);
    parents.chosen = isNull ? -1 : chosen;
    if (isNull) for (const field of nullable) row[field.at] = null;
    if (
      isNull ||
      chosen >= 0 ||
      (nullable.length > 0 && (wantsNull !== false || !parents.isSelf || random.chance(0.5)))
    )
      return;
    // With no row before it that will do, a row refers to itself.
    const loops = parents.isSelf && link.mayLoop;
    if (loops) for (const field of owned) row[field.at] = row[parents.targetOf(field).at];
    for (const field of loops ? bound : []) {
      const target = parents.targetOf(field);
      const isElsewhere = (other: Link) =>
        other !== link &&
        [...other.fields, ...(other.parent === this.plan ? other.targets : [])].includes(target);
      if (this.#own.has(target) && !target.given && !this.plan.links.some(isElsewhere))
        row[target.at] = row[field.at];
    }
    if (loops && link.fields.every((field) => row[field.at] === row[parents.targetOf(field).at]))
      parents.chosen = position;
    else this.#unmet.add(parents);
  }
}
