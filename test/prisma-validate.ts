import { execFile } from "node:child_process";
import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";

const require = createRequire(import.meta.url);

/** Runs the real `prisma validate`, offline. Rejects with what it prints. */
export async function validatePrisma(text: string): Promise<void> {
  const folder = await mkdtemp(join(tmpdir(), "crowfoot-prisma-"));
  try {
    await writeFile(join(folder, "schema.prisma"), text);
    await promisify(execFile)(process.execPath, [require.resolve("prisma/build/index.js"), "validate"], {
      cwd: folder,
      env: {
        ...process.env,
        CHECKPOINT_DISABLE: "1",
        NO_COLOR: "1",
        // Validation does not run this engine, but Prisma tries to download it unless a file is named.
        PRISMA_SCHEMA_ENGINE_BINARY: process.execPath,
      },
    });
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

const loadWasm = (): typeof import("@prisma/prisma-schema-wasm") => require("@prisma/prisma-schema-wasm");

/**
 * The same validator without the command's start-up, for tests of many schemas. It also builds the client's
 * description, as `prisma generate` does, since that fails on some valid schemas.
 */
export function validatePrismaInProcess(text: string): void {
  const schema = JSON.stringify({ prismaSchema: [["schema.prisma", text]], noColor: true });
  try {
    loadWasm().validate(schema);
  } catch (error) {
    throw new Error(JSON.parse((error as Error).message).message, { cause: error });
  }
  loadWasm().get_dmmf(schema);
}

/** The text as `prisma format` leaves it. */
export function formatPrisma(text: string): string {
  const options = {
    textDocument: { uri: "file:/schema.prisma" },
    options: { tabSize: 2, insertSpaces: true },
  };
  return JSON.parse(
    loadWasm().format(JSON.stringify([["schema.prisma", text]]), JSON.stringify(options)),
  )[0][1];
}
