import type { CustomSettings } from "@/lib/schema/model";
import { didYouMean } from "../suggest";
import type { Setting } from "../syntax/tree";
import type { Context } from "./drafts";
import { CUSTOM, NAME, type ValueKind } from "./values";

const NONE: readonly Setting[] = [];

/** Hands out a node's settings by name. What nobody takes is a custom setting, or a mistake. */
export class Settings {
  private left: readonly Setting[];
  private readonly known: string[] = [];

  /** `allowsCustom` says whether DBML lets this node have settings that it does not know. */
  constructor(
    items: readonly Setting[],
    private readonly context: Context,
    private readonly allowsCustom = false,
  ) {
    this.left = items;
  }

  /** Takes a setting that can be given several times. */
  all(key: string): readonly Setting[] {
    return this.take(key, () => true);
  }

  /** Takes a setting that DBML knows. Empty text counts as none. */
  get<Result>(key: string, kind: ValueKind<Result>): Result | undefined {
    return this.read(this.all(key), kind);
  }

  /** Takes a setting that Crowfoot adds. With a value of another kind, it is someone's own custom setting. */
  extra<Result>(key: string, kind: ValueKind<Result>): Result | undefined {
    const found = this.take(
      key,
      (item) => item.hidden || !this.allowsCustom || kind.read(item.value) !== undefined,
    );
    if (found[0] && !found[0].hidden && !this.allowsCustom) {
      const message = `Other DBML tools refuse "${key}" here. Put it in a directive: /*@ ${key} … */.`;
      this.context.report(found[0].name, "not-portable", message, "warning");
    }
    return this.read(found, kind);
  }

  /** Deals with all that is left, and returns the custom settings. */
  finish(): CustomSettings | undefined {
    if (this.left.length === 0) return undefined;
    const custom = new Map<string, string>();
    for (const item of this.left) {
      const value = this.allowsCustom ? CUSTOM.read(item.value) : undefined;
      if (value === undefined) this.reject(item);
      else if (custom.has(item.name.text)) this.repeated(item);
      else custom.set(item.name.text, value);
    }
    return custom.size > 0 ? Object.fromEntries(custom) : undefined;
  }

  private take(key: string, accepts: (item: Setting) => boolean): readonly Setting[] {
    if (this.left.length === 0) return this.left;
    this.known.push(key);
    if (!this.left.some((item) => item.key === key)) return NONE;
    const matches = (item: Setting) => item.key === key && !item.name.quoted && accepts(item);
    const found = this.left.filter(matches);
    if (found.length > 0) this.left = this.left.filter((item) => !matches(item));
    return found;
  }

  private read<Result>(found: readonly Setting[], kind: ValueKind<Result>): Result | undefined {
    const item = found[0];
    if (!item) return undefined;
    if (found[1]) this.repeated(found[1]);
    const result = kind.read(item.value);
    if (result === undefined)
      this.report(item, "invalid-setting", `"${item.key}" takes ${kind.expected}.`, item.value);
    return result === "" && kind !== NAME ? undefined : result;
  }

  private reject(item: Setting): void {
    const advice = item === this.left[0] || this.left.length < 20 ? didYouMean(item.key, this.known) : "";
    const custom = this.allowsCustom && !advice ? ` A custom setting takes ${CUSTOM.expected}.` : advice;
    this.report(item, "unknown-setting", `"${item.name.text}" is not a setting here.${custom}`);
  }

  private repeated(item: Setting): void {
    this.report(item, "duplicate-setting", `"${item.name.text}" is given twice. Remove one.`);
  }

  private report(item: Setting, code: string, message: string, at?: Setting["value"]): void {
    this.context.report(at ?? item.name, code, message, item.hidden ? "warning" : "error");
  }
}
