/** An attribute that the model has no field for is a setting: `ScreenPicture` is `clarion_screen_picture`. */
import type { CustomSettings } from "@/lib/schema/model";

export type Attributes = Readonly<Record<string, string | undefined>>;

/** Those that differ from what would be written anyway. An empty setting stands for an attribute that is left off. */
export function settingsOf(given: Attributes, usual: Attributes): CustomSettings | undefined {
  const names = [...new Set([...Object.keys(given), ...Object.keys(usual)])].filter(
    (name) => (given[name] ?? "") !== (usual[name] ?? "") && /^[A-Z][A-Za-z0-9]*$/.test(name),
  );
  if (names.length === 0) return undefined;
  return Object.fromEntries(
    names.map((name) => [`clarion${name.replace(/[A-Z]/g, "_$&").toLowerCase()}`, given[name] ?? ""]),
  );
}

export function attributesIn(settings: CustomSettings = {}): Attributes {
  return Object.fromEntries(
    Object.entries(settings)
      .filter(([key]) => /^clarion(?:_[a-z][a-z0-9]*)+$/.test(key))
      .map(([key, value]) => [
        key.slice("clarion".length).replace(/_(.)/g, (_, first: string) => first.toUpperCase()),
        value,
      ]),
  );
}

export function without(attributes: Attributes, ...names: readonly string[]): Attributes {
  const rest: Record<string, string | undefined> = {};
  for (const name in attributes) if (!names.includes(name)) rest[name] = attributes[name];
  return rest;
}

export const isOn = (value: string | undefined) => /^(?:true|1)$/i.test(value ?? "");

export const USUAL_TABLE: Attributes = { Driver: "TOPSPEED", Create: "true", Thread: "true" };
export const USUAL_PRIMARY_KEY = "PrimaryKey";

/** With these drivers, a file's path and a field's external name are the names in the database. */
export const isSqlDriver = (driver = "") => /sql|odbc|oracle|ado|scalable/i.test(driver);

/** The name that Clarion code uses. */
export const labelFor = (name: string) =>
  name
    .normalize("NFD")
    .replace(/\p{M}/gu, "")
    .replace(/[^\w:]+/g, "_")
    .replace(/^(?![A-Za-z_])/, "_");

/** After a bar, an external name has hints for the driver. */
export const nameInDatabase = (external = "") =>
  external
    .split("|")[0]!
    .trim()
    .replace(/^(?:"(.+)"|\[(.+)\])$/s, "$1$2");
