// The generated types, as the compiler sees them.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { after, test } from 'node:test';
import { fileURLToPath } from 'node:url';
import typescript from 'typescript';
import { dist, programsWith } from './support/dist.js';
import { exoticMeta } from './support/exotic.js';

const inWeb = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));
// Inside the package, so that its name resolves.
const folder = mkdtempSync(inWeb('build/types-'));
after(() => rmSync(folder, { recursive: true }));
const generate = (file) =>
  spawnSync(process.execPath, [inWeb('lib/typegen/cli.js'), file, '--out', folder], { encoding: 'utf8' });

const PREAMBLE = `
import { FungibleToken } from 'gearkit-client/contracts/fungible_token';
import { usePrepareProgramTx } from 'gearkit-client/react';
import { FungibleTokenSails } from 'gearkit-client/contracts/fungible_token_sails';
import { SailsDemo } from './sails_demo.js';
import { MyTree } from './my-tree.js';
const token = new FungibleToken();
const [vft, demo] = [new FungibleTokenSails(), new SailsDemo()] as const;
const mint = { tx_id: null, to: 'address', amount: 1 };`;

const RIGHT = [
  'vft.actions["Vft.Transfer"]({ to: "address", value: 1 }).sendVerified() satisfies Promise<boolean>',
  'vft.queries["Vft.BalanceOf"]({ account: "address" }) satisfies Promise<bigint>',
  'vft.events["Vft.Transfer"].subscribe(({ value }) => value + 1n)',
  'vft.send({ "Vft.Approve": { spender: "address", value: 1n } })',
  'demo.ctor.fromCode("0x", { New: { start: 1 } }) && demo.ctor.fromCode("0x", "Empty")',
  'demo.actions["Spare.Set"]({ to: 1 }).sendVerified() satisfies Promise<null>',
  'usePrepareProgramTx({ program: vft, functionName: "Vft.Transfer" }).prepare({ to: "address", value: 1 })',
  'token.actions.Mint(mint)',
  'token.queries.BalanceOf("address") satisfies Promise<bigint>',
  'token.functions.allowance("spender", "owner") satisfies Promise<bigint>',
  'token.events.Transferred.subscribe(({ amount }) => amount + 1n)',
  'token.actions.Mint(mint).sendVerified().then((event) => "Transferred" in event && event.Transferred.amount + 1n)',
  'new MyTree().read().then((tree) => tree.children[0].children[0].size.leaves + 1)',
  'usePrepareProgramTx({ program: token, functionName: "Mint" }).prepare(mint)',
  'usePrepareProgramTx({ program: token, functionName: "mint", mapArgs: (to: string) => [{ ...mint, to }] }).prepare("address")',
];

const WRONG = [
  ['vft.actions["Vft.Transfer"]({ to: "address" })', /'value' is missing/],
  ['vft.queries["Vft.Name"]() satisfies Promise<bigint>', /does not satisfy/],
  ['demo.ctor.fromCode("0x", "New")', /not assignable/],
  ['usePrepareProgramTx({ program: vft, functionName: "Transfer" })', /"Transfer"' is not assignable/],
  ['token.actions.Mint({ tx_id: null, to: "address" })', /'amount' is missing/],
  ['token.actions.Mint({ ...mint, amuont: 1 })', /'amuont' does not exist/],
  ['token.actions.Mint({ ...mint, amount: true })', /not assignable/],
  ['token.actions.Mnit(mint)', /'Mnit' does not exist/],
  ['token.queries.BalanceOf()', /Expected 1 arguments/],
  ['token.queries.Decimals() satisfies Promise<bigint>', /does not satisfy/],
  ['token.actions.Mint(mint).sendVerified().then((event) => event.Err)', /'Err' does not exist/],
  ['usePrepareProgramTx({ program: token, functionName: "Mnit" })', /"Mnit"' is not assignable/],
  [
    'usePrepareProgramTx({ program: token, functionName: "Mint" }).prepare({ ...mint, amuont: 1 })',
    /'amuont' does not exist/,
  ],
];

test("every contract's types compile, take right calls and refuse wrong ones", () => {
  writeFileSync(join(folder, 'my-tree.meta.txt'), exoticMeta);
  assert.equal(generate(join(folder, 'my-tree.meta.txt')).status, 0);
  assert.equal(generate(dist('fixtures/sails_demo.idl')).status, 0);
  const usage = join(folder, 'usage.ts');
  const lines = [PREAMBLE.replaceAll('\n', ' '), ...RIGHT, ...WRONG.map(([line]) => line)];
  writeFileSync(usage, lines.join(';\n'));

  const generated = [
    join(folder, 'my-tree.d.ts'),
    join(folder, 'sails_demo.d.ts'),
    ...programsWith('.idl').map((name) => inWeb(`lib/contracts/${name}_sails.d.ts`)),
    ...programsWith('.meta.txt').map((name) => inWeb(`lib/contracts/${name}.d.ts`)),
  ];
  const { options } = typescript.convertCompilerOptionsFromJson(
    { strict: true, module: 'preserve', target: 'es2023', types: [] },
    folder,
  );
  const program = typescript.createProgram([usage, ...generated], options);
  const problemsIn = (path) => {
    const file = program.getSourceFile(path);
    return [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)].map(
      ({ start, messageText }) => ({
        line: lines[file.getLineAndCharacterOfPosition(start).line],
        message: typescript.flattenDiagnosticMessageText(messageText, ' '),
      }),
    );
  };

  assert.deepEqual(generated.flatMap(problemsIn), []);
  const problems = problemsIn(usage);
  assert.deepEqual(
    problems.map(({ line }) => line),
    WRONG.map(([line]) => line),
    JSON.stringify(problems, null, 1),
  );
  problems.forEach(({ message }, index) => assert.match(message, WRONG[index][1]));
});

test('gearkit-types names a file that it cannot use', () => {
  const file = join(folder, 'broken.meta.txt');
  writeFileSync(file, 'hello');
  const { status, stderr } = generate(file);
  assert.deepEqual([status, stderr], [2, `gearkit-types: ${file}: This is not a usable meta.txt: it is not hex\n`]);
});

test('gearkit-types reads an .idl in UTF-16, with what it includes', async () => {
  writeFileSync(join(folder, 'base.idl'), '!@include: whole.idl\nservice Base { functions { Ping(count: u8); } }');
  const text = '\ufeff!@include: "base.idl"\r\nprogram Whole { services { Base } }';
  writeFileSync(join(folder, 'whole.idl'), Buffer.from(text, 'utf16le'));
  assert.equal(generate(join(folder, 'whole.idl')).stderr, '');
  const { Whole } = await import(join(folder, 'whole.js'));
  assert.match(new Whole().actions['Base.Ping'].encodePayload({ count: 7 }), /^0x474d0110\w{16}0000010007$/);
});
