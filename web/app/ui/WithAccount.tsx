import { type Account, useAccount } from 'gearkit-client/react';
import type { ComponentType, ReactElement } from 'react';
import { Empty } from './states.js';

/** Shows a screen that needs an account, and starts it afresh for another one. */
export function WithAccount({ screen: Screen }: { screen: ComponentType<{ account: Account }> }): ReactElement {
  const { account } = useAccount();
  if (!account) return <Empty title="No account is connected">Choose one at the top of the page.</Empty>;
  return <Screen key={account.decodedAddress} account={account} />;
}
