/** Finds the models, sources, seeds and snapshots of a project. */
import { words } from "@/lib/engines/sql/words";
import type { Place } from "@/lib/schema/diagnostics";
import { freeName, nameKey, qualifiedName, type QualifiedName } from "@/lib/schema/names";
import type { DataNode } from "@/lib/structured/data-node";
import type { Described, Project } from "./project";
import { isDisabled, readConstraint, readRelationship, readTest } from "./read-rules";
import { columnName, Resource, type Target } from "./resource";

const SHARED = "name description meta tests data_tests constraints";
const COLUMN_KEYS = new Set(words(`${SHARED} data_type type quote`));
const SOURCE_KEYS = new Set(words("name description schema tables"));
const TABLE_KEYS = new Set(
  words(`${SHARED} columns relationships schema alias identifier materialized contract column_types
    versions latest_version v`),
);

const keyOf = ({ source, name, version }: Target) => JSON.stringify([source, name, version]).toLowerCase();
const isSelection = (column: DataNode) => column.kind === "map" && !column.get("include", "exclude").isEmpty;

export class Resources {
  readonly all: Resource[] = [];
  readonly schemaNotes = new Map<string, string>();
  readonly #byTarget = new Map<string, Resource>();
  readonly #byTable = new Map<string, Resource>();
  readonly #byBareName = new Map<string, Resource>();
  readonly #sourceSchemas = new Map<string, string>();

  constructor(private readonly project: Project) {
    for (const root of project.roots)
      project.attempt("The file", () => {
        for (const [key, list] of root.entries()) {
          const kind = key.slice(0, -1);
          if (key === "sources") project.each(list, "The source", (it) => this.#source(it));
          else if (/^(?:model|seed|snapshot)s$/.test(key))
            project.each(list, `The ${kind}`, (it) => this.#model(it, kind));
          else if (key !== "version") project.leaveOut(key);
        }
      });
  }

  /** A model need not have properties, so one that is only referred to is added. */
  resolve(target: Target, place: Place): Resource {
    const { source, name, version } = target;
    const schema = source === undefined ? target.schema : (this.#sourceSchemas.get(source) ?? source);
    const table = qualifiedName(schema, version === undefined ? name : `${name}_v${version}`);
    const found =
      (target.schema === undefined ? undefined : this.#byTable.get(nameKey(table))) ??
      this.#byTarget.get(keyOf(target)) ??
      (source === undefined ? this.#byBareName.get(table.name.toLowerCase()) : undefined);
    if (found) return found;
    const message = "These tables are only referred to, and have just the columns that are named";
    this.project.losses.gather("undescribed-table", message, `"${nameKey(table)}"`, "info");
    const settings = new Map(source === undefined ? [] : [["dbt_source", source]]);
    return this.#add(target, table, { settings }, place);
  }

  #add(target: Target, wanted: QualifiedName, described: Described, place: Place): Resource {
    const name = freeName(wanted.name, (it) => this.#byTable.has(nameKey({ ...wanted, name: it })));
    const resource = new Resource({ ...wanted, name }, described, place);
    if (name !== target.name) described.settings.set("dbt_name", target.name);
    this.all.push(resource);
    this.#byTarget.set(keyOf(target), resource);
    this.#byTable.set(nameKey(resource.table), resource);
    if (!this.#byBareName.has(name.toLowerCase())) this.#byBareName.set(name.toLowerCase(), resource);
    return resource;
  }

  #isWanted(target: Target, node: DataNode): boolean {
    if (isDisabled(node)) {
      this.project.losses.gather(
        "disabled-table",
        "These are disabled, and left out",
        `"${target.name}"`,
        "info",
      );
      return false;
    }
    if (!this.#byTarget.has(keyOf(target))) return true;
    throw node.refusal(`"${target.name}" is described a second time here.`, "duplicate-table");
  }

  #source(node: DataNode): void {
    const { project } = this;
    const source = node.get("name").requiredText();
    const schema = project.literal(node.get("schema")) ?? project.literal(node.get("name")) ?? "source";
    const { note } = project.describe(node);
    if (note) this.schemaNotes.set(schema, note);
    this.#sourceSchemas.set(source, schema);
    project.leaveOutAllBut(node, SOURCE_KEYS);
    project.each(node.get("tables"), "The table", (table) => {
      const target = { source, name: table.get("name").requiredText() };
      if (!this.#isWanted(target, table)) return;
      const described = project.describe(table);
      described.settings.set("dbt_source", source);
      const name = project.literal(table.get("identifier")) ?? target.name;
      this.#fill(this.#add(target, qualifiedName(schema, name), described, table.place), [table]);
    });
  }

  /** Each version is a table. The latest has the model's own name. */
  #model(node: DataNode, kind: string): void {
    const name = node.get("name").requiredText();
    if (!this.#isWanted({ name }, node)) return;
    const versions = node.get("versions").items();
    if (versions.length === 0) return void this.#version({ name }, name, kind, [node]);
    const numbers = versions.map((it) => it.get("v").requiredText());
    const latest =
      node.get("latest_version").text() ??
      numbers.toSorted((a, b) => a.localeCompare(b, "en", { numeric: true })).at(-1);
    numbers.forEach((version, at) => {
      if (!this.#isWanted({ name, version }, versions[at]!)) return;
      const table = version === latest ? name : `${name}_v${version}`;
      const resource = this.#version({ name, version }, table, kind, [versions[at]!, node]);
      resource.described.settings.set("dbt_version", version);
      if (version === latest) this.#byTarget.set(keyOf({ name }), resource);
    });
  }

  /** The first of `layers` that has a property gives it. */
  #version(target: Target, name: string, kind: string, layers: readonly DataNode[]): Resource {
    const { project } = this;
    const configs = layers.map((it) => it.get("config"));
    const config = (key: string) => (configs.find((it) => !it.get(key).isEmpty) ?? configs[0]!).get(key);
    const parts = layers.map((it) => project.describe(it));
    const settings = new Map(parts.toReversed().flatMap((it) => [...it.settings]));
    const materialized = project.literal(config("materialized"));
    if (kind !== "model") settings.set("dbt_resource", kind);
    if (materialized) settings.set("dbt_materialized", materialized);
    if (/^true$/i.test(project.literal(config("contract").get("enforced")) ?? ""))
      settings.set("dbt_contract", "enforced");
    const table = qualifiedName(project.literal(config("schema")), project.literal(config("alias")) ?? name);
    const described = { note: parts.find(({ note }) => note)?.note, settings };
    const resource = this.#add(target, table, described, layers[0]!.place);
    this.#fill(resource, layers);
    for (const types of [config("column_types"), kind === "seed" ? project.seedTypes.get(name) : undefined])
      for (const [column, type] of types?.entries() ?? [])
        if (column) resource.column(column).type ??= type.text();
    return resource;
  }

  #fill(resource: Resource, layers: readonly DataNode[]): void {
    const { project } = this;
    const own = (key: string, ...others: string[]) =>
      (layers.find((it) => !it.get(key, ...others).isEmpty) ?? layers[0]!).get(key, ...others);
    for (const layer of layers) project.leaveOutAllBut(layer, TABLE_KEYS);
    const listed: [name: string, node: DataNode][] = [];
    project.attempt("The list", () => {
      for (const node of columnsOf(layers))
        project.attempt("The column", () => listed.push([this.#column(resource, node), node]));
    });
    const rules = (constraints: DataNode, tests: DataNode, column?: string) => {
      project.each(constraints, "The constraint", (it) => readConstraint(project, resource, it, column));
      project.each(tests, "The test", (it) => readTest(project, resource, it, column));
    };
    for (const [name, node] of listed) rules(node.get("constraints"), node.get("data_tests", "tests"), name);
    rules(own("constraints"), own("data_tests", "tests"));
    [
      own("relationships"),
      ...[own("meta"), own("config").get("meta")].map((it) => it.get("relationships")),
    ].forEach((list, at) =>
      project.each(list, "The relationship", (it) => readRelationship(project, resource, it, at === 0)),
    );
  }

  /** Of a column that is listed twice, dbt takes the last entry and runs the tests of both. */
  #column(resource: Resource, node: DataNode): string {
    const name = columnName(node.get("name").requiredText());
    if (!name) throw node.refusal("A column's name is empty.");
    const described = this.project.describe(node);
    const type = node.get("data_type", "type").text()?.trim() || described.settings.get("data_type");
    described.settings.delete("data_type");
    this.project.leaveOutAllBut(node, COLUMN_KEYS);
    return resource.add({ name, ...described, type }).name;
  }
}

/** A version has those of its model's columns that it includes and does not define again, and then its own. */
function columnsOf([version, model]: readonly DataNode[]): readonly DataNode[] {
  const given = version!.get("columns").items();
  if (!model) return given;
  const selection = given.find(isSelection);
  const own = given.filter((it) => !isSelection(it));
  const nameOf = (column: DataNode) => column.get("name").text() ?? "";
  const include = new Set(selection?.get("include").texts());
  const exclude = new Set([...(selection?.get("exclude").texts() ?? []), ...own.map(nameOf)]);
  const takesAll = !selection || selection.get("include").isEmpty || include.has("all") || include.has("*");
  const inherited = model.get("columns").items();
  return [
    ...inherited.filter((it) => (takesAll || include.has(nameOf(it))) && !exclude.has(nameOf(it))),
    ...own,
  ];
}
