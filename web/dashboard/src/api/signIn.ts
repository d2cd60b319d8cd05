import { graphql } from "./graphql";
import { ApiError, bearer, post, send } from "./request";
import { forget, keep, tokens, type Role } from "./session";

const CreateSignInCode = graphql(`
  mutation CreateSignInCode {
    createSignInCode {
      code
    }
  }
`);
const StartSession = graphql(`
  mutation StartSession($code: String!) {
    startSession(input: { code: $code }) {
      token
      operator
    }
  }
`);
const EndSession = graphql(`
  mutation EndSession($token: String!) {
    endSession(input: { token: $token }) {
      ended
    }
  }
`);
const CheckKey = graphql(`
  query CheckKey {
    viewer {
      did
    }
  }
`);

export async function signInWithCode(code: string): Promise<Role> {
  const { startSession } = await send(StartSession, { code });
  const role = startSession.operator ? "operator" : "agent";
  keep(role, startSession.token, "browser");
  return role;
}

/** Trades a lasting secret for a session, so that the browser never stores the secret. */
async function trade(headers: Record<string, string>) {
  const { createSignInCode } = await send(CreateSignInCode, {}, headers);
  return signInWithCode(createSignInCode.code);
}

export async function signInWithClient(id: string, secret: string) {
  const reply = await post<{ access_token?: string; error_description?: string }>("/oauth2/token", {
    body: new URLSearchParams({ grant_type: "client_credentials", client_id: id, client_secret: secret }),
    // A browser would answer a refusal's Basic challenge with a password box of its own.
    credentials: "omit",
  });
  if (!reply.access_token) throw new ApiError(reply.error_description ?? "The credentials were refused", "UNAUTHENTICATED");
  return trade(bearer(reply.access_token));
}

export async function signInWithAdminKey(key: string) {
  return trade({ "X-Admin-Key": headerSafe(key) });
}

/** The key is kept as it is, so that revoking it signs the browser out. */
export async function signInWithApiKey(key: string): Promise<Role> {
  await send(CheckKey, {}, { "X-API-Key": headerSafe(key) });
  keep("agent", key, "tab");
  return "agent";
}

function headerSafe(key: string) {
  if (!/^[ -~]+$/.test(key)) throw new ApiError("That is not a key. Copy it again.", "BAD_USER_INPUT");
  return key;
}

export async function signOut(role: Role) {
  const token = tokens[role].get();
  forget(role);
  // If the server can't be reached, the token is gone from here and expires there.
  if (token) await send(EndSession, { token }).catch(() => undefined);
}
