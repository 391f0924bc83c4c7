import type { InputFile } from "@/lib/formats/format";
import { validatePrisma } from "@/test/prisma-validate";
import type { ProvingGround } from "../proving-ground";
import { converted, WITH_INFERRED } from "../sample";

export function checksOf(file: InputFile, ground: ProvingGround) {
  return {
    "opens without an error": () => converted(file, "dbml"),
    "the DDL runs": async () => ground.loadDdl(await converted(file, "postgres")),
    "the DDL runs with inferred references": async () =>
      ground.loadDdl(await converted(file, "postgres", WITH_INFERRED)),
    "the Prisma schema validates": async () => validatePrisma(await converted(file, "prisma")),
  };
}
