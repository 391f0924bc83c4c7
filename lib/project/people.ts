/** Someone as others see them. */
export interface Person {
  readonly id: string;
  readonly name: string;
  /** They have no account. */
  readonly guest: boolean;
}

/** The same number for the same id everywhere, to pick a person's colour or a guest's name by. */
export const numberFor = (id: string) =>
  [...id].reduce((hash, character) => (Math.imul(hash, 31) + character.charCodeAt(0)) >>> 0, 0);
