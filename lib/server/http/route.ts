import { isInputError } from "@/lib/schema/diagnostics";
import { logFault } from "../log";
import { isRefusal, Refusal } from "../refusal";
import { type Services, services } from "../services";
import { Caller } from "./caller";
import { problemResponse } from "./problem";

const METHODS = ["GET", "POST", "PUT", "PATCH", "DELETE", "OPTIONS"] as const;
type Method = (typeof METHODS)[number];

/** nginx's status for a client that has gone. Nobody reads it. */
const CLIENT_CLOSED = 499;

interface Call<Parameter extends string> extends Services {
  readonly request: Request;
  readonly params: Readonly<Record<Parameter, string>>;
  readonly query: URLSearchParams;
  readonly caller: Caller;
}

type Handler<Parameter extends string> = (call: Call<Parameter>) => Response | Promise<Response>;

export const noContent = (headers?: HeadersInit) => new Response(null, { status: 204, headers });

export const databaseDown = () =>
  new Refusal(503, "database-unavailable", "Crowfoot cannot reach its database. Try again in a moment.");

async function failureResponse(error: unknown, request: Request): Promise<Response> {
  if (isRefusal(error) || isInputError(error)) return problemResponse(error);
  if (request.signal.aborted) return new Response(null, { status: CLIENT_CLOSED });
  if (!(await services().database.isReachable())) return problemResponse(databaseDown());
  logFault(`A ${request.method} request failed`, error);
  return problemResponse(
    new Refusal(500, "internal-error", "Crowfoot has run into a fault. The server's log tells more."),
  );
}

/** Next.js handlers for every method, so that one which the route lacks gets a problem like any other error. */
export function route<Parameter extends string = never>(
  handlers: Partial<Record<Method, Handler<Parameter>>>,
) {
  const allowed = Object.keys(handlers).join(", ");
  const otherMethod: Handler<Parameter> = ({ request: { method } }) =>
    problemResponse(
      new Refusal(405, "method-not-allowed", `This route takes ${allowed}, not ${method}.`, {
        Allow: allowed,
      }),
    );

  const handlerOf =
    (method: Method) => async (request: Request, context: { params: Promise<Record<Parameter, string>> }) => {
      const caller = new Caller(request.headers);
      let response: Response;
      try {
        const call = {
          request,
          caller,
          params: await context.params,
          query: new URL(request.url).searchParams,
        };
        response = await (handlers[method] ?? otherMethod)({ ...services(), ...call });
      } catch (error) {
        response = await failureResponse(error, request);
      }
      if (!response.headers.has("Cache-Control")) response.headers.set("Cache-Control", "no-store");
      for (const cookie of await caller.cookies()) response.headers.append("Set-Cookie", cookie);
      return response;
    };
  const entries = METHODS.map((method) => [method, handlerOf(method)]);
  return Object.fromEntries(entries) as Record<Method, ReturnType<typeof handlerOf>>;
}
