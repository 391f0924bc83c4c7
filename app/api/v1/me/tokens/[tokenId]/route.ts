import { noContent, route } from "@/lib/server/http/route";

export const { GET, POST, PUT, PATCH, DELETE, OPTIONS } = route<"tokenId">({
  async DELETE({ caller, params, accounts }) {
    const { userId } = await caller.account();
    await accounts.revokeToken(userId, params.tokenId);
    return noContent();
  },
});
