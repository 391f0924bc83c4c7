import { STATUS_CODES } from "node:http";
import type { Problem } from "@/lib/project/api-types";
import type { InputError } from "@/lib/schema/diagnostics";
import { isRefusal, type Refusal } from "../refusal";

export const PROBLEM_TYPE = "application/problem+json";

/** Faults in how something was asked for. Any other `InputError` is about what was sent. */
const BAD_REQUESTS = new Set([
  "bad-request",
  "invalid-option",
  "unknown-encoding",
  "unknown-format",
  "unknown-option",
  "unreadable-format",
  "unsupported-dialect",
  "unwritable-format",
]);

export function problemOf(error: Refusal | InputError): Problem {
  const { code, message: detail } = error;
  const problem = (status: number) => ({ title: STATUS_CODES[status]!, status, code, detail });
  if (isRefusal(error)) return problem(error.status);
  const { file, line, column } = error.place;
  return {
    ...problem(code === "too-large" ? 413 : BAD_REQUESTS.has(code) ? 400 : 422),
    file,
    line,
    column,
    ...(error.diagnostics.length > 0 && { diagnostics: error.diagnostics }),
  };
}

export function problemResponse(error: Refusal | InputError): Response {
  const problem = problemOf(error);
  return Response.json(problem, {
    status: problem.status,
    headers: { "Content-Type": PROBLEM_TYPE, ...(isRefusal(error) && error.headers) },
  });
}
