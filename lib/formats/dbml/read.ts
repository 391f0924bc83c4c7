import { readDbml } from "@/lib/dbml/read";
import type { Reader } from "../format";

export const read: Reader = readDbml;
