// A node, the suite on it, its services and the app.
import { mkdtempSync, rmSync } from 'node:fs';
import type { AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { GearApi } from 'gearkit-client';
import { type Plugin, type PreviewServer, preview } from 'vite';
import type { AppConfig } from './config.js';
import { deploy } from './deploy.js';
import { Services } from './services.js';
import { VOUCHER_FLAGS } from './settings.js';

export interface StackOptions {
  /** 0 takes any free port. */
  port: number;
  nodePort: number;
  /** Seconds between blocks. With 0, only a transaction makes one. */
  blockTime: number;
  /** The programs to deploy, if not all. */
  only?: string[];
  log(line: string): void;
  /** Hears of a service that ends while the stack runs. */
  onFailure(error: Error): void;
}

export interface Stack {
  url: string;
  config: AppConfig;
  stop(): Promise<void>;
}

const HOST = '127.0.0.1';

export async function startStack({ port, nodePort, blockTime, only, log, onFailure }: StackOptions): Promise<Stack> {
  const services = new Services(onFailure);
  const folder = mkdtempSync(join(tmpdir(), 'gearkit-web-'));
  process.on('exit', () => rmSync(folder, { recursive: true, force: true }));

  try {
    const node = await services.start('node', [
      '--port',
      `${nodePort}`,
      ...(blockTime > 0 ? ['--block-time', `${blockTime}`] : []),
    ]);
    log(`Node: ${node}\nDeploying the programs…`);
    const api = await GearApi.create({ providerAddress: node });
    const programs = await deploy(api, only).finally(() => api.disconnect());

    const onNode = ['--ws', node, '--port', '0'];
    const sponsored = [programs.vara_man, programs.battle].flatMap((id) => (id ? ['--program', id] : []));
    const voucherFlags = [...sponsored, ...onNode, ...VOUCHER_FLAGS, '--state', join(folder, 'vouchers.json')];
    const [vouchers, signaling] = await Promise.all([
      sponsored.length > 0 ? services.start('vouchers', voucherFlags) : undefined,
      programs.streaming && services.start('signaling', [programs.streaming, ...onNode]),
    ]);

    const config: AppConfig = { node, devAccounts: true, programs, vouchers, signaling };
    const server = await serveApp(config, port);
    const url = `http://${HOST}:${(server.httpServer.address() as AddressInfo).port}/`;
    return { url, config, stop: () => server.close().then(() => services.stop()) };
  } catch (error) {
    await services.stop();
    throw error;
  }
}

function serveApp(config: AppConfig, port: number): Promise<PreviewServer> {
  const serveConfig: Plugin = {
    name: 'config.json',
    configurePreviewServer({ middlewares }) {
      middlewares.use('/config.json', (_, response) => {
        response
          .writeHead(200, { 'content-type': 'application/json', 'cache-control': 'no-store' })
          .end(JSON.stringify(config));
      });
    },
  };
  return preview({
    configFile: false,
    logLevel: 'silent',
    build: { outDir: fileURLToPath(new URL('../app', import.meta.url)) },
    preview: { host: HOST, port, strictPort: true },
    plugins: [serveConfig],
  });
}
