import type { TypeMeaning } from "@/lib/engines/types/meaning";
import { isOn, type Attributes } from "./attributes";

/** With the size in bytes, and the picture that Clarion gives a new field. */
const FIXED: readonly (readonly [dataType: string, spelling: string, size: number, picture: string])[] = [
  ["BYTE", "tinyint unsigned", 1, "@n3"],
  ["SHORT", "smallint", 2, "@n-7"],
  ["USHORT", "smallint unsigned", 2, "@n6"],
  ["LONG", "integer", 4, "@n-14"],
  ["SIGNED", "integer", 4, "@n-14"],
  ["ULONG", "integer unsigned", 4, "@n13"],
  ["UNSIGNED", "integer", 4, "@n-14"],
  ["SREAL", "real", 4, "@n10.2"],
  ["BFLOAT4", "real", 4, "@n10.2"],
  ["REAL", "double", 8, "@n10.2"],
  ["BFLOAT8", "double", 8, "@n10.2"],
  ["DATE", "date", 4, "@d17"],
  ["TIME", "time", 4, "@t7"],
];

/** The attributes that decide a column's type. `Stamp` marks the string that a date and a time lie over. */
export const TYPE_ATTRIBUTES = ["DataType", "Size", "Places", "Binary", "ScreenPicture", "Stamp"];

const count = (text = "") => (/^\d{1,9}$/.test(text.trim()) ? Number(text) : 0);

export const dimensionsOf = (field: Attributes): Attributes =>
  Object.fromEntries(
    Object.entries(field).filter(([name, value]) => /^Dim(?:ension)?s?\d?$/.test(name) && count(value) > 0),
  );

/** The type of one element of a field, or nothing for a data type that is not known. */
export function spellingOf(field: Attributes, isSql: boolean): string | undefined {
  const [dataType, size] = [field.DataType?.toUpperCase(), count(field.Size)];
  const text = (name: string, length: number) => (length > 0 ? `${name}(${length})` : "text");
  if (field.Stamp) return "timestamp";
  // Clarion's own files keep days and hundredths of a second in a LONG, and only the picture says so.
  if (dataType === "LONG" && !isSql && /^@[dt]/i.test(field.ScreenPicture ?? ""))
    return /^@d/i.test(field.ScreenPicture!) ? "date" : "time";
  if (dataType === "BYTE" && field.ValidityCheck === "BOOLEAN" && !field.ValidityTrueValue?.match(/^(?!1$)./))
    return "boolean";
  switch (dataType) {
    case "STRING":
    case "PICTURE":
    case "GROUP":
      return text(isSql ? "char" : "varchar", size);
    case "CSTRING":
    case "PSTRING":
      return text("varchar", size - 1);
    case "ASTRING":
    case "BSTRING":
    case "USTRING":
      return "text";
    case "DECIMAL":
    case "PDECIMAL":
      return size > 0 ? `decimal(${size},${Math.min(size, count(field.Places))})` : "decimal";
    case "MEMO":
      return isOn(field.Binary) ? "blob" : "text";
    case "BLOB":
      return isSql && !isOn(field.Binary) ? "text" : "blob";
    default:
      return FIXED.find(([name]) => name === dataType)?.[1];
  }
}

const MOST_DIGITS = 31;

/** The field that holds a type best. */
export function fieldFor(meaning: TypeMeaning, isSql: boolean): Attributes {
  const fixed = (DataType: string) => {
    const [, , size, ScreenPicture] = FIXED.find(([name]) => name === DataType)!;
    return { DataType, Size: String(size), ScreenPicture };
  };
  const decimal = (digits: number, places: number) => ({
    DataType: "DECIMAL",
    Size: String(digits),
    Places: places > 0 ? String(places) : undefined,
    ScreenPicture: `@n-${digits + 1 + Math.floor(Math.max(0, digits - places - 1) / 3) + Math.sign(places)}${places > 0 ? `.${places}` : ""}`,
  });
  const string = (length: number, isFixed?: boolean) => ({
    ...(isSql && !isFixed
      ? { DataType: "CSTRING", Size: String(length + 1) }
      : { DataType: "STRING", Size: String(length) }),
    ScreenPicture: `@s${Math.min(length, 255)}`,
  });
  const long = isSql ? { DataType: "BLOB" } : { DataType: "MEMO", Size: "64000", ScreenPicture: "@s255" };
  switch (meaning.kind) {
    case "boolean":
      return { ...fixed("BYTE"), ValidityCheck: "BOOLEAN" };
    case "integer":
      if (meaning.bytes > 4) return decimal(meaning.unsigned ? 20 : 19, 0);
      if (meaning.bytes === 1 && meaning.unsigned) return fixed("BYTE");
      return fixed((meaning.unsigned ? "U" : "") + (meaning.bytes > 2 ? "LONG" : "SHORT"));
    case "decimal": {
      const digits = Math.max(1, Math.min(MOST_DIGITS, meaning.precision ?? MOST_DIGITS));
      return decimal(digits, Math.max(0, Math.min(digits, meaning.scale ?? (meaning.precision ? 0 : 6))));
    }
    case "float":
      return fixed(meaning.bytes === 4 ? "SREAL" : "REAL");
    case "date":
    case "time":
      return fixed(meaning.kind.toUpperCase());
    case "timestamp":
      return { DataType: "STRING", Size: "8", ScreenPicture: "@s8", Stamp: "true" };
    case "text":
      return meaning.length || meaning.isShort ? string(meaning.length ?? 255, meaning.fixed) : long;
    case "enum":
      return string(meaning.values.reduce((most, { length }) => Math.max(most, length), 1));
    case "uuid":
      return string(36);
    case "binary":
    case "rowversion":
      return { DataType: "BLOB", Binary: "true" };
    default:
      return long;
  }
}

/** What Clarion fills in for a new field of this name and type. */
export function usualLook(label: string, { DataType = "" }: Attributes): Attributes {
  const heading = label.replace(/([a-z])([A-Z])/g, "$1 $2").replaceAll("_", " ");
  const look = { ScreenPrompt: `${heading}:`, ReportHeading: heading };
  if (/DECIMAL|REAL|BFLOAT/.test(DataType)) return { ...look, Justification: "DECIMAL", Offset: "12" };
  return /SHORT|LONG|DATE|TIME/.test(DataType) ? { ...look, Justification: "RIGHT", Offset: "1" } : look;
}
