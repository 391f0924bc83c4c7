import { route } from "@/lib/server/http/route";
import { Refusal } from "@/lib/server/refusal";

function notFound(): never {
  throw new Refusal(404, "not-found", "There is no such route. The API is under /api/v1.");
}

const { GET } = route({ GET: notFound });

export { GET, GET as POST, GET as PUT, GET as PATCH, GET as DELETE, GET as OPTIONS };
