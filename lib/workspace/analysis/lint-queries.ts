import type { Analyzer } from "@/lib/dbml/analyzer";
import type * as Answers from "../lint/answers";
import type { Remedy } from "../lint/listed";
import type { LiveLint } from "../lint/live-lint";
import type { SettingChange } from "../lint/rule-settings";

const loadSettings = () => import("../lint/rule-settings");

/** The rules load with the first question, so that opening a project does not wait for them. */
const linted =
  <Args extends unknown[], Result>(
    answer: (answers: typeof Answers, lint: LiveLint, ...args: Args) => Result,
  ) =>
  async (analyzer: Analyzer, ...args: Args): Promise<Awaited<Result>> => {
    const answers = await import("../lint/answers");
    const lint = answers.lintOf(analyzer);
    await lint.catchUp();
    return await answer(answers, lint, ...args);
  };

export const LINT_QUERIES = {
  findingsDelta: linted((_, lint) => lint.delta()),
  markersNear: linted((_, lint, file: string, offset: number) => lint.markersNear(file, offset)),
  locateFinding: linted(({ rangeOfFinding }, lint, id: number) => {
    const finding = lint.find(id);
    return finding && rangeOfFinding(lint.analyzer, finding);
  }),
  offersFor: linted(({ offersFor }, lint, id: number) => offersFor(lint, id)),
  offersIn: linted(({ offersIn }, lint, file: string, start: number, end: number) =>
    offersIn(lint, file, start, end),
  ),
  planRemedy: linted(({ planRemedy }, lint, remedy: Remedy) => planRemedy(lint, remedy)),
  ruleRows: linted(({ ruleRows }, lint) => ruleRows(lint)),
  planRuleSetting: linted(async (_, lint, name: string, change?: SettingChange) =>
    (await loadSettings()).planSetting(lint, name, change),
  ),
  planRulesImport: linted(async (_, lint, file: { name: string; text: string }) =>
    (await loadSettings()).planImport(lint, file),
  ),
  printRulesFile: linted(async (_, lint) => (await loadSettings()).printRulesFile(lint)),
};
