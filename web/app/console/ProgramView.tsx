// One program in the console.
import { type Program, type Shape, type StateModule, toJson } from 'gearkit-client';
import { type ReactElement, useMemo, useState } from 'react';
import { ActionForm } from '../ui/actions.js';
import { useSend } from '../ui/chain.js';
import { Card, Check, PageTitle } from '../ui/layout.js';
import { Empty } from '../ui/states.js';
import { EventList } from './EventList.js';
import { KnownAddresses, ValueField } from './ValueField.js';
import { type Draft, firstDraft, partOf, valueOf } from './draft.js';
import { useCosts } from './useCosts.js';

export function ProgramView({ name, program }: { name: string; program: Program }): ReactElement {
  const { stateModule } = program;
  return (
    <>
      <PageTitle title={name} aside={<a href="#/console">All programs</a>}>
        <code>{program.programId}</code>
      </PageTitle>
      <KnownAddresses />
      <div className="columns">
        <div className="stack">
          <Card title="Send a message">
            <SendForm program={program} />
          </Card>
          <Card title="Read the state">
            {program.metadata.state.kind === 'unit' ? (
              <Empty title="This program declares no state" />
            ) : (
              <QueryForm program={program} />
            )}
          </Card>
        </div>
        <div className="stack">
          {!program.metadata.isSails && (
            <Card title="Call a metawasm function">
              {stateModule ? (
                <FunctionForm program={program} module={stateModule} />
              ) : (
                <Empty title="No .meta.wasm was given" />
              )}
            </Card>
          )}
          <EventList program={program} />
        </div>
      </div>
    </>
  );
}

const showResult = (value: unknown): ReactElement => (
  <output className="result">
    <pre>{toJson(value, 2)}</pre>
  </output>
);

/** A Sails query can be sent too, but the other form answers it for free. */
const withoutQueries = (shape: Shape): Shape =>
  shape.kind === 'enum' ? { ...shape, variants: shape.variants.filter(({ route }) => !route?.isQuery) } : shape;

function SendForm({ program }: { program: Program }): ReactElement {
  const action = useMemo(() => withoutQueries(program.metadata.action), [program]);
  const [draft, setDraft] = useState(firstDraft(action));
  const costs = useCosts();
  const send = useSend();
  return (
    <ActionForm submit="Send" run={() => send(program.send(valueOf(action, draft)), costs.read())} result={showResult}>
      <ValueField label="Action" shape={action} draft={draft} onChange={setDraft} isBare />
      {costs.fields}
    </ActionForm>
  );
}

function QueryForm({ program }: { program: Program }): ReactElement {
  const { query } = program.metadata;
  const [draft, setDraft] = useState(firstDraft(query));
  return (
    <ActionForm submit="Read" run={() => program.read(valueOf(query, draft))} result={showResult}>
      <ValueField label="Query" shape={query} draft={draft} onChange={setDraft} isBare />
    </ActionForm>
  );
}

function FunctionForm({ program, module }: { program: Program; module: StateModule }): ReactElement {
  // A list of functions is filled in as an enum is.
  const functions = useMemo(() => {
    const variants = Object.entries(module.functions).map(([name, { input }], index) => ({
      name,
      index,
      shape: input,
      docs: '',
    }));
    return { kind: 'enum' as const, variants };
  }, [module]);
  const { query } = program.metadata;
  const [draft, setDraft] = useState(firstDraft(functions));
  const [queryDraft, setQueryDraft] = useState<Draft>();

  function call(): Promise<unknown> {
    const { name, shape } = functions.variants.find((variant) => variant.name === draft.text)!;
    return program.callFunction(name, valueOf(shape, partOf(draft, 0)), {
      query: queryDraft && valueOf(query, queryDraft),
    });
  }

  if (functions.variants.length === 0) return <Empty title="This .meta.wasm has no functions" />;
  return (
    <ActionForm submit="Call" run={call} result={showResult}>
      <ValueField label="Function" shape={functions} draft={draft} onChange={setDraft} />
      {query.kind !== 'unit' && (
        <Check
          checked={queryDraft !== undefined}
          onChange={(isOn) => setQueryDraft(isOn ? firstDraft(query) : undefined)}
        >
          Run it on the answer to a query
        </Check>
      )}
      {queryDraft && <ValueField label="Query" shape={query} draft={queryDraft} onChange={setQueryDraft} isBare />}
    </ActionForm>
  );
}
