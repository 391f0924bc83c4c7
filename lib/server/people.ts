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
