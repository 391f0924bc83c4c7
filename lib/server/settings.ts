import { isIP } from "node:net";
import { resolve } from "node:path";
import { z } from "zod";
import { InputError } from "@/lib/schema/diagnostics";
import { LOG_LEVELS, type LogLevel } from "./log";
import { defaultRates, RATES, type Rates } from "./rates";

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
  readonly redisUrl?: string;
  /** The origin at which people reach Crowfoot, when that is not the one it listens on. */
  readonly publicOrigin?: string;
  readonly allowedPrivateHosts: readonly string[];
  /** Only this machine can reach it. Otherwise it is shared. */
  readonly local: boolean;
  /** Addresses and ranges whose `X-Forwarded-For` is believed. */
  readonly trustedProxies: readonly string[];
  readonly rates: Rates;
  readonly logLevel: LogLevel;
  /** People may work with no account. */
  readonly guests: boolean;
  /** Anyone may make an account with an email address and a password. */
  readonly signUp: boolean;
  readonly oidc?: OidcSettings;
}

export interface OidcSettings {
  readonly issuer: string;
  readonly clientId: string;
  readonly clientSecret?: string;
  /** What the sign-in button calls the provider. */
  readonly name: string;
}

const list = z.string().transform((text) => text.split(/[\s,]+/).filter(Boolean));
const onOrOff = z.stringbool({ error: "must be on or off" }).default(true);

function isAddressOrRange(text: string): boolean {
  const [address = "", bits = "1", ...rest] = text.split("/");
  const most = { 0: 0, 4: 32, 6: 128 }[isIP(address)]!;
  return /^\d+$/.test(bits) && Number(bits) >= 1 && Number(bits) <= most && rest.length === 0;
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
  REDIS_URL: z
    .string()
    .refine(
      (text) => /^rediss?:\/\//.test(text) && URL.canParse(text),
      "must look like redis://:password@host:6379",
    )
    .optional(),
  CROWFOOT_URL: z
    .string()
    .refine(isOrigin, "must be an http or https address with no path, such as https://erd.example.com")
    .transform((text) => new URL(text))
    .optional(),
  CROWFOOT_ALLOWED_PRIVATE_HOSTS: list
    .refine(
      (hosts) => hosts.every((host) => /^[\w.:[\]-]+(\/\d{1,3})?$/.test(host)),
      "must list host names, addresses or ranges, such as db.internal,10.0.0.0/8",
    )
    .default([]),
  CROWFOOT_TRUSTED_PROXIES: list
    .refine((all) => all.every(isAddressOrRange), "must list addresses or ranges, such as 10.0.0.0/8,::1")
    .default(["127.0.0.0/8", "::1"]),
  CROWFOOT_RATE_LIMITS: RATES.default({}),
  CROWFOOT_LOG_LEVEL: z.enum(LOG_LEVELS, { error: `must be one of ${LOG_LEVELS.join(", ")}` }).optional(),
  CROWFOOT_GUESTS: onOrOff,
  CROWFOOT_SIGN_UP: onOrOff,
  CROWFOOT_OIDC_ISSUER: z
    .url({
      protocol: /^https?$/,
      error: "must be the provider's address, such as https://accounts.example.com",
    })
    .optional(),
  CROWFOOT_OIDC_CLIENT_ID: z.string().optional(),
  CROWFOOT_OIDC_CLIENT_SECRET: z.string().optional(),
  CROWFOOT_OIDC_NAME: z.string().default("single sign-on"),
});

type Variable = keyof z.infer<typeof ENVIRONMENT>;

/** A setting that does nothing without another. `REDIS_URL` is not among them: it is often set for other programs. */
const NEEDS: readonly (readonly [Variable, Variable])[] = [
  ["CROWFOOT_OIDC_ISSUER", "CROWFOOT_OIDC_CLIENT_ID"],
  ["CROWFOOT_OIDC_CLIENT_ID", "CROWFOOT_OIDC_ISSUER"],
];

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
  const unmet = NEEDS.find(([given, needed]) => data[given] && !data[needed]);
  if (unmet) throw new InputError("bad-setting", `${unmet[0]} needs ${unmet[1]} to be set as well.`);
  const local = isLoopback(data.CROWFOOT_HOST) && isLoopback(data.CROWFOOT_URL?.hostname ?? "localhost");
  return {
    port: data.PORT,
    host: data.CROWFOOT_HOST,
    dataDir: resolve(data.CROWFOOT_DATA_DIR),
    databaseUrl: data.DATABASE_URL,
    redisUrl: data.DATABASE_URL && data.REDIS_URL,
    publicOrigin: data.CROWFOOT_URL?.origin,
    allowedPrivateHosts: data.CROWFOOT_ALLOWED_PRIVATE_HOSTS,
    local,
    trustedProxies: data.CROWFOOT_TRUSTED_PROXIES,
    rates: { ...defaultRates(local), ...data.CROWFOOT_RATE_LIMITS },
    logLevel: data.CROWFOOT_LOG_LEVEL ?? (local ? "warn" : "info"),
    guests: data.CROWFOOT_GUESTS,
    signUp: data.CROWFOOT_SIGN_UP,
    oidc: data.CROWFOOT_OIDC_ISSUER
      ? {
          issuer: data.CROWFOOT_OIDC_ISSUER,
          clientId: data.CROWFOOT_OIDC_CLIENT_ID!,
          clientSecret: data.CROWFOOT_OIDC_CLIENT_SECRET,
          name: data.CROWFOOT_OIDC_NAME,
        }
      : undefined,
  };
}
