import { NEW_TOKEN } from "@/lib/server/accounts/bodies";
import { readJson } from "@/lib/server/http/body";
import { route } from "@/lib/server/http/route";

export const { GET, POST, PUT, PATCH, DELETE, OPTIONS } = route({
  async GET({ caller, accounts }) {
    const { userId } = await caller.account();
    return Response.json({ tokens: await accounts.tokens.list(userId) });
  },

  async POST({ request, caller, accounts }) {
    const { userId } = await caller.account();
    await caller.spend("write");
    const token = await accounts.tokens.create(userId, await readJson(request, NEW_TOKEN));
    return Response.json(token, { status: 201 });
  },
});
