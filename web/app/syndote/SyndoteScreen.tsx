import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { Syndote, type Turn } from 'gearkit-client/contracts/syndote';
import { useProgramQuery } from 'gearkit-client/react';
import type { ReactElement } from 'react';
import { readPages, useDeployed } from '../ui/chain.js';
import { PageTitle } from '../ui/layout.js';
import { ErrorNote, Loaded, Pending } from '../ui/states.js';
import { Replay } from './Replay.js';
import { Table, type TableProps } from './Table.js';
import './syndote.css';

/** The number comes first, so that a table which is cleared between the two reads refuses a seat. */
const readGame = async ({ queries }: Syndote) => ({ gameNumber: await queries.Game(), state: await queries.All() });

export function SyndoteScreen(): ReactElement {
  const game = useDeployed(Syndote, 'syndote');
  const query = useProgramQuery({ program: game, key: ['All'], read: readGame, watch: true });
  return (
    <>
      <PageTitle title="Syndote">Four programs play on chain. Step through what each of them did.</PageTitle>
      <Loaded query={query}>{(read) => <Game key={read.state.players.length} game={game} {...read} />}</Loaded>
    </>
  );
}

function Game({ game, gameNumber, state }: TableProps): ReactElement {
  // The turns are long, so they are read again only when there are more.
  const turns = useQuery({
    queryKey: ['turns', game.programId, String(state.current_step)],
    queryFn: () => readPages<Turn, bigint>(game.queries.Turns, ({ step }) => step),
    placeholderData: keepPreviousData,
    staleTime: Infinity,
    gcTime: 0,
  });
  if (!turns.data && !turns.error && state.current_step > 0n) return <Pending>Reading the turns…</Pending>;
  return (
    <>
      <ErrorNote error={turns.error} />
      <Replay state={state} turns={turns.data ?? []}>
        <Table game={game} gameNumber={gameNumber} state={state} />
      </Replay>
    </>
  );
}
