// Program objects, their state and their messages, for components.
import { type UseQueryResult, useQuery } from '@tanstack/react-query';
import { useEffect, useMemo, useRef } from 'react';
import type { Contract, DecodedMessage } from '../client/contract.js';
import type { Unsubscribe } from '../client/messages.js';
import type { Program, ProgramOptions } from '../client/program.js';
import { toJson } from '../codec/values.js';
import { useApi, useChainHead } from './api.js';

/** The first part of the key of every `useProgramQuery`. */
export const PROGRAM_QUERIES = 'gearkit';

/** An object of a generated class, once the node is there. */
export function useProgram<P>(
  Class: new (options: ProgramOptions) => P,
  { programId, stateModule }: Omit<ProgramOptions, 'api'> = {},
): P | undefined {
  const { api } = useApi();
  return useMemo(() => api && new Class({ api, programId, stateModule }), [Class, api, programId, stateModule]);
}

export interface ProgramQueryOptions<P, Data> {
  program: P | undefined;
  /** What tells this read from the program's others. It may hold a `bigint`. */
  key: unknown[];
  read(program: P): Promise<Data>;
  /** Reads again with each block. */
  watch?: boolean;
  enabled?: boolean;
}

/** Reads state through React Query, and again after each `useVerifiedSend`. */
export function useProgramQuery<P extends { programId: string }, Data>({
  program,
  key,
  read,
  watch = false,
  enabled = true,
}: ProgramQueryOptions<P, Data>): UseQueryResult<Data> {
  const isOn = enabled && program !== undefined;
  const queryKey = [PROGRAM_QUERIES, program?.programId, toJson(key)];
  const query = useQuery({ queryKey, queryFn: () => read(program!), enabled: isOn });
  const block = useChainHead()?.number;
  const readAt = useRef(block);
  const { refetch, isFetching } = query;

  // A block that comes during a read is caught up with afterwards, so slow reads still finish.
  useEffect(() => {
    if (!watch || !isOn || isFetching || readAt.current === block) return;
    readAt.current = block;
    void refetch({ cancelRefetch: false });
  }, [block, watch, isOn, isFetching, refetch]);

  return query;
}

/** Calls back with each reply and event of the program while the component is mounted. */
export function useProgramMessages<C extends Contract>(
  program: Program<C> | undefined,
  onMessage: (message: DecodedMessage<C['event']>) => void,
): void {
  const latest = useRef(onMessage);
  useEffect(() => {
    latest.current = onMessage;
  });
  useEffect(() => {
    let isCurrent = true;
    let subscription: Promise<Unsubscribe | undefined> | undefined;
    function subscribe(): void {
      if (!isCurrent) return;
      subscription = program
        ?.subscribe((message) => isCurrent && latest.current(message))
        .catch(() => void program.api.once('connected', subscribe));
    }
    subscribe();
    return () => {
      isCurrent = false;
      void subscription?.then((unsubscribe) => unsubscribe?.());
    };
  }, [program]);
}
