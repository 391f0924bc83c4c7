import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "acorn";

/** Below this, compiling a module when it is called takes no time to speak of. */
const LARGE_MODULE = 5000;

/**
 * A built chunk is a list of functions, one a module. A browser compiles a function when it is first called,
 * which holds up the page; one in parentheses it compiles on another thread, while the chunk downloads.
 */
export function withEagerModules(chunk) {
  const modules = parse(chunk, { ecmaVersion: "latest" })
    .body.flatMap((statement) => statement.expression?.arguments?.[0]?.elements ?? [])
    .filter(
      (element) => element?.type.endsWith("FunctionExpression") && element.end - element.start > LARGE_MODULE,
    );
  return modules.reduceRight(
    (text, { start, end }) => `${text.slice(0, start)}(${text.slice(start, end)})${text.slice(end)}`,
    chunk,
  );
}

export function compileModulesEagerly(folder) {
  for (const name of readdirSync(folder).filter((file) => file.endsWith(".js"))) {
    const path = join(folder, name);
    writeFileSync(path, withEagerModules(readFileSync(path, "utf8")));
  }
}
