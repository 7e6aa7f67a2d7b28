// A parsed `.idl` as the `Metadata` that a `meta.txt` gives: each slot is an enum of routes.
import { compactAddLength, hexToU8a, nToU8a, stringToU8a, u8aConcat } from '@polkadot/util';
import { blake2AsHex } from '@polkadot/util-crypto';
import { gasStatedIn } from '../codec/gas.js';
import { type Metadata, explained } from '../codec/metadata.js';
import { type Shape, UNIT, type Variant } from '../codec/shape.js';
import type { Entry, ParsedIdl, Service } from './parsed.js';
import { Budget, Scope, assertDistinct, docsOf } from './types.js';

/** The magic `GM`, the version and the length. */
const HEADER_START = '0x474d0110';
const NO_INTERFACE = `0x${'00'.repeat(8)}`;

const header = (interfaceId: string, entryId: number, route: number): Uint8Array =>
  u8aConcat(HEADER_START, hexToU8a(interfaceId), nToU8a(entryId, { bitLength: 16 }), [route, 0]);

/** Takes what `gearkit-types` has parsed. For the text of an `.idl`, there is `readIdl` in `gearkit-client/sails`. */
export function sailsMetadata(idl: ParsedIdl): Metadata {
  if (idl.version !== 1) throw new Error('This module was written by a newer gearkit-types: update gearkit-client');
  return explained('.idl', () => describe(idl));
}

function describe(idl: ParsedIdl): Metadata {
  if (idl.constructors.length + idl.services.length === 0) throw new Error('it declares no constructor and no service');
  const budget = new Budget();
  const programScope = new Scope(idl.types, budget);
  const scopes = new Map(idl.services.map((one) => [one, one.types ? new Scope(one.types, budget) : programScope]));
  const services = new Map(idl.services.map((service) => [service.name, service]));

  function variant(entry: Entry, names: string[], owner?: Service, routeIndex = 0): Variant {
    const scope = owner ? scopes.get(owner)! : programScope;
    const prefix = idl.hasHeaders
      ? header(owner?.id ?? NO_INTERFACE, entry.id!, routeIndex)
      : u8aConcat(...names.map((name) => compactAddLength(stringToU8a(name))));
    const [result, throws] = [entry.result, entry.throws].map((type) => (type ? scope.shapeOf(type) : undefined));
    return {
      name: names.join('.'),
      index: 0,
      shape: scope.shapeOf(entry.type),
      docs: docsOf(entry),
      statedGas: gasStatedIn(entry.docs),
      route: { prefix, hasHeader: idl.hasHeaders, result, throws, isQuery: entry.isQuery },
    };
  }

  /** What a service has and inherits. An inherited member that shares its name also carries its base's. */
  function members(kind: 'functions' | 'events', name: string, service: Service, routeIndex: number): Variant[] {
    const family = new Set([service]);
    for (const { bases = [] } of family) bases.forEach((base) => (budget.spend(), family.add(services.get(base)!)));
    const all = [...family].flatMap((owner) => owner[kind].map((entry) => ({ owner, entry })));
    const uses = new Map<string, number>();
    for (const { entry } of all) uses.set(entry.name, (uses.get(entry.name) ?? 0) + 1);
    return all.map(({ owner, entry }) => {
      const base = owner !== service && uses.get(entry.name)! > 1 ? owner.name : '';
      return variant(entry, [name, base, entry.name].filter(Boolean), owner, routeIndex);
    });
  }

  const routes = idl.routes ?? idl.services.map(({ name }) => ({ name, service: name, index: 0 }));
  const offered = (kind: 'functions' | 'events'): Variant[] =>
    routes.flatMap(({ name, service, index }) => members(kind, name, services.get(service)!, index));
  const functions = offered('functions');
  const queries = functions.filter(({ route }) => route!.isQuery);
  const replies = (calls: Variant[]): Variant[] => calls.map((call) => ({ ...call, shape: call.route!.result! }));
  return {
    hash: blake2AsHex(JSON.stringify(idl)),
    isSails: true,
    init: slot(
      'Constructor',
      idl.constructors.map((entry) => variant(entry, [entry.name])),
    ),
    initReply: UNIT,
    action: slot('Call', functions),
    reply: slot('Reply', replies(functions)),
    event: slot('Event', offered('events')),
    query: slot('Query', queries),
    state: slot('Answer', replies(queries)),
  };
}

function slot(name: string, variants: Variant[]): Shape {
  assertDistinct(variants);
  return variants.length === 0
    ? UNIT
    : { kind: 'enum', name, variants: variants.map((variant, index) => ({ ...variant, index })) };
}
