import type { ReactNode } from "react";
import type { Operation } from "../api/graphql";
import { useAction } from "../api/hooks";
import type { Role } from "../api/session";
import { DialogButton } from "./Dialog";
import { Form } from "./Form";

interface Props<Result, Variables> {
  label: string;
  title: string;
  className?: string;
  operation: Operation<Result, Variables>;
  variables: NoInfer<Variables>;
  as?: Role;
  done?: () => void;
  /** What will happen. */
  children: ReactNode;
}

/** A button for a mutation that is hard to undo, and so asks first. */
export function Confirm<Result, Variables>(props: Props<Result, Variables>) {
  return (
    <DialogButton label={props.label} title={props.title} className={props.className}>
      {(close) => <Question {...props} close={close} />}
    </DialogButton>
  );
}

function Question<Result, Variables>({
  label,
  operation,
  variables,
  as,
  done,
  close,
  children,
}: Props<Result, Variables> & { close: () => void }) {
  const action = useAction(operation, {
    as,
    done: () => {
      close();
      done?.();
    },
  });
  return (
    <Form submit={label} danger action={action} onSubmit={() => action.mutate(variables)} onCancel={close}>
      <p className="muted">{children}</p>
    </Form>
  );
}
