/** Settles what depends on several resources: references, primary keys, and the types of joined columns. */
import { indexBy } from "@/lib/engines/ddl/order";
import { sameColumns } from "@/lib/schema/keys";
import type { Cardinality } from "@/lib/schema/model";
import { nameKey } from "@/lib/schema/names";
import type { Project } from "./project";
import type { Resources } from "./read-resources";
import type { Join, Resource, ResourceColumn } from "./resource";

interface End {
  readonly resource: Resource;
  readonly columns: readonly string[];
}

export interface Link {
  readonly from: End;
  readonly to: End;
  readonly cardinality?: Cardinality;
  readonly join: Join;
}

const endKey = ({ resource, columns }: End) => JSON.stringify([nameKey(resource.table), columns]);
const isPrimary = ({ resource, columns }: End) => sameColumns(resource.primaryKey?.columns ?? [], columns);

/** As dbt does, it takes a key that is tested to be unique and not null. Of several, the likeliest. */
export function inferPrimaryKey(resource: Resource): void {
  const candidates = resource.testedKeys.filter(
    ({ columns }) =>
      columns.every((it) => resource.column(it).notNull) &&
      !resource.uniqueKeys.some((it) => sameColumns(it.columns, columns)),
  );
  resource.primaryKey ??=
    candidates.find(({ columns }) => columns.length === 1 && /(?:^|_)(?:id|key|pk|sk)$/i.test(columns[0]!)) ??
    candidates[0];
}

/** One link for each pair of ends, however many tests and constraints tell of it. */
export function linksOf(project: Project, resources: Resources): Link[] {
  const joins = resources.all.flatMap((resource) => resource.joins.map((join) => ({ resource, join })));
  const links = new Map<string, Link>();
  for (const { resource, join } of joins) {
    const target = resources.resolve(join.target, join.place);
    const wanted = join.targetColumns.length > 0 ? join.targetColumns : (target.primaryKey?.columns ?? []);
    const local = { resource, columns: join.columns.map((it) => resource.column(it).name) };
    const remote = { resource: target, columns: wanted.map((it) => target.column(it).name) };
    const isReversed =
      join.cardinality === "one-to-many" ||
      (join.cardinality === "one-to-one" && join.impliesKeys && isPrimary(local) && !isPrimary(remote));
    const [from, to] = isReversed ? [remote, local] : [local, remote];
    const cardinality = join.cardinality === "one-to-many" ? "many-to-one" : join.cardinality;
    if (join.impliesKeys)
      for (const end of cardinality === "one-to-one" ? [from, to] : [to])
        end.resource.testedKeys.push(end.resource.key(end.columns));

    const [key, mirror] = [endKey(from) + endKey(to), endKey(to) + endKey(from)];
    const isSymmetric = cardinality === "one-to-one" || cardinality === "many-to-many";
    const known = links.get(key) ?? (isSymmetric ? links.get(mirror) : undefined);
    if (!known) {
      links.set(key, { from, to, cardinality, join });
      continue;
    }
    const conditions = join.conditions && known.join.conditions;
    if ([join, known.join].some((it) => it.conditions && it.conditions !== conditions)) {
      const subject = `"${nameKey(from.resource.table)}.${from.columns.join(", ")}"`;
      project.losses.gather(
        "dbt-test",
        "Further tests of these references, on some rows, are left out",
        subject,
      );
    }
    links.set(links.has(key) ? key : mirror, {
      ...known,
      cardinality: known.cardinality ?? cardinality,
      join: {
        ...known.join,
        name: known.join.name ?? join.name,
        note: known.join.note ?? join.note,
        conditions,
      },
    });
  }
  return [...links.values()];
}

/** Gives each column that has no type that of the nearest one that it is joined to. Returns all joined columns. */
export function spreadTypes(links: readonly Link[]): ReadonlySet<ResourceColumn> {
  const pairs = links
    .filter(({ from, to }) => from.columns.length === to.columns.length)
    .flatMap(({ from, to }) =>
      from.columns.map((it, at) => [to.resource.column(to.columns[at]!), from.resource.column(it)]),
    );
  const pairsOf = indexBy(pairs, (pair) => pair);
  const joined = new Set(pairs.flat());
  const typed = [...joined].filter(({ type }) => type);
  for (const column of typed)
    for (const other of pairsOf(column).flat())
      if (!other.type) {
        other.type = column.type!.replace(/^(small|big)?serial$/i, "$1int");
        typed.push(other);
      }
  return joined;
}
