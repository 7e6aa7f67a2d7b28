// Signless and gasless play, with unmodified polkadot.js and @gear-js/api.
import assert from 'node:assert/strict';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { test } from 'node:test';
import { hexToU8a, stringToU8a, u8aConcat, u8aToHex, u8aWrapBytes } from '@polkadot/util';
import { VARA, idOf, keyOf, openVaraMan, requestVoucher, startChain, startServer } from './support/services.js';

test('an account with no balance plays through a voucher and a delegate key, and gets the prize', { timeout: 180_000 }, async (t) => {
  const [chain, folder] = [await startChain(), mkdtempSync(join(tmpdir(), 'gearkit-'))];
  t.after(() => chain.stop().then(() => rmSync(folder, { recursive: true })));
  const { api } = chain;
  const game = openVaraMan(chain);
  const flags = ['--program', game.id, '--state', join(folder, 'spent.json'), '--ws', chain.url, '--key', '//Ferdie'];
  const service = await startServer('vouchers', ...flags);
  t.after(service.stop);

  const [owner, delegate] = [keyOf('//Newcomer'), keyOf('//Newcomer//delegate')];
  const { voucherId } = await requestVoucher(service, { account: delegate.address, program: game.id });
  const balances = () => Promise.all([idOf(owner), idOf(delegate)].map(chain.balance));
  assert.deepEqual([await balances(), await chain.balance(voucherId)], [[0n, 0n], 100n * VARA]);

  async function play(payload) {
    const gas = await api.program.calculateGas.handle(idOf(delegate), game.id, payload, 0, true, game.meta);
    const message = api.message.send({ destination: game.id, payload, gasLimit: gas.min_limit }, game.meta);
    await chain.submit(api.voucher.call(voucherId, { SendMessage: message }), delegate);
  }

  // The bytes are put together here, as the docs describe them, and not by the program's own code.
  const terms = { key: idOf(delegate), duration: 600_000, allowedActions: ['FinishSingleGame', 'CreateNewTournament', 'StartTournament'] };
  const deadline = Date.now() + 3_600_000;
  const fields = [game.id, idOf(owner), 0, deadline, terms.key, terms.duration];
  const encoded = api.createType('([u8; 32], [u8; 32], u64, u64, [u8; 32], u64)', fields).toU8a();
  const data = u8aConcat(stringToU8a('gearkit-session'), encoded, hexToU8a('0x0c050006'));
  const signature = u8aToHex(owner.sign(u8aWrapBytes(data)));
  await play({ CreateSignedSession: { owner: idOf(owner), nonce: 0, deadline, terms, signature } });

  const forOwner = (action) => play({ ForAccount: { account: idOf(owner), action } });
  await forOwner({ FinishSingleGame: { goldCoins: 2, silverCoins: 40, level: 'Easy' } });
  assert.deepEqual(await balances(), [5n * VARA, 0n]);
  const left = await chain.balance(voucherId);
  assert.ok(left > 90n * VARA && left < 100n * VARA, `${left}`);

  // What a timer does not burn goes back to the voucher, many blocks later.
  await forOwner({ CreateNewTournament: { tournamentName: 'Cup', name: 'Ann', level: 'Easy', durationMs: 30_000 } });
  await forOwner({ StartTournament: null });
  assert.ok((await chain.balance(voucherId)) < left - 4n * VARA);
  await chain.skip(12);
  assert.ok((await chain.balance(voucherId)) > left - VARA);
  assert.deepEqual(await balances(), [5n * VARA, 0n]);
});
