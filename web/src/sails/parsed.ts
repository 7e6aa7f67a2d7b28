// An `.idl` of either generation, as `idl-parser/` describes it. Generated modules hold one.

export interface ParsedIdl {
  version: 1;
  /** Whether payloads begin with the binary header of Sails 1 and later, and not with names. */
  hasHeaders: boolean;
  constructors: Entry[];
  /** The program's. With names for routes, they are its services' too. */
  types: Declaration[];
  services: Service[];
  /** The services that the program offers. Without it, each is offered under its own name. */
  routes?: { name: string; service: string; index: number }[] | null;
}

export interface Service {
  name: string;
  /** The interface id, as hex. */
  id?: string;
  bases?: string[];
  functions: Entry[];
  events: Entry[];
  types?: Declaration[];
}

export interface Member {
  name: string;
  docs: string[];
  type: IdlType;
}

/** A constructor, a function or an event, whose `type` is that of its fields. */
export interface Entry extends Member {
  id?: number;
  result?: IdlType;
  throws?: IdlType | null;
  isQuery?: boolean;
}

export interface Declaration extends Member {
  params?: string[];
  isAlias?: boolean;
}

export type IdlType =
  | { primitive: string }
  | { name: string; args?: IdlType[] }
  | { list: IdlType; length?: number }
  | { map: [IdlType, IdlType] }
  | { option: IdlType }
  | { result: [IdlType, IdlType] }
  | { tuple: IdlType[] }
  | { fields: Member[] }
  | { variants: Member[] };
