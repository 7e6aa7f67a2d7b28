// Puts what the hooks give on `globalThis.hooks`, for a test to drive.
import { FungibleToken } from 'gearkit-client/contracts/fungible_token';
import { FungibleTokenSails } from 'gearkit-client/contracts/fungible_token_sails';
import * as gearkit from 'gearkit-client/react';
import { createElement } from 'react';
import { createRoot } from 'react-dom/client';

const settings = Object.fromEntries(new URLSearchParams(globalThis.location.search));
const calls = [];
const events = [];
const callbacks = (name) => ({
  onSuccess: () => calls.push(`${name} succeeded`),
  onError: () => calls.push(`${name} failed`),
});

/** A provider that needs the three that come before it. */
const labelled = (id) =>
  function Labelled({ children }) {
    const has = [gearkit.useApi(), gearkit.useAccount(), gearkit.useAlert()];
    return createElement('div', { id, title: has.length }, children);
  };

function Probe({ greeting }) {
  const { account } = gearkit.useAccount();
  const program = gearkit.useProgram(FungibleToken, { programId: settings.token });
  const mapArgs = (amount) => [{ tx_id: null, from: account?.address, to: settings.to, amount }];
  const vft = gearkit.useProgram(FungibleTokenSails, { programId: settings.token });
  gearkit.useProgramMessages(vft, ({ event }) => event && events.push(event));
  globalThis.hooks = {
    sails: {
      events,
      transfer: gearkit.usePrepareProgramTx({ program: vft, functionName: 'Vft.Transfer', finality: true }),
      balance: gearkit.useProgramQuery({
        program: vft,
        key: ['Vft'],
        read: ({ queries }) => queries['Vft.BalanceOf']({ account: settings.to }),
      }).data,
    },
    calls,
    accounts: gearkit.useAccount(),
    alert: gearkit.useAlert(),
    transfer: gearkit.usePrepareProgramTx({ program, functionName: 'transfer', mapArgs }),
    misspelt: gearkit.usePrepareProgramTx({ program, functionName: 'tranfser' }),
    plain: gearkit.useProgramTxMutation(callbacks('plain')),
    verified: gearkit.useVerifiedSend(callbacks('verified')),
    balance: gearkit.useProgramQuery({
      program,
      key: ['balance'],
      read: ({ queries }) => queries.BalanceOf(settings.to),
    }).data,
  };
  return createElement('p', null, greeting);
}

const withProviders = gearkit.createWithProviders({
  config: { nodeEndpoint: settings.node, appName: 'Hooks', devAccounts: true },
  extraProviders: [labelled('outer'), gearkit.QueryProvider, labelled('inner')],
  alertTemplate: ({ alert }) => createElement('em', null, `${alert.type}: ${alert.content}`),
  alertContainerClassName: 'notices',
});
createRoot(globalThis.document.getElementById('root')).render(
  createElement(withProviders(Probe), { greeting: 'Hello' }),
);
