// The files of dist/, which the app carries with it.
const urls = import.meta.glob<string>('../../dist/*.{opt.wasm,meta.txt,meta.wasm}', {
  query: '?url',
  import: 'default',
  eager: true,
});
const byFileName = new Map(Object.entries(urls).map(([path, url]) => [path.split('/').at(-1)!, url]));

export const SUITE = [...byFileName.keys()]
  .filter((name) => name.endsWith('.meta.txt'))
  .map((name) => name.replace('.meta.txt', ''));

export const hasArtifact = (fileName: string): boolean => byFileName.has(fileName);

export async function loadArtifact(fileName: string): Promise<Uint8Array> {
  const url = byFileName.get(fileName);
  const response = url === undefined ? undefined : await fetch(url).catch(() => undefined);
  if (!response?.ok) throw new Error(`${fileName} cannot be loaded`);
  return new Uint8Array(await response.arrayBuffer());
}
