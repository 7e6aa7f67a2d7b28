// What a screen shows while it waits, when it has nothing, and when it fails.
import type { UseQueryResult } from '@tanstack/react-query';
import type { PropsWithChildren, ReactElement, ReactNode } from 'react';
import { describeError } from './format.js';

export const Pending = ({ children }: PropsWithChildren): ReactElement => (
  <p className="pending" role="status">
    <span className="spinner" />
    {children}
  </p>
);

export const Empty = ({ title, children }: PropsWithChildren<{ title: string }>): ReactElement => (
  <div className="empty">
    <strong>{title}</strong>
    {children && <p>{children}</p>}
  </div>
);

export const ErrorNote = ({ error }: { error: unknown }): ReactElement | null =>
  error ? (
    <p className="error" role="alert">
      {describeError(error)}
    </p>
  ) : null;

/** Shows a query's data. What was read stays in place if a later read fails. */
export function Loaded<Data>({
  query,
  children,
}: {
  query: UseQueryResult<Data>;
  children(data: Data): ReactNode;
}): ReactElement {
  return (
    <>
      <ErrorNote error={query.error} />
      {query.data === undefined ? !query.error && <Pending>Reading the chain…</Pending> : children(query.data)}
    </>
  );
}
