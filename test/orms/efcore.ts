/** There is no .NET here, so the code is parsed, and its names are checked against each other. */
import assert from "node:assert/strict";
import { writeEfcore } from "@/lib/formats/efcore/write";
import { parserFor, type SyntaxNode } from "@/lib/formats/source-code/tree-sitter";
import type { Schema } from "@/lib/schema/model";

const all = (node: SyntaxNode, ...types: string[]) => node.descendantsOfType(types).flatMap((it) => it ?? []);
const nameOf = (node: SyntaxNode) => node.childForFieldName("name")!.text;

function requireDistinct(names: readonly string[], where: string): void {
  const repeated = names.filter((name, at) => names.indexOf(name) < at);
  assert.deepEqual(repeated, [], `${where} has a name twice: ${repeated.join(", ")}`);
}

/** Throws unless each file parses, no name is declared twice, and the context configures only members that exist. */
export async function proveEfcore(schema: Schema, options: Record<string, string>): Promise<void> {
  const parse = await parserFor("c-sharp");
  const { files } = await writeEfcore(schema, { options });
  const members = new Map<string, string[]>();
  const [context, ...others] = files;
  function declare(root: SyntaxNode, file: string): void {
    assert(!root.hasError, `${file} does not parse, near: ${all(root, "ERROR")[0]?.text}`);
    const [type, second] = all(root, "class_declaration", "enum_declaration");
    assert(type && !second && !members.has(nameOf(type)), `${file} must declare one new type`);
    const parametersOf = (node: SyntaxNode) =>
      all(node.childForFieldName("parameters")!, "parameter").map(nameOf);
    const methods = all(type, "method_declaration");
    for (const method of methods)
      requireDistinct(
        [...parametersOf(method), ...all(method, "variable_declarator").map(nameOf)],
        nameOf(method),
      );
    requireDistinct(
      methods.map((it) => `${nameOf(it)}/${parametersOf(it).length}`),
      file,
    );
    const names = all(type, "property_declaration", "enum_member_declaration").map(nameOf);
    requireDistinct([nameOf(type), ...names, ...new Set(methods.map(nameOf))], file);
    members.set(nameOf(type), names);
  }
  requireDistinct(
    files.map(({ name }) => name.toLowerCase()),
    "The folder",
  );
  for (const { name, content } of others) parse(String(content), (root) => declare(root, name));
  parse(String(context!.content), (root) => {
    declare(root, context!.name);
    const declared = new Set([...members.values()].flat());
    for (const statement of all(root, "expression_statement")) {
      const entity = /^modelBuilder\.Entity<(.+?)>/.exec(statement.text)?.[1];
      if (!entity) continue;
      assert(members.has(entity), `There is no class ${entity}`);
      for (const access of all(statement, "member_access_expression")) {
        const [owner, name] = [access.firstChild!.text, nameOf(access)];
        if (owner === "e" || owner === "d")
          assert(members.get(entity)!.includes(name), `${entity} has no ${name}`);
        if (owner === "p") assert(declared.has(name), `No class has ${name}`);
      }
    }
  });
}
