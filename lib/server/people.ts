import type { Me } from "@/lib/project/account";
import { numberFor, type Person } from "@/lib/project/people";

/** The stored name of a guest who has not chosen one. */
export const UNNAMED = "Guest";

const BIRDS =
  "Avocet Bittern Crane Curlew Dipper Egret Falcon Finch Heron Ibis Jay Kestrel Kite Lark Linnet Magpie Merlin Oriole Osprey Owl Petrel Plover Puffin Raven Robin Rook Starling Swift Tern Thrush Wren".split(
    " ",
  );

export const PERSON_FIELDS = { id: true, name: true, isAnonymous: true } as const;

export function personOf(user: { id: string; name: string; isAnonymous?: boolean | null }): Person {
  const { id, name } = user;
  const guest = Boolean(user.isAnonymous);
  return {
    id,
    name: guest && name === UNNAMED ? `${UNNAMED} ${BIRDS[numberFor(id) % BIRDS.length]}` : name,
    guest,
  };
}

export const meOf = ({ person, email }: { person: Person; email?: string }): Me => ({ ...person, email });

/** The guest has put a name of their own in place of the one that they were given. */
export const hasChosenName = ({ id, name }: Person) =>
  name !== personOf({ id, name: UNNAMED, isAnonymous: true }).name;
