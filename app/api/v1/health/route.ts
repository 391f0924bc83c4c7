import { databaseDown, route } from "@/lib/server/http/route";

export const { GET, POST, PUT, PATCH, DELETE, OPTIONS } = route({
  async GET({ database }) {
    if (!(await database.isReachable())) throw databaseDown();
    return Response.json({ status: "ok" });
  },
});
