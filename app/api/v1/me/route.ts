import { PROFILE } from "@/lib/server/accounts/bodies";
import { readJson } from "@/lib/server/http/body";
import { route } from "@/lib/server/http/route";
import { meOf, personOf } from "@/lib/server/people";

export const { GET, POST, PUT, PATCH, DELETE, OPTIONS } = route({
  GET: async ({ caller }) => Response.json(meOf(await caller.someone())),

  async PATCH({ request, caller, accounts }) {
    const { userId, person, email } = await caller.inPerson();
    await caller.spend("write");
    const { name } = await readJson(request, PROFILE);
    await accounts.rename(userId, name);
    return Response.json(meOf({ person: personOf({ id: userId, name, isAnonymous: person.guest }), email }));
  },
});
