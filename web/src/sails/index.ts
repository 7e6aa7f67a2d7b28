// An entry of its own, so that only those who read an `.idl` carry the parsers.
import type { Metadata } from '../codec/metadata.js';
import { sailsMetadata } from './metadata.js';
import { parseIdl } from './parse.js';

/** Reads the text of a Sails `.idl` of either generation, for `new Program`. */
export const readIdl = async (text: string): Promise<Metadata> => sailsMetadata(await parseIdl(text));
