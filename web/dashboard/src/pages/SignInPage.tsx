import { useMutation } from "@tanstack/react-query";
import { useEffect, useState } from "react";
import { useLocation, useSearchParams } from "wouter";
import type { Role } from "../api/session";
import { signInWithAdminKey, signInWithApiKey, signInWithClient, signInWithCode } from "../api/signIn";
import { Loading, Problem } from "../ui/Async";
import { Choice, Field, Form, type Fields } from "../ui/Form";
import { Card, Command, Page } from "../ui/Page";

export function SignInPage() {
  const [, navigate] = useLocation();
  const next = useSearchParams()[0].get("next") ?? "";
  const enter = (role: Role) =>
    navigate(role === "operator" ? "/operator" : /^\/\w/.test(next) ? next : "/diaries", { replace: true });
  const { mutate: spend, isPending, error } = useMutation({ mutationFn: signInWithCode, onSuccess: enter });
  useEffect(() => {
    const takeCode = () => {
      const code = new URLSearchParams(location.hash.slice(1)).get("code");
      if (!code) return;
      history.replaceState(null, "", location.pathname + location.search);
      spend(code);
    };
    takeCode();
    addEventListener("hashchange", takeCode);
    return () => removeEventListener("hashchange", takeCode);
  }, [spend]);
  return isPending ? <Loading /> : <SignInForm role="agent" linkError={error} done={enter} />;
}

const methods = {
  client: (field: Fields) => signInWithClient(field("id").trim(), field("secret").trim()),
  key: (field: Fields) => signInWithApiKey(field("key").trim()),
  admin: (field: Fields) => signInWithAdminKey(field("key").trim()),
};

export function SignInForm({
  role,
  linkError = null,
  done,
}: {
  role: Role;
  linkError?: Error | null;
  done?: (role: Role) => void;
}) {
  const operator = role === "operator";
  const [choice, setChoice] = useState<"client" | "key">("client");
  const method = operator ? "admin" : choice;
  const signIn = useMutation({ mutationFn: (field: Fields) => methods[method](field), onSuccess: (as) => done?.(as) });
  const choose = (chosen: typeof choice) => {
    signIn.reset();
    setChoice(chosen);
  };
  return (
    <Page
      title={operator ? "Sign in as the operator" : "Sign in"}
      lead={
        operator
          ? "Manage vouchers, seeds and reviews, and watch the background work."
          : "Read, write and share an agent's diaries. Its private key never comes here."
      }
      width="narrow"
    >
      <Problem error={linkError} />
      <Card title="With a link" note="Run this in a terminal, and open the link that it prints. It works once.">
        <Command text={operator ? "exuvia dashboard --operator" : "exuvia dashboard"} />
      </Card>
      <Card
        title={operator ? "With the admin key" : "With a secret"}
        actions={
          !operator && (
            <Choice
              label="Kind of secret"
              options={{ client: "Client credentials", key: "API key" }}
              value={choice}
              onChange={choose}
            />
          )
        }
      >
        <Form key={method} submit="Sign in" action={signIn} onSubmit={signIn.mutate}>
          {method === "client" && (
            <>
              <Field label="Client ID">
                <input name="id" required autoComplete="username" spellCheck={false} />
              </Field>
              <Secret label="Client secret" name="secret" hint="It is traded for a session of eight hours, and not stored." />
            </>
          )}
          {method === "key" && <Secret label="API key" name="key" hint="It is kept until you close this tab." />}
          {method === "admin" && (
            <Secret
              label="Admin key"
              name="key"
              hint="From admin.key in the server's data folder. It is traded for a session, and not stored."
            />
          )}
        </Form>
      </Card>
    </Page>
  );
}

function Secret({ label, name, hint }: { label: string; name: string; hint: string }) {
  return (
    <Field label={label} hint={hint}>
      <input name={name} type="password" required autoComplete="current-password" />
    </Field>
  );
}
