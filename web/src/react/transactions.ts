// Preparing a transaction, and sending it as a React Query mutation.
import { type UseMutationOptions, type UseMutationResult, useMutation, useQueryClient } from '@tanstack/react-query';
import type { Contract } from '../client/contract.js';
import type { Program } from '../client/program.js';
import type { Sender } from '../client/submit.js';
import type { Amount, TransactionBuilder } from '../client/transaction.js';
import type { Hex } from '../codec/shape.js';
import { unknownName } from '../codec/values.js';
import { useAccount } from './account.js';
import { PROGRAM_QUERIES } from './queries.js';

export interface TransactionOptions {
  /** Who signs, in place of the account in use. */
  account?: Sender;
  value?: Amount;
  /** Without it, the client chooses one. */
  gasLimit?: Amount | 'max';
  /** The margin on the estimate, in percent. */
  increaseGas?: number;
  voucherId?: Hex;
  /** Waits until the transaction and its reply are final. */
  finality?: boolean;
}

const NO_ACCOUNT = 'No account is connected';

/** Gives a builder its signer, value, voucher and gas. */
export async function prepareTransaction<Reply>(
  transaction: TransactionBuilder<Reply>,
  { account, value, gasLimit, increaseGas, voucherId, finality }: TransactionOptions,
): Promise<TransactionBuilder<Reply>> {
  if (!account) throw new Error(NO_ACCOUNT);
  transaction.withAccount(account.account, account.options);
  if (value !== undefined) transaction.withValue(value);
  if (voucherId) transaction.withVoucher(voucherId);
  if (finality) transaction.withFinality();
  return gasLimit === undefined ? transaction.calculateGas(true, increaseGas) : transaction.withGas(gasLimit);
}

type ActionName<C extends Contract> = keyof C['actions'] & string;
type ArgsOf<C extends Contract, Name extends string> = C['actions'][Name extends ActionName<C>
  ? Name
  : Capitalize<Name>]['args'];

export interface PrepareProgramTxOptions<C extends Contract, Name extends string, Params> extends TransactionOptions {
  /** It may be undefined while the node is connecting. */
  program: Program<C> | undefined;
  /** The action, as `Transfer` or `transfer`. A Sails function is `Vft.Transfer`. */
  functionName: Name;
  /** Turns what `prepare` is given into the action's arguments. Without it, that is the only argument. */
  mapArgs?: (params: Params) => [...ArgsOf<C, Name>];
}

export interface PreparedProgramTx<Params, Reply> {
  prepare(params: Params, overrides?: TransactionOptions): Promise<TransactionBuilder<Reply>>;
  /** Whether there is a program and an account. */
  canPrepare: boolean;
}

export function usePrepareProgramTx<
  C extends Contract,
  Name extends ActionName<C> | Uncapitalize<ActionName<C>>,
  Params = ArgsOf<C, Name> extends [infer Only] ? Only : void,
>({
  program,
  functionName,
  mapArgs,
  ...options
}: PrepareProgramTxOptions<C, Name, Params>): PreparedProgramTx<Params, C['reply']> {
  const { account } = useAccount();

  async function prepare(params: Params, overrides?: TransactionOptions): Promise<TransactionBuilder<C['reply']>> {
    const signer = overrides?.account ?? options.account ?? account;
    if (!program) throw new Error('The program is not ready');
    if (!signer) throw new Error(NO_ACCOUNT);
    const actions: Record<string, unknown> = program.actions;
    const names = Object.keys(actions);
    const name = [functionName, functionName.charAt(0).toUpperCase() + functionName.slice(1)].find((form) =>
      names.includes(form),
    );
    if (!name) throw new Error(unknownName('action', functionName, names));
    const action = actions[name] as (...args: unknown[]) => TransactionBuilder<C['reply']>;
    const args = mapArgs ? mapArgs(params) : params === undefined ? [] : [params];
    return prepareTransaction(action(...args), { ...options, ...overrides, account: signer });
  }

  return { prepare, canPrepare: Boolean(program && (options.account ?? account)) };
}

export interface SignAndSendableTransaction<Result = unknown> {
  signAndSend(): Promise<Result>;
}

export interface VerifiableTransaction<Result = unknown> {
  sendVerified(): Promise<Result>;
}

type Options<Result, Transaction> = Omit<UseMutationOptions<Result, Error, Transaction>, 'mutationFn'>;
export type ProgramTxMutationOptions<Result = unknown> = Options<Result, SignAndSendableTransaction<Result>>;

const INVALID_TRANSACTION = 'Invalid transaction object provided';

/** Sends a prepared transaction. It succeeds once that is in a block, whatever the program replies. */
export function useProgramTxMutation<Result = unknown>(
  options?: ProgramTxMutationOptions<Result>,
): UseMutationResult<Result, Error, SignAndSendableTransaction<Result>> {
  return useMutation({
    ...options,
    async mutationFn(transaction) {
      if (typeof transaction?.signAndSend !== 'function') throw new Error(INVALID_TRANSACTION);
      return transaction.signAndSend();
    },
  });
}

/** Sends a prepared transaction and awaits the reply. An `Err` or a panic fails it with a `ProgramError`. */
export function useVerifiedSend<Result = unknown>(
  options?: Options<Result, VerifiableTransaction<Result>>,
): UseMutationResult<Result, Error, VerifiableTransaction<Result>> {
  const queryClient = useQueryClient();
  return useMutation({
    ...options,
    async mutationFn(transaction) {
      if (typeof transaction?.sendVerified !== 'function') throw new Error(INVALID_TRANSACTION);
      const result = await transaction.sendVerified();
      // Awaited, so that the page shows the new state by the time the mutation has succeeded.
      await queryClient.invalidateQueries({ queryKey: [PROGRAM_QUERIES] });
      return result;
    },
  });
}
