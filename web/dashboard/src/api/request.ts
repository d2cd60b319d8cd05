import { print } from "graphql";
import { sentence } from "../ui/format";
import { toast } from "../ui/Toasts";
import type { Operation } from "./graphql";
import { forget, tokens, type Role } from "./session";

/** A refusal by the server, whose message says what to do. */
export class ApiError extends Error {
  readonly code: string;

  constructor(message: string, code: string) {
    super(sentence(message));
    this.code = code;
  }
}

/** Whether a refusal, from a request or a socket, may pass with time. */
export function passes(refusal: unknown) {
  const code = refusal instanceof ApiError ? refusal.code : Array.isArray(refusal) && refusal[0]?.extensions?.code;
  return code === "UNAVAILABLE" || code === "RATE_LIMITED";
}

interface Reply<Result> {
  data?: Result;
  errors?: { message: string; extensions?: { code?: string } }[];
}

/** Posts to the server, and reads its reply as JSON whatever the status. */
export async function post<Body>(path: string, init: RequestInit): Promise<Body> {
  const response = await fetch(path, { method: "POST", ...init }).catch(() => {
    throw new ApiError("The server can't be reached. Check that it is running.", "UNAVAILABLE");
  });
  return response.json().catch(() => {
    throw new ApiError(`The server answered with status ${response.status}`, "UNAVAILABLE");
  });
}

/** Runs one operation with the given headers. */
export async function send<Result, Variables>(
  operation: Operation<Result, Variables>,
  variables: Variables,
  headers: Record<string, string> = {},
): Promise<Result> {
  const { data, errors } = await post<Reply<Result>>("/graphql", {
    headers: { "Content-Type": "application/json", ...headers },
    body: JSON.stringify({ query: print(operation), variables }),
  });
  if (data && !errors) return data;
  throw new ApiError(errors?.[0]?.message ?? "The reply was empty", errors?.[0]?.extensions?.code ?? "INTERNAL");
}

export function bearer(token: string | null): Record<string, string> {
  return token ? { Authorization: `Bearer ${token}` } : {};
}

/** Runs one operation in a role, or anonymously if the browser is not signed in to it. */
export async function request<Result, Variables>(
  operation: Operation<Result, Variables>,
  variables: Variables,
  role: Role = "agent",
) {
  const token = tokens[role].get();
  try {
    return await send(operation, variables, bearer(token));
  } catch (error) {
    if (token && token === tokens[role].get() && error instanceof ApiError && error.code === "UNAUTHENTICATED") {
      forget(role);
      toast("Your session has ended. Sign in again to go on.");
    }
    throw error;
  }
}
