// Buttons and forms that run something slow, and show that it is pending or has failed.
import { useMutation } from '@tanstack/react-query';
import { useAlert } from 'gearkit-client/react';
import type { PropsWithChildren, ReactElement, ReactNode } from 'react';
import { describeError } from './format.js';
import { ErrorNote } from './states.js';

interface ActionButtonProps {
  run(): Promise<unknown>;
  className?: string;
  disabled?: boolean;
  label?: string;
}

/** Its error is an alert, because the button may be gone by the time that it comes. */
export function ActionButton({
  run,
  className,
  disabled,
  label,
  children,
}: PropsWithChildren<ActionButtonProps>): ReactElement {
  const alert = useAlert();
  const { mutate, isPending } = useMutation({
    mutationFn: async () => run(),
    onError: (error) => alert.error(describeError(error)),
  });
  return (
    <button
      type="button"
      className={className}
      aria-label={label}
      title={label}
      aria-busy={isPending}
      disabled={disabled || isPending}
      onClick={() => mutate()}
    >
      {isPending && <span className="spinner" />}
      {children}
    </button>
  );
}

interface ActionFormProps<Result> {
  submit: string;
  run(): Promise<Result>;
  /** Shows what `run` gave. */
  result?(result: Result): ReactNode;
}

export function ActionForm<Result>({
  submit,
  run,
  result,
  children,
}: PropsWithChildren<ActionFormProps<Result>>): ReactElement {
  const mutation = useMutation({ mutationFn: async () => run() });
  return (
    <form
      className="stack"
      onSubmit={(event) => {
        event.preventDefault();
        mutation.mutate();
      }}
    >
      {children}
      <button className="primary" aria-busy={mutation.isPending} disabled={mutation.isPending}>
        {mutation.isPending && <span className="spinner" />}
        {submit}
      </button>
      <ErrorNote error={mutation.error} />
      {mutation.isSuccess && result?.(mutation.data)}
    </form>
  );
}
