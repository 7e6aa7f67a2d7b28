// Finds the variant that a payload begins with, by its index or by a Sails route.
import { type Route, type Shape, type Variant, variantsOf } from './shape.js';

/** Where a header says which of the program's services it means. Zero leaves that open. */
const ROUTE_INDEX_AT = 14;

const isExactly = ({ prefix }: Route, bytes: Uint8Array): boolean => prefix.every((byte, at) => byte === bytes[at]);

export const beginsWith = ({ prefix, hasHeader }: Route, bytes: Uint8Array): boolean =>
  prefix.every((byte, at) => byte === bytes[at] || (hasHeader && at === ROUTE_INDEX_AT && (!byte || !bytes[at])));

export const hasRoutes = (shape: Shape): boolean => variantsOf(shape)[0]?.route !== undefined;

export function variantAt(shape: Shape, bytes: Uint8Array): Variant | undefined {
  const variants = variantsOf(shape);
  if (!hasRoutes(shape)) return variants.find(({ index }) => index === bytes[0]);
  const fitting = variants.filter(({ route }) => beginsWith(route!, bytes));
  return fitting.length === 1 ? fitting[0] : fitting.find(({ route }) => isExactly(route!, bytes));
}

/** What stands for the variant before its fields. */
export const tagOf = ({ route, index }: Variant): Uint8Array => route?.prefix ?? Uint8Array.of(index);
