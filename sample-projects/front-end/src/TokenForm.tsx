import { type FormEvent, type ReactElement, useState } from "react";
import { Field } from "./Field";

interface Props {
  hasToken: boolean;
  onChange: (token: string) => void;
}

const jsonWebToken = /^[\w-]+\.[\w-]+\.[\w-]*$/;

export function TokenForm({ hasToken, onChange }: Props): ReactElement {
  const [problem, setProblem] = useState<string>();

  function submit(event: FormEvent<HTMLFormElement>): void {
    event.preventDefault();
    const input = event.currentTarget.querySelector("input")!;
    const token = input.value.trim();
    if (!jsonWebToken.test(token)) {
      setProblem("That is not an access token. One has three parts, joined by dots.");
      return input.focus();
    }
    setProblem(undefined);
    event.currentTarget.reset();
    onChange(token);
  }

  return (
    <details>
      <summary>{hasToken ? "Signed in with a token" : "Sign in with a token"}</summary>
      <form onSubmit={submit}>
        <Field label="Access token" name="token" problem={problem}>
          {(props) => <input {...props} type="password" autoComplete="off" />}
        </Field>
        <button>Sign in</button>
        {hasToken && (
          <button type="button" className="quiet" onClick={() => onChange("")}>
            Sign out
          </button>
        )}
      </form>
    </details>
  );
}
