import { headers } from "next/headers";
import { cache } from "react";
import { services } from "../services";

/** The session of whoever asks for the page that is being rendered. It is looked up once for the request. */
export const pageSession = cache(async () => {
  const cookie = (await headers()).get("cookie");
  return services().auth.findSession({ cookie });
});
