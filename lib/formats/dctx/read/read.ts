import { InputError } from "@/lib/schema/diagnostics";
import { parseXml, type XmlNode } from "@/lib/structured/xml";
import { SchemaDraft } from "../../exchange/draft";
import { FormatLosses } from "../../exchange/losses";
import type { Reader } from "../../format";
import { settingsOf, without } from "../attributes";
import { guidOf, noteOf, ownAttributes, type Reading } from "./element";
import { fileOf, type ClarionFile } from "./file";
import { referenceOf } from "./relation";

/** An alias is a second name for a file, with relations of its own, which here belong to that file. */
function addAlias(alias: XmlNode, files: Map<string, ClarionFile>, { losses }: Reading): void {
  const original = Object.values(alias.attributes)
    .map((it) => files.get(guidOf(it)))
    .find(Boolean);
  losses.lacks("aliases of files", `"${alias.attributes.Name ?? ""}"`);
  if (original) files.set(guidOf(alias.attributes.Guid), original);
}

function readDictionary(root: XmlNode, draft: SchemaDraft, losses: FormatLosses) {
  if (root.name !== "Dictionary")
    throw new InputError(
      "unexpected-value",
      `A Clarion dictionary starts with <Dictionary>, and this file with <${root.name}>.`,
      root.place,
    );
  const nodes = root.children("Table");
  const labels = new Map(
    nodes.flatMap(({ attributes: { Guid, Name } }) => (Guid && Name ? [[guidOf(Guid), Name] as const] : [])),
  );
  const reading = { draft, losses, labels };
  const files = new Map<string, ClarionFile>();
  for (const node of nodes) {
    const { Name, Guid = Name, Usage = "" } = node.attributes;
    if (!Name)
      draft.report("warning", "unexpected-value", "A table is left out, since it has no Name.", node.place);
    else if (/^(?:global|pool)$/i.test(Usage)) losses.lacks("global variables or field pools", `"${Name}"`);
    else {
      const file = fileOf(node, reading);
      files.set(guidOf(Guid), file);
      draft.addTable(file.table, node.place);
    }
  }
  for (const alias of root.children("Alias")) addAlias(alias, files, reading);
  for (const node of root.children("Relation")) {
    const reference = referenceOf(node, files, reading);
    if (reference) draft.addReference(reference, node.place);
  }
  const name = root.attributes.Name || undefined;
  const subject = `"${name ?? "the dictionary"}"`;
  if (nodes.some((it) => it.children("Audit").length > 0))
    losses.lacks("Clarion GUIDs, versions and audit stamps", subject);
  const own = ownAttributes(root, subject, reading, ["DictionaryVersion", "Table", "Alias", "Relation"]);
  return {
    name,
    note: noteOf(root),
    settings: settingsOf(without(own, "Name", "Version", "DctxFormat"), {}),
  };
}

export const readDctx: Reader = (sources) => {
  const [draft, losses] = [new SchemaDraft(), new FormatLosses("Crowfoot")];
  const [project] = sources.map((it) => readDictionary(parseXml(it), draft, losses));
  const { schema, diagnostics } = draft.finish("a <Dictionary> with a <Table>", project);
  return { schema, diagnostics: [...diagnostics, ...losses.diagnostics] };
};
