// What a form holds while it is filled in, and the value that it stands for.
import { type Shape, isNullable } from 'gearkit-client';
import { parseVara } from '../ui/format.js';

/** Each shape uses one or two of these. An empty draft is a blank form of any shape. */
export interface Draft {
  /** A scalar's text, or the name of an enum's variant. */
  text?: string;
  /** A `bool`, or whether an option is `Some`. */
  isOn?: boolean;
  /** Fields, items, or the one value inside a variant or an option. */
  parts?: Draft[];
}

export const partOf = (draft: Draft, index: number): Draft => draft.parts?.[index] ?? {};

export function withPart(draft: Draft, index: number, part: Draft): Draft {
  const parts = [...(draft.parts ?? [])];
  parts[index] = part;
  return { ...draft, parts };
}

/** A form is no use for more, and a `meta.txt` can claim any size. */
export const MAX_FORM_DEPTH = 12;
export const MAX_FORM_ITEMS = 256;

/** Text that does not fit its type is left for the codec, whose error gives its path. */
export function valueOf(shape: Shape, draft: Draft, depth = 0): unknown {
  if (depth > MAX_FORM_DEPTH) return undefined;
  const part = (inner: Shape, index = 0): unknown => valueOf(inner, partOf(draft, index), depth + 1);
  const text = draft.text ?? '';
  switch (shape.kind) {
    case 'unit':
    case 'bits':
      return null;
    case 'bool':
      return draft.isOn ?? false;
    case 'char':
    case 'text':
      return text;
    case 'address':
      return text.trim();
    case 'bytes':
      return text.trim() || '0x';
    case 'integer':
      return /\d\s*vara\s*$/i.test(text) ? parseVara(text.replace(/vara/i, ''), text) : text.trim().replaceAll('_', '');
    case 'option':
      if (!draft.isOn) return null;
      return isNullable(shape.item) ? { Some: part(shape.item) } : part(shape.item);
    case 'list':
      return Array.from({ length: itemCount(shape, draft) }, (_, index) => part(shape.item, index));
    case 'tuple':
      return shape.items.map(part);
    case 'struct':
      return Object.fromEntries(shape.fields.map((field, index) => [field.name, part(field.shape, index)]));
    case 'enum': {
      const variant = shape.variants.find(({ name }) => name === text);
      return variant ? { [variant.name]: part(variant.shape) } : null;
    }
  }
}

export const itemCount = ({ length }: { length?: number }, draft: Draft): number =>
  length === undefined ? (draft.parts?.length ?? 0) : Math.min(length, MAX_FORM_ITEMS);

/** A form for an enum starts on its first variant. */
export const firstDraft = (shape: Shape): Draft => (shape.kind === 'enum' ? { text: shape.variants[0]?.name } : {});
