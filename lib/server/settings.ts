import { isIP } from "node:net";
import { resolve } from "node:path";
import { z } from "zod";
import { InputError } from "@/lib/schema/diagnostics";

export interface ServeOptions {
  readonly port?: number | string;
  readonly host?: string;
  readonly dataDir?: string;
}

export interface Settings {
  readonly port: number;
  readonly host: string;
  readonly dataDir: string;
  readonly databaseUrl?: string;
  /** The origin at which people reach Crowfoot, when that is not the one it listens on. */
  readonly publicOrigin?: string;
  readonly allowedPrivateHosts: readonly string[];
  /** Only this machine can reach it. Otherwise it is shared. */
  readonly local: boolean;
}

const isOrigin = (text: string) =>
  URL.canParse(text) && /^https?:/i.test(text) && new URL(text).href === `${new URL(text).origin}/`;

const ENVIRONMENT = z.object({
  PORT: z
    .string()
    .refine((text) => /^\d+$/.test(text) && Number(text) <= 65535, "must be a number from 0 to 65535")
    .transform(Number)
    .default(3000),
  CROWFOOT_HOST: z
    .string()
    .transform((text) => text.replace(/^\[(.*)\]$/, "$1"))
    .refine(
      (text) => isIP(text) !== 0 || /^[\w.-]+$/.test(text),
      "must be an address or a host name with no port, such as 127.0.0.1 or 0.0.0.0",
    )
    .default("127.0.0.1"),
  CROWFOOT_DATA_DIR: z.string().default(".crowfoot"),
  DATABASE_URL: z
    .string()
    .regex(/^postgres(ql)?:\/\//, "must look like postgres://user:password@host:5432/database")
    .optional(),
  CROWFOOT_URL: z
    .string()
    .refine(isOrigin, "must be an http or https address with no path, such as https://erd.example.com")
    .transform((text) => new URL(text))
    .optional(),
  CROWFOOT_ALLOWED_PRIVATE_HOSTS: z
    .string()
    .transform((text) => text.split(/[\s,]+/).filter(Boolean))
    .refine(
      (hosts) => hosts.every((host) => /^[\w.:[\]-]+(\/\d{1,3})?$/.test(host)),
      "must list host names, addresses or ranges, such as db.internal,10.0.0.0/8",
    )
    .default([]),
});

export function isLoopback(hostname: string): boolean {
  const name = hostname.toLowerCase().replace(/^\[(.*)\]$/, "$1");
  return isIP(name) === 4 ? name.startsWith("127.") : name === "::1" || /(^|\.)localhost$/.test(name);
}

/** An option wins over its variable, and an empty variable counts as unset. */
export function readSettings(options: ServeOptions, env: Record<string, string | undefined>): Settings {
  const flags = [
    { variable: "PORT", flag: "--port", value: options.port },
    { variable: "CROWFOOT_HOST", flag: "--host", value: options.host },
    { variable: "CROWFOOT_DATA_DIR", flag: "--data-dir", value: options.dataDir },
  ].filter(({ value }) => value !== undefined);
  const given = Object.fromEntries([
    ...Object.entries(env).filter(([, value]) => value),
    ...flags.map(({ variable, value }) => [variable, String(value)]),
  ]);
  const { data, error } = ENVIRONMENT.safeParse(given);
  if (error) {
    const { path, message } = error.issues[0]!;
    const name = flags.find(({ variable }) => variable === path[0])?.flag ?? String(path[0]);
    throw new InputError("bad-setting", `${name} ${message}.`);
  }
  return {
    port: data.PORT,
    host: data.CROWFOOT_HOST,
    dataDir: resolve(data.CROWFOOT_DATA_DIR),
    databaseUrl: data.DATABASE_URL,
    publicOrigin: data.CROWFOOT_URL?.origin,
    allowedPrivateHosts: data.CROWFOOT_ALLOWED_PRIVATE_HOSTS,
    local: isLoopback(data.CROWFOOT_HOST) && isLoopback(data.CROWFOOT_URL?.hostname ?? "localhost"),
  };
}
