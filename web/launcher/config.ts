import type { Hex } from 'gearkit-client';

/** The `config.json` beside the app's page. */
export interface AppConfig {
  /** The node's WebSocket URL. */
  node: string;
  /** Offers Alice, Bob and the rest. */
  devAccounts?: boolean;
  /** Addresses, by the name of their files in dist/. */
  programs: Partial<Record<string, Hex>>;
  /** The URL of `gearkit vouchers`. */
  vouchers?: string;
  /** The URL of `gearkit signaling`. */
  signaling?: string;
  /** STUN and TURN servers. With none, video stays within one network. */
  iceServers?: RTCIceServer[];
}
