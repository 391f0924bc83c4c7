import { z } from "zod";
import type { AddressPolicy } from "@/lib/engines/connection/address-policy";
import { readJson } from "@/lib/server/http/body";
import { route } from "@/lib/server/http/route";

const BODY = z.object({ url: z.string({ error: "must be a connection string" }) });

export const { GET, POST, PUT, PATCH, DELETE, OPTIONS } = route({
  async POST({ request, caller, pool, settings: { local, allowedPrivateHosts } }) {
    await caller.admit();
    await caller.spend("introspect");
    const { url } = await readJson(request, BODY);
    const policy: AddressPolicy = local ? { kind: "local" } : { kind: "shared", allowedPrivateHosts };
    return Response.json(await pool.run("introspect", { url, policy }, request.signal));
  },
});
