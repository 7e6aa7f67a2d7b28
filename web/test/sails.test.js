// The real sails-js makes each payload from our .idl, our wasm runs it, and sails-js reads the answer.
import assert from 'node:assert/strict';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { test } from 'node:test';
import { hexToU8a } from '@polkadot/util';
import { Sails, getFnNamePrefix, getServiceNamePrefix } from 'sails-js';
import { SailsIdlParser } from 'sails-js-parser';
import { dist, gearkit, programsWith, read } from './support/dist.js';

const alice = '0xd43593c715fdd31c61141abd04a99fd6822c8558854ccde39a5684e7a56da27d';
const bob = '0x8eaf04151687736326c9fea17e25fc5287613693c912909cb226aa4794f26a48';
const zero = `0x${'0'.repeat(64)}`;
const max = `0x${'f'.repeat(64)}`;
const above128 = 1n << 128n;
const refused = (name) => new Error(name);

/** sails-js shows a u256 as 32 bytes of hex. This turns the small ones back into numbers. */
const withNumbers = (decoded) =>
  JSON.parse(JSON.stringify(decoded), (_, value) =>
    /^0x0{56}[0-9a-f]{8}$/.test(value) && typeof value === 'string' ? Number(value) : value,
  );

// A call is [sender, method, arguments, result or refusal, events].
const roles = [
  ...['Minter', 'Burner', 'Admin'].flatMap((role) => [
    [bob, `Grant${role}Role`, [bob], refused('NotAdmin')],
    [alice, `Grant${role}Role`, [bob], null],
    [bob, `${role}s`, [], [bob, alice]],
    [alice, `Revoke${role}Role`, [bob], null],
    [bob, `${role}s`, [], [alice]],
  ]),
  [alice, 'RevokeAdminRole', [alice], refused('LastAdmin')],
  [bob, 'Name', [], 'Things'],
  [bob, 'Symbol', [], 'THG'],
];

const cat = { name: 'Tom', description: 'A cat', media: 'ipfs://tom', reference: '' };
const sword = { title: 'Sword', description: null, media: 'ipfs://sword', reference: null };

const scenarios = {
  fungible_token: {
    init: ['Things', 'THG', 12],
    calls: [
      [bob, 'Decimals', [], 12],
      [bob, 'Mint', [bob, 1], refused('NotMinter')],
      [alice, 'Mint', [alice, above128], refused('SupplyOverflow')],
      [alice, 'Mint', [alice, 0], false],
      [alice, 'Mint', [alice, 100], true, { Minted: { to: alice, value: 100 } }],
      [alice, 'Transfer', [bob, 30], true, { Transfer: { from: alice, to: bob, value: 30 } }],
      [alice, 'Transfer', [bob, 0], false],
      [alice, 'Transfer', [alice, 5], false],
      [alice, 'Transfer', [zero, 5], refused('ZeroAddress')],
      [alice, 'Transfer', [bob, above128 + 1n], refused('NotEnoughBalance')],
      [bob, 'TransferFrom', [alice, bob, 1], refused('NotAllowedToTransfer')],
      [alice, 'Approve', [bob, 20], true, { Approval: { owner: alice, spender: bob, value: 20 } }],
      [alice, 'Approve', [bob, 20], false],
      [bob, 'TransferFrom', [alice, bob, 15], true, { Transfer: { from: alice, to: bob, value: 15 } }],
      [bob, 'Allowance', [alice, bob], 5],
      [alice, 'Approve', [bob, max], true, { Approval: { owner: alice, spender: bob, value: max } }],
      [bob, 'TransferFrom', [alice, bob, 5], true, { Transfer: { from: alice, to: bob, value: 5 } }],
      [bob, 'Allowance', [alice, bob], max],
      [alice, 'Approve', [bob, 0], true, { Approval: { owner: alice, spender: bob, value: 0 } }],
      [bob, 'Burn', [bob, 1], refused('NotBurner')],
      [alice, 'Burn', [bob, 0], false],
      [alice, 'Burn', [bob, 8], true, { Burned: { from: bob, value: 8 } }],
      [bob, 'BalanceOf', [bob], 42],
      [bob, 'TotalSupply', [], 92],
    ],
  },
  nft: {
    init: ['Things', 'THG'],
    calls: [
      [bob, 'Mint', [bob, cat], refused('NotMinter')],
      [alice, 'Mint', [alice, cat], null, { Minted: { to: alice, token_metadata: cat } }],
      [alice, 'Mint', [bob, cat], null, { Minted: { to: bob, token_metadata: cat } }],
      [bob, 'TokenId', [], 2],
      [bob, 'TokenMetadataById', [1], cat],
      [bob, 'TokenMetadataById', [above128 + 1n], null],
      [alice, 'Transfer', [bob, above128], refused('TokenNotFound')],
      [alice, 'Approve', [bob, 0], null, { Approval: { owner: alice, approved: bob, token_id: 0 } }],
      [bob, 'GetApproved', [0], bob],
      [bob, 'Transfer', [bob, 0], refused('NotOwner')],
      [bob, 'TransferFrom', [bob, bob, 0], refused('WrongOwner')],
      [bob, 'TransferFrom', [alice, bob, 0], null, { Transfer: { from: alice, to: bob, token_id: 0 } }],
      [bob, 'GetApproved', [0], zero],
      [bob, 'BalanceOf', [bob], 2],
      [bob, 'Transfer', [alice, 1], null, { Transfer: { from: bob, to: alice, token_id: 1 } }],
      [bob, 'TokensForOwner', [alice], [[1, cat]]],
      [bob, 'OwnerOf', [0], bob],
      [bob, 'Burn', [bob, 0], refused('NotBurner')],
      [alice, 'Burn', [alice, 0], refused('WrongOwner')],
      [alice, 'Burn', [bob, 0], null, { Burned: { from: bob, token_id: 0 } }],
      [bob, 'OwnerOf', [0], zero],
    ],
  },
  multi_token: {
    init: ['Things', 'THG', 3],
    calls: [
      [bob, 'Decimals', [], 3],
      [bob, 'Mint', [bob, 1, 1, null], refused('NotMinter')],
      [alice, 'Mint', [alice, 1, 50, null], null, { Minted: { to: alice, ids: [1], amounts: [50] } }],
      [alice, 'MintBatch', [alice, [1, 2], [50, 1], [null, sword]], null, { Minted: { to: alice, ids: [1, 2], amounts: [50, 1] } }],
      [alice, 'Mint', [alice, 2, 1, sword], refused('NftAlreadyMinted')],
      [bob, 'TransferFrom', [alice, bob, 1, 10], refused('NotAllowedToTransfer')],
      [alice, 'Approve', [bob], true, { Approval: { from: alice, to: bob } }],
      [alice, 'Approve', [bob], false],
      [bob, 'IsApproved', [alice, bob], true],
      [bob, 'TransferFrom', [alice, bob, 1, 10], null, { Transfer: { from: alice, to: bob, ids: [1], amounts: [10] } }],
      [bob, 'BatchTransferFrom', [alice, bob, [2, 1], [1, 5]], null, { Transfer: { from: alice, to: bob, ids: [2, 1], amounts: [1, 5] } }],
      [bob, 'BalanceOfBatch', [[alice, bob], [1, 2]], [85, 1]],
      [bob, 'Burn', [bob, 1, 1], refused('NotBurner')],
      [alice, 'Burn', [bob, 1, 3], null, { Burned: { from: bob, ids: [1], amounts: [3] } }],
      [alice, 'BurnBatch', [bob, [1, 2], [2, 1]], null, { Burned: { from: bob, ids: [1, 2], amounts: [2, 1] } }],
      [bob, 'BalanceOf', [bob, 1], 10],
      [bob, 'TotalSupply', [], [[1, 95], [2, 0]]],
    ],
  },
};

/** Uploads the program with `init`, sends each payload, and returns every step's report. */
function run(program, init, messages) {
  const transactions = [
    { type: 'upload_program', program: 1, account: 'alice', payload_hex: init },
    ...messages.map(([sender, payload_hex]) => ({
      type: 'send_message',
      program: 1,
      account: sender === alice ? 'alice' : 'bob',
      payload_hex,
      allow_failure: true,
    })),
  ];
  const programs = [{ id: 1, path_to_wasm: dist(`${program}.opt.wasm`) }];
  const folder = mkdtempSync(join(tmpdir(), 'gearkit-'));
  try {
    const file = join(folder, 'workflow.json');
    writeFileSync(file, JSON.stringify({ accounts: { alice: '//Alice', bob: '//Bob' }, programs, transactions }));
    return gearkit('run', file, '--json').split('\n').map((line) => JSON.parse(line));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

test('every .idl has a scenario', () => {
  assert.deepEqual(programsWith('.idl').sort(), Object.keys(scenarios).sort());
});

for (const [program, scenario] of Object.entries(scenarios)) {
  test(`${program} answers every route of its .idl`, async () => {
    const sails = new Sails(await SailsIdlParser.new()).parseIdl(read(`${program}.idl`, 'utf8'));
    const [[serviceName, service]] = Object.entries(sails.services);
    const methods = { ...service.functions, ...service.queries };
    const calls = [...scenario.calls, ...roles];
    const messages = calls.map(([sender, method, args]) => [sender, methods[method].encodePayload(...args)]);
    const [upload, ...reports] = run(program, sails.ctors.New.encodePayload(...scenario.init), messages);
    assert.equal(sails.registry.createType('String', hexToU8a(upload.result)).toString(), 'New');

    const decodeEvent = ({ to, payload }) => {
      assert.deepEqual([to, getServiceNamePrefix(payload)], [zero, serviceName]);
      const name = getFnNamePrefix(payload);
      return [name, service.events[name].decode(payload)];
    };
    calls.forEach(([, method, , expected, events = {}], index) => {
      const { result, error, events: sent } = reports[index];
      const place = `call ${index}, ${method}`;
      if (expected instanceof Error) {
        assert.equal(error, `panic: ${expected.message}`, place);
      } else {
        assert.deepEqual([getServiceNamePrefix(result), getFnNamePrefix(result)], [serviceName, method], place);
        assert.deepEqual(withNumbers(methods[method].decodeResult(result)), withNumbers(expected), place);
      }
      assert.deepEqual(withNumbers(sent.map(decodeEvent)), Object.entries(events), place);
    });

    const succeeded = calls.filter((call) => !(call[3] instanceof Error));
    assert.deepEqual(new Set(succeeded.map((call) => call[1])), new Set(Object.keys(methods)));
    assert.deepEqual(new Set(succeeded.flatMap((call) => Object.keys(call[4] ?? {}))), new Set(Object.keys(service.events)));
  });
}
