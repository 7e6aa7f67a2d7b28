// The files of dist/, which the app carries with it.
const urls = import.meta.glob<string>('../../dist/*.{opt.wasm,meta.txt,meta.wasm,idl}', {
  query: '?url',
  import: 'default',
  eager: true,
});
const byFileName = new Map(Object.entries(urls).map(([path, url]) => [path.split('/').at(-1)!, url]));

/** A program's name stands for its meta.txt, and its .idl goes by the file's name. */
export const SUITE = [...byFileName.keys()]
  .filter((name) => /\.(meta\.txt|idl)$/.test(name))
  .map((name) => name.replace('.meta.txt', ''));

export const hasArtifact = (fileName: string): boolean => byFileName.has(fileName);

export async function loadArtifact(fileName: string): Promise<Uint8Array> {
  const url = byFileName.get(fileName);
  const response = url === undefined ? undefined : await fetch(url).catch(() => undefined);
  if (!response?.ok) throw new Error(`${fileName} cannot be loaded`);
  return new Uint8Array(await response.arrayBuffer());
}
