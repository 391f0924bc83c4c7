import type { Report } from "./report";

interface SarifRequest {
  readonly version: string;
  /** GitHub refuses a result without a file, so there must be an address for one that has none too. */
  readonly uriOf: (file: string | undefined) => string;
}

/** In SARIF, braces mark a message's arguments, and `[text](address)` is a link. */
const messageOf = (text: string) => ({ text: text.replace(/[{}]/g, "$&$&").replace(/\](?=\()/g, "\\]") });

export function sarifReport({ config, violations }: Report, { version, uriOf }: SarifRequest): string {
  const rules = config.rules.map(({ name, rule, level, message }) => ({
    id: name,
    shortDescription: messageOf(message ?? rule.title),
    fullDescription: messageOf(rule.reason),
    help: messageOf(`${rule.reason} In DBML, lint_ignore: '${name}' silences a finding.`),
    defaultConfiguration: { level },
    properties: { tags: [rule.category] },
  }));
  const positions = new Map(config.rules.map(({ name }, at) => [name, at]));
  const results = violations.map(({ rule, level, message, location, place }) => {
    const ruleIndex = positions.get(rule)!;
    const { file, line = 1, column, endLine, endColumn } = place;
    return {
      ruleId: rule,
      ruleIndex,
      level,
      // A message from the rules file is the same for every finding, and names nothing.
      message: messageOf(config.rules[ruleIndex]!.message ? `${location}: ${message}` : message),
      locations: [
        {
          physicalLocation: {
            artifactLocation: { uri: uriOf(file) },
            region: { startLine: line, startColumn: column, endLine, endColumn },
          },
          logicalLocations: [{ fullyQualifiedName: location }],
        },
      ],
    };
  });
  const log = {
    $schema: "https://json.schemastore.org/sarif-2.1.0.json",
    version: "2.1.0",
    runs: [{ tool: { driver: { name: "Crowfoot", version, rules } }, columnKind: "utf16CodeUnits", results }],
  };
  return `${JSON.stringify(log, null, 2)}\n`;
}
