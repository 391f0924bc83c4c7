import { InputError } from "@/lib/schema/diagnostics";

const CAUSES = new Map([
  ["ENOENT", "There is no such file or folder."],
  ["EACCES", "Permission is denied."],
  ["EPERM", "Permission is denied."],
  ["EISDIR", "It is a folder."],
  ["ENOTDIR", "A part of the path is a file, not a folder."],
  ["EEXIST", "A part of the path is a file, not a folder."],
  ["ENOSPC", "The disk is full."],
  ["EROFS", "The disk is read-only."],
  ["ELOOP", "Its symbolic links form a loop."],
  ["ENAMETOOLONG", "The name is too long."],
]);

/** Runs `work`, and reports a failure of the file system as one line for the user. */
export async function withFileErrors<Result>(
  verb: "read" | "write",
  path: string,
  work: () => Promise<Result>,
): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    if (!(error instanceof Error && "syscall" in error && "code" in error)) throw error;
    const cause = CAUSES.get(String(error.code)) ?? `The system reports ${String(error.code)}.`;
    throw new InputError(`cannot-${verb}`, `Cannot ${verb} "${path}". ${cause}`);
  }
}
