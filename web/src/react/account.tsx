// The accounts on offer, and the one in use.
import {
  type PropsWithChildren,
  type ReactElement,
  createContext,
  useCallback,
  useEffect,
  useMemo,
  useState,
} from 'react';
import { useRequiredContext } from './context.js';
import { type Account, DEVELOPMENT, developmentAccounts, walletAccounts } from './wallets.js';

export interface Accounts {
  account?: Account;
  accounts: Account[];
  login(account: Account): void;
  logout(): void;
  /** Asks the browser's wallets for their accounts, and uses the first. */
  connectWallet(): Promise<void>;
}

export interface AccountProviderProps {
  /** The name under which wallets ask for permission. */
  appName: string;
  /** Offers Alice, Bob and the rest, and starts as Alice. */
  devAccounts?: boolean;
}

const AccountContext = createContext<Accounts | undefined>(undefined);

export const accountKey = ({ source, decodedAddress }: Account): string => `${source}/${decodedAddress}`;

export function AccountProvider({
  appName,
  devAccounts = false,
  children,
}: PropsWithChildren<AccountProviderProps>): ReactElement {
  const [development, setDevelopment] = useState<Account[]>([]);
  const [wallet, setWallet] = useState<Account[]>([]);
  const [chosen, setChosen] = useState<string>();
  // Kept for each tab, so that two tabs can be two players.
  const storageKey = `${appName}/account`;

  const choose = useCallback(
    (key: string) => {
      globalThis.sessionStorage?.setItem(storageKey, key);
      setChosen(key);
    },
    [storageKey],
  );

  useEffect(() => {
    const remembered = globalThis.sessionStorage?.getItem(storageKey) ?? undefined;
    setChosen(remembered);
    if (devAccounts) void developmentAccounts().then(setDevelopment);
    if (remembered && !remembered.startsWith(`${DEVELOPMENT}/`))
      walletAccounts(appName).then(setWallet, () => choose(''));
  }, [appName, devAccounts, storageKey, choose]);

  const value = useMemo((): Accounts => {
    const accounts = [...wallet, ...development];
    return {
      accounts,
      account: chosen === undefined ? development[0] : accounts.find((account) => accountKey(account) === chosen),
      login: (account) => choose(accountKey(account)),
      logout: () => choose(''),
      async connectWallet() {
        const found = await walletAccounts(appName);
        setWallet(found);
        choose(accountKey(found[0]!));
      },
    };
  }, [appName, chosen, choose, development, wallet]);

  return <AccountContext.Provider value={value}>{children}</AccountContext.Provider>;
}

export const useAccount = (): Accounts => useRequiredContext(AccountContext, 'AccountProvider');
