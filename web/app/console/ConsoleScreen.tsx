import { useQuery } from '@tanstack/react-query';
import { type Hex, Program, toAddress } from 'gearkit-client';
import { type ReactElement, useState } from 'react';
import { useConfig } from '../config.js';
import { ActionForm } from '../ui/actions.js';
import { useConnectedApi, useSend } from '../ui/chain.js';
import { shortAddress } from '../ui/format.js';
import { Card, Field, PageTitle } from '../ui/layout.js';
import { navigate, useRoute } from '../ui/route.js';
import { Empty, Loaded } from '../ui/states.js';
import { useStored } from '../ui/useStored.js';
import { ProgramView } from './ProgramView.js';
import { KnownAddresses, ValueField } from './ValueField.js';
import './console.css';
import { type Draft, firstDraft, valueOf } from './draft.js';
import { type Source, suiteSource, useSourcePicker } from './sources.js';
import { useCosts } from './useCosts.js';

type Open = (address: Hex, source: Source) => void;
type Listed = [name: string, address: Hex];

/** The user's own files, by the address that they were opened for. They last until a reload. */
const ownSources = new Map<string, Source>();
const OWN = 'own';

export function ConsoleScreen(): ReactElement {
  const [, address, name] = useRoute();
  const { programs } = useConfig();
  const api = useConnectedApi();
  const deployed = Object.entries(programs) as Listed[];
  // A development chain that is started again may have the same genesis, but has other programs.
  const chain = `${api.genesisHash.toHex()}/${deployed[0]?.[1]}`;
  const [opened, setOpened] = useStored<Listed[]>(sessionStorage, `console/${chain}`, []);

  const open: Open = (programId, source) => {
    if (!source.isSuite) ownSources.set(programId, source);
    const entry: Listed = [source.isSuite ? source.name : OWN, programId];
    setOpened([entry, ...opened.filter(([, other]) => other !== programId)]);
    navigate(`console/${programId}/${entry[0]}`);
  };

  if (address && name) return <OpenedProgram key={address + name} address={address} name={name} />;
  const listed = [...opened, ...deployed.filter(([, id]) => !opened.some(([, other]) => other === id))];
  return (
    <>
      <PageTitle title="Console">Forms for any program that has a meta.txt or a Sails .idl.</PageTitle>
      <KnownAddresses />
      <div className="columns">
        <div className="stack">
          <Upload open={open} />
          <OpenByAddress open={open} />
        </div>
        <Card title="Programs">
          {listed.length === 0 && <Empty title="No programs yet">Upload one, or open one by its address.</Empty>}
          <ul className="list">
            {listed.map(([label, id]) => (
              <li key={id}>
                <a className="row spread grow" href={`#/console/${id}/${label}`}>
                  {label === OWN ? (ownSources.get(id)?.name ?? 'Your own') : label}
                  <code className="muted">{shortAddress(id)}</code>
                </a>
              </li>
            ))}
          </ul>
        </Card>
      </div>
    </>
  );
}

function OpenedProgram({ address, name }: { address: string; name: string }): ReactElement {
  const api = useConnectedApi();
  const query = useQuery({
    queryKey: ['console', address, name],
    async queryFn() {
      const source = name === OWN ? ownSources.get(address) : await suiteSource(name);
      if (!source) throw new Error('Your files are not kept after a reload. Open the program by its address again.');
      const program = new Program(source.metadata, { api, programId: address, stateModule: source.stateModule });
      await checkMetadata(program);
      return { name: source.name, program };
    },
    staleTime: Infinity,
    gcTime: 0,
  });
  return <Loaded query={query}>{(data) => <ProgramView {...data} />}</Loaded>;
}

async function checkMetadata(program: Program): Promise<void> {
  if ((await program.matchesMetadata()) === false)
    throw new Error("This meta.txt is not the program's: its hash is not the program's metahash.");
}

function required(source: Source | undefined): Source {
  if (!source) throw new Error('Choose a usable meta.txt or .idl first');
  return source;
}

function Upload({ open }: { open: Open }): ReactElement {
  const api = useConnectedApi();
  const send = useSend();
  const { picker, source } = useSourcePicker(true);
  const [drafts, setDrafts] = useState<Record<Hex, Draft>>({});
  const costs = useCosts();
  const draft = source ? (drafts[source.metadata.hash] ?? firstDraft(source.metadata.init)) : {};

  async function upload(): Promise<void> {
    const chosen = required(source);
    const { init } = chosen.metadata;
    const value = valueOf(init, draft);
    const args = init.kind === 'unit' ? [] : init.kind === 'tuple' ? (value as unknown[]) : [value];
    const transaction = new Program(chosen.metadata, { api }).ctor.fromCode(await chosen.loadCode(), ...args);
    await send(transaction, costs.read());
    open(transaction.programId, chosen);
  }

  return (
    <Card title="Upload a program">
      <ActionForm submit="Upload" run={upload}>
        {picker}
        {source && (
          <ValueField
            label={source.metadata.isSails ? 'Constructor' : 'Init'}
            shape={source.metadata.init}
            draft={draft}
            onChange={(next) => setDrafts({ ...drafts, [source.metadata.hash]: next })}
            isBare
          />
        )}
        {costs.fields}
      </ActionForm>
    </Card>
  );
}

function OpenByAddress({ open }: { open: Open }): ReactElement {
  const api = useConnectedApi();
  const { picker, source } = useSourcePicker(false);
  const [address, setAddress] = useState('');

  async function check(): Promise<void> {
    const programId = toAddress(address.trim(), 'Address');
    await checkMetadata(new Program(required(source).metadata, { api, programId }));
    open(programId, required(source));
  }

  return (
    <Card title="Open a program">
      <ActionForm submit="Open" run={check}>
        <Field label="Address" placeholder="0x…" spellCheck={false} value={address} onChange={setAddress} />
        {picker}
      </ActionForm>
    </Card>
  );
}
