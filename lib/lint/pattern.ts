import { RE2JS, RE2JSException } from "re2js";
import { counted, InputError, type Place } from "@/lib/schema/diagnostics";
import type { Pattern } from "./rule";

const MAX_LENGTH = 1_000;
/** Matching costs a name's length times this at worst. Counted repeats make it far more than the pattern's length. */
const MAX_INSTRUCTIONS = 2_000;

export function compilePattern(source: string, place?: Place): Pattern {
  const refusal = (message: string) => new InputError("invalid-pattern", message, place);
  if (source.length > MAX_LENGTH)
    throw refusal(
      `This pattern has more than ${counted(MAX_LENGTH, "character")}. Split it into several rules.`,
    );
  let compiled: RE2JS;
  try {
    compiled = RE2JS.compile(source);
  } catch (error) {
    if (!(error instanceof RE2JSException)) throw error;
    const advice = /\(\?<?[=!]|\\[1-9]/.test(source)
      ? "Patterns are in RE2's syntax, which has no lookaround and no backreference."
      : "Patterns are in RE2's syntax; put a backslash before a character that stands for itself.";
    throw refusal(
      `This pattern is not valid: ${error.message.replace("error parsing regexp: ", "")}. ${advice}`,
    );
  }
  if (compiled.programSize() > MAX_INSTRUCTIONS)
    throw refusal("This pattern repeats too much. Write + or * in place of a large count.");
  const answers = new Map<string, boolean>();
  return {
    source,
    test: (text) => answers.get(text) ?? answers.set(text, compiled.test(text)).get(text)!,
  };
}
