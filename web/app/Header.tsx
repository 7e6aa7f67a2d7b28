import { submit } from 'gearkit-client';
import { DEVELOPMENT, accountKey, useAccount, useAlert, useApi, useChainHead } from 'gearkit-client/react';
import { type ReactElement, useEffect, useState } from 'react';
import { SCREENS } from './screens.js';
import { ActionButton } from './ui/actions.js';
import { VARA, describeError, formatVara } from './ui/format.js';

const CONNECT = 'connect';
/** Below this, a development account offers to give some. */
const LOW_FUNDS = 200n * VARA;

export function Header({ current }: { current: string }): ReactElement {
  const head = useChainHead();
  return (
    <header className="header">
      <a className="brand" href="#/">
        <img src="icon.svg" alt="" width={24} height={24} />
        Gearkit
      </a>
      <nav aria-label="Screens">
        {SCREENS.map(({ path, title, icon }) => (
          <a key={path} href={`#/${path}`} aria-current={path === current ? 'page' : undefined}>
            {icon}
            {title}
          </a>
        ))}
      </nav>
      {head && <span className="block-number muted">Block {head.number.toLocaleString('en')}</span>}
      <Balance />
      <AccountPicker />
    </header>
  );
}

function AccountPicker(): ReactElement {
  const { account, accounts, login, connectWallet } = useAccount();
  const alert = useAlert();

  function choose(key: string): void {
    const chosen = accounts.find((candidate) => accountKey(candidate) === key);
    if (chosen) login(chosen);
    else connectWallet().catch((error: unknown) => alert.error(describeError(error)));
  }

  return (
    <select
      aria-label="Account"
      value={account ? accountKey(account) : ''}
      onChange={({ target }) => choose(target.value)}
    >
      {!account && (
        <option value="" disabled>
          No account
        </option>
      )}
      {accounts.map((option) => (
        <option key={accountKey(option)} value={accountKey(option)}>
          {option.name}
        </option>
      ))}
      <option value={CONNECT}>Connect a wallet…</option>
    </select>
  );
}

function Balance(): ReactElement | null {
  const { api } = useApi();
  const { account, accounts } = useAccount();
  const [known, setKnown] = useState<{ address: string; free: bigint }>();
  const address = account?.address;

  useEffect(() => {
    if (!api || !address) return;
    const subscription = api.query.system.account(address, ({ data }) =>
      setKnown({ address, free: data.free.toBigInt() }),
    );
    return () => void subscription.then((unsubscribe) => unsubscribe());
  }, [api, address]);

  if (!api || !known || known.address !== address) return null;
  const donor = accounts.find(({ source }) => source === DEVELOPMENT);
  if (donor && known.free < LOW_FUNDS) {
    const give = () => submit(api, api.tx.balances.transferKeepAlive(known.address, 1000n * VARA), donor);
    return (
      <ActionButton className="balance" label="Get test VARA" run={give}>
        {formatVara(known.free, 1)} <span className="good">+</span>
      </ActionButton>
    );
  }
  return <span className="balance">{formatVara(known.free, 1)}</span>;
}
