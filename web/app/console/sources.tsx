// Where the console gets a program's files: from the suite, or from the user's disk.
import { useQuery } from '@tanstack/react-query';
import { type Metadata, type StateModule, decodeText, isIdl, readMetadata, readStateModule } from 'gearkit-client';
import { type ReactElement, useId, useState } from 'react';
import { SUITE, hasArtifact, loadArtifact } from '../artifacts.js';
import { ErrorNote, Pending } from '../ui/states.js';

export interface Source {
  name: string;
  metadata: Metadata;
  stateModule?: StateModule;
  /** Set for one of the suite's, which can be opened again by its name. */
  isSuite: boolean;
  loadCode(): Promise<Uint8Array>;
}

type Files = Partial<Record<'opt.wasm' | 'meta.txt' | 'meta.wasm', File>>;

const MAX_FILE_BYTES = 16 << 20;
const OWN_FILES = 'My own files';

/** The parsers are fetched only for an .idl. */
async function metadataIn(bytes: Uint8Array, fileName: string): Promise<Metadata> {
  const text = decodeText(bytes);
  if (!isIdl(text) && !fileName.endsWith('.idl')) return readMetadata(text);
  return (await import('gearkit-client/sails')).readIdl(text);
}

export async function suiteSource(name: string): Promise<Source> {
  const fileName = name.endsWith('.idl') ? name : `${name}.meta.txt`;
  return {
    name,
    isSuite: true,
    metadata: await metadataIn(await loadArtifact(fileName), fileName),
    stateModule: hasArtifact(`${name}.meta.wasm`)
      ? await readStateModule(await loadArtifact(`${name}.meta.wasm`))
      : undefined,
    loadCode: () => loadArtifact(`${name.replace(/\.idl$/, '')}.opt.wasm`),
  };
}

async function bytesOf(file: File | undefined, ending: string): Promise<Uint8Array> {
  if (!file) throw new Error(`Choose the program's ${ending} file`);
  if (file.size > MAX_FILE_BYTES) throw new Error(`${file.name} is larger than 16 MiB`);
  return new Uint8Array(await file.arrayBuffer());
}

async function ownSource(files: Files): Promise<Source> {
  const text = await bytesOf(files['meta.txt'], 'meta.txt or .idl');
  const { name } = files['meta.txt']!;
  return {
    name: name.replace(/((\.meta)?\.txt|\.idl)$/, ''),
    isSuite: false,
    metadata: await metadataIn(text, name),
    stateModule: files['meta.wasm'] && (await readStateModule(await bytesOf(files['meta.wasm'], 'meta.wasm'))),
    loadCode: () => bytesOf(files['opt.wasm'], 'opt.wasm'),
  };
}

/** The controls that choose a source, and what they have chosen. */
export function useSourcePicker(needsCode: boolean): { picker: ReactElement; source?: Source } {
  const id = useId();
  const [name, setName] = useState('fungible_token');
  const [chosen, setChosen] = useState<{ files: Files; version: number }>({ files: {}, version: 0 });
  const isOwn = name === OWN_FILES;
  const query = useQuery({
    queryKey: ['source', id, name, chosen.version],
    queryFn: () => (isOwn ? ownSource(chosen.files) : suiteSource(name)),
    enabled: !isOwn || chosen.files['meta.txt'] !== undefined,
    staleTime: Infinity,
    gcTime: 0,
  });

  const fileField = (ending: keyof Files, label: string): ReactElement => (
    <div className="field" hidden={!isOwn}>
      <label htmlFor={id + ending}>{label}</label>
      <input
        id={id + ending}
        type="file"
        accept={ending === 'meta.txt' ? '.txt,.idl' : '.wasm'}
        onChange={({ target }) =>
          setChosen({ files: { ...chosen.files, [ending]: target.files?.[0] }, version: chosen.version + 1 })
        }
      />
    </div>
  );

  const picker = (
    <>
      <div className="field">
        <label htmlFor={id}>Contract</label>
        <select id={id} value={name} onChange={({ target }) => setName(target.value)}>
          {[OWN_FILES, ...SUITE].map((option) => (
            <option key={option}>{option}</option>
          ))}
        </select>
      </div>
      {needsCode && fileField('opt.wasm', 'Code (.opt.wasm)')}
      {fileField('meta.txt', 'Metadata (meta.txt or Sails .idl)')}
      {fileField('meta.wasm', 'Metawasm functions (.meta.wasm), if any')}
      {query.isLoading && <Pending>Reading the metadata…</Pending>}
      <ErrorNote error={query.error} />
    </>
  );
  return { picker, source: query.data };
}
