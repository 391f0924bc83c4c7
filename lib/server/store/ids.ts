import { randomBytes } from "node:crypto";

export const newId = () => randomBytes(10).toString("hex");

/** 192 bits, in characters that survive being pasted into a chat. */
export const newToken = () => randomBytes(24).toString("hex");

/** Text from an address may hold what Postgres refuses, such as a NUL, so it is checked before a query. */
export const isWellFormed = (idOrToken: string) => /^[0-9a-f]{1,64}$/.test(idOrToken);
