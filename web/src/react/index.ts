export { AccountProvider, type Accounts, accountKey, useAccount } from './account.js';
export { type Alert, AlertProvider, type AlertTemplateProps, type Alerts, useAlert } from './alert.js';
export { ApiProvider, type ChainHead, type Connection, useApi, useChainHead } from './api.js';
export * from './providers.js';
export * from './queries.js';
export * from './transactions.js';
export { type Account, DEVELOPMENT, accountFromPair } from './wallets.js';
