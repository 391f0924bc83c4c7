import { constants, getPriority, setPriority } from "node:os";
import { move, transferableSymbol, valueSymbol } from "piscina";
import { type InputError, isInputError } from "@/lib/schema/diagnostics";
import { isRefusal, type Refusal } from "../refusal";
import { largeBuffers } from "./hand-over";
import { type TaskName, TASKS } from "./tasks";

// Typing comes first when the processors are all busy. Only on Linux is a priority one thread's own.
if (process.platform === "linux")
  setPriority(Math.max(getPriority(), constants.priority.PRIORITY_BELOW_NORMAL));

/** An error loses its own properties on the way to another thread, so those that are for the caller travel as data. */
export type Outcome<Output> =
  | { readonly output: Output }
  | { readonly declined: Pick<Refusal, "status" | "code" | "message"> }
  | { readonly refused: Pick<InputError, "code" | "message" | "place" | "diagnostics"> };

export default async function perform({ name, input }: { name: TaskName; input: never }): Promise<unknown> {
  try {
    const output: unknown = await TASKS[name](input);
    const parts =
      output instanceof Object && !(output instanceof Uint8Array) ? Object.values(output) : [output];
    return move({
      [valueSymbol]: { output } satisfies Outcome<unknown>,
      [transferableSymbol]: largeBuffers(parts),
    });
  } catch (error) {
    if (isRefusal(error))
      return { declined: { status: error.status, code: error.code, message: error.message } };
    if (!isInputError(error)) throw error;
    const { code, message, place, diagnostics } = error;
    return { refused: { code, message, place, diagnostics } };
  }
}
