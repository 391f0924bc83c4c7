/** What a dbt project's files share: docs blocks, variables, and the report of what is left out. */
import { Losses } from "@/lib/engines/ddl/losses";
import { isInputError } from "@/lib/schema/diagnostics";
import type { DataNode } from "@/lib/structured/data-node";
import { parseYaml } from "@/lib/structured/yaml";
import { SchemaDraft } from "../exchange/draft";
import type { SourceFile } from "../format";
import { docsBlocks, hasJinja, parseCall, render } from "./jinja";
import { isDocsFile, isProjectFile } from "./project-files";

export interface Described {
  readonly note?: string;
  readonly settings: Map<string, string>;
}

const entriesOf = (node: DataNode) => (node.kind === "map" ? node.entries() : []);
const isScalar = ({ content, isEmpty }: DataNode) => typeof content === "string" && !isEmpty;

export class Project {
  readonly draft = new SchemaDraft();
  readonly losses = new Losses();
  /** The root of each file of properties. */
  readonly roots: DataNode[] = [];
  /** The `column_types` of dbt_project.yml, by the seed's name. */
  readonly seedTypes = new Map<string, DataNode>();
  name?: string;
  readonly #docs = new Map<string, string>();
  readonly #variables = new Map<string, string>();

  constructor(files: readonly SourceFile[]) {
    // A project may have others inside it, for its tests.
    const [main] = files.filter(isProjectFile).sort((a, b) => a.name.length - b.name.length);
    for (const file of files) {
      if (isDocsFile(file)) for (const [name, text] of docsBlocks(file.text)) this.#docs.set(name, text);
      else if (file === main) this.attempt("The file", () => this.#configure(parseYaml(file)));
      else if (!isProjectFile(file))
        this.attempt("The file", () => this.roots.push(parseYaml(file)), "error");
    }
  }

  /** A fault in one element costs only that element. */
  attempt(what: string, read: () => unknown, severity: "warning" | "error" = "warning"): void {
    try {
      read();
    } catch (error) {
      if (!isInputError(error)) throw error;
      this.draft.report(severity, error.code, `${error.message} ${what} is left out.`, error.place);
    }
  }

  each(list: DataNode, what: string, read: (item: DataNode) => unknown): void {
    this.attempt("The list", () => list.items().forEach((item) => this.attempt(what, () => read(item))));
  }

  /** A name, unless only a run of dbt could tell it. */
  literal(node: DataNode): string | undefined {
    const given = isScalar(node) ? node.text()!.trim() : "";
    const text = render(given, ({ name, args: [key = "", fallback] }) =>
      name === "var" ? (this.#variables.get(key) ?? fallback) : name === "env_var" ? fallback : undefined,
    );
    return hasJinja(text) && !given.includes("endraw") ? undefined : text || undefined;
  }

  /** The description and `meta` of a table or column. */
  describe(node: DataNode): Described {
    const settings = new Map<string, string>();
    for (const [key, value] of [node, node.get("config")].flatMap((it) => entriesOf(it.get("meta")))) {
      if (isScalar(value)) settings.set(key, render(value.text()!));
      else if (key !== "relationships") this.leaveOut(`meta.${key}`);
    }
    let given = "";
    this.attempt("The description", () => (given = node.get("description").text()?.trim() ?? ""));
    const note = render(given, ({ name, args }) => {
      const block = name === "doc" ? args.at(-1) : undefined;
      if (block !== undefined && !this.#docs.has(block))
        this.losses.gather("unknown-doc", "No .md file has these docs blocks", `"${block}"`, "info");
      return block && this.#docs.get(block);
    });
    const unresolved = note === given && given.startsWith("{{") ? parseCall(given) : undefined;
    if (unresolved?.name !== "doc") return { note: note || undefined, settings };
    return { settings: settings.set("dbt_doc", unresolved.args.join(".")) };
  }

  /** Reports the keys of a node, and of its `config`, that are not among those read. */
  leaveOutAllBut(node: DataNode, read: ReadonlySet<string>): void {
    for (const [key, value] of [...node.entries(), ...entriesOf(node.get("config"))])
      if (!read.has(key) && key !== "config" && !value.isEmpty) this.leaveOut(key);
  }

  leaveOut(property: string): void {
    this.losses.gather("dbt-property", "These dbt properties are left out", `"${property}"`);
  }

  #configure(root: DataNode): void {
    this.name = root.get("name").text();
    const variables = entriesOf(root.get("vars"));
    for (const [key, value] of [...variables, ...variables.flatMap(([, scope]) => entriesOf(scope))])
      if (isScalar(value)) this.#variables.set(key, value.text()!);
    const folders = entriesOf(root.get("seeds"));
    for (const [name, folder] of folders)
      for (const [key, value] of entriesOf(folder)) {
        if (/^\+?column_types$/.test(key)) this.seedTypes.set(name, value);
        else folders.push([key, value]);
      }
  }
}
