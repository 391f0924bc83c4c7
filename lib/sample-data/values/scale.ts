/** Numbers, moments and spans all lie on a line, so one set of rules bounds and compares them. */
import type { TypeMeaning } from "@/lib/engines/types/meaning";
import type { EngineId } from "@/lib/schema/model";
import type { SampleValue } from "../result";
import { dateText, DAY, momentOf, spanOf, spanText, timestampText, timeText } from "./times";

export interface Scale {
  /** The distance between two neighbouring values. */
  readonly step: number;
  readonly min: number;
  readonly max: number;
  readonly read: (value: SampleValue) => number | undefined;
  readonly write: (point: number) => SampleValue;
}

const LARGEST = 10 ** 15 - 1;
const startOf = (year: number) => Date.UTC(year, 0, 2) / 1000;

function numbers(decimals: number, min: number, max: number): Scale {
  return {
    step: 10 ** -decimals,
    min,
    max,
    read: (value) => (value !== "" && Number.isFinite(Number(value)) ? Number(value) : undefined),
    write: (point) => (decimals === 0 ? Math.round(point) : Number(point.toFixed(Math.max(decimals, 0)))) + 0,
  };
}

function times(step: number, min: number, max: number, read: typeof momentOf, write: Scale["write"]): Scale {
  return { step, min, max, write, read: (value) => read(String(value)) };
}

export function scaleOf(
  meaning: TypeMeaning,
  typeName: string,
  engine: EngineId,
  name = "",
): Scale | undefined {
  const isUnsigned = /unsigned|zerofill/.test(typeName);
  switch (meaning.kind) {
    case "integer": {
      if (typeName === "year") return numbers(0, 1901, 2155);
      const max = Math.min(2 ** (8 * meaning.bytes - (meaning.unsigned ? 0 : 1)) - 1, LARGEST);
      return numbers(0, meaning.unsigned || typeName === "oid" ? 0 : -max, max);
    }
    case "decimal": {
      const { precision, scale = precision === undefined ? 2 : 0 } = meaning;
      const decimals = Math.min(scale, Math.max(6, scale - (precision ?? scale) + 2));
      const max = Math.min(10 ** ((precision ?? 15) - scale), 10 ** (15 - decimals)) - 10 ** -decimals;
      return numbers(decimals, isUnsigned ? 0 : -max, max);
    }
    case "float":
      return numbers(/lat|lon|lng/i.test(name) ? 4 : 2, isUnsigned ? 0 : -1e12, 1e12);
    case "date":
      return times(DAY, startOf(1000), startOf(9999), momentOf, dateText);
    case "timestamp": {
      if (typeName === "smalldatetime")
        return times(60, startOf(1900), startOf(2079), momentOf, timestampText);
      const [first, last] = engine === "mysql" && typeName === "timestamp" ? [1970, 2038] : [1753, 9999];
      return times(1, startOf(first), startOf(last), momentOf, timestampText);
    }
    case "time":
      return times(1, 0, DAY - 1, spanOf, timeText);
    case "interval":
      return times(1, 0, 36_500 * DAY, spanOf, spanText);
    default:
      return undefined;
  }
}

/** The nearest point of the scale on each side. The slack forgives binary fractions. */
export const pointAbove = ({ step }: Scale, point: number) => Math.ceil(point / step - 1e-6) * step;
export const pointBelow = ({ step }: Scale, point: number) => Math.floor(point / step + 1e-6) * step;
