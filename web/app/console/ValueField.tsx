// The form for a value of any type.
import { type Shape, type ShapeOf, typeName } from 'gearkit-client';
import { useAccount } from 'gearkit-client/react';
import { type ReactElement, useId } from 'react';
import { useConfig } from '../config.js';
import { Check, Field } from '../ui/layout.js';
import { ErrorNote } from '../ui/states.js';
import { type Draft, MAX_FORM_DEPTH, itemCount, partOf, withPart } from './draft.js';

interface Props<S = Shape> {
  label: string;
  shape: S;
  draft: Draft;
  onChange(draft: Draft): void;
  depth?: number;
  /** Its parts need no heading, because the control above them names it. */
  isBare?: boolean;
}

const ADDRESS_LIST = 'known-addresses';
const PLACEHOLDERS: Partial<Record<Shape['kind'], string>> = { address: '0x… or SS58', bytes: '0x…' };

export function ValueField(props: Props): ReactElement | null {
  const { label, shape, draft, onChange, depth = 0, isBare } = props;
  if (depth > MAX_FORM_DEPTH) return <ErrorNote error="This type nests too deeply for a form." />;
  const group = (children: ReactElement[]): ReactElement => (
    <fieldset className={isBare ? 'stack' : 'stack nested'}>
      {!isBare && <legend>{label}</legend>}
      {children}
    </fieldset>
  );

  switch (shape.kind) {
    case 'unit':
      return null;
    case 'bool':
      return (
        <Check checked={draft.isOn ?? false} onChange={(isOn) => onChange({ isOn })}>
          {label}
        </Check>
      );
    case 'option':
      return (
        <>
          <Check checked={draft.isOn ?? false} onChange={(isOn) => onChange({ ...draft, isOn })}>
            Set {label} <small>{typeName(shape)}</small>
          </Check>
          {draft.isOn && <Part of={props} label={label} shape={shape.item} />}
        </>
      );
    case 'struct':
      return group(
        shape.fields.map((field, index) => (
          <Part key={index} of={props} index={index} label={field.name} shape={field.shape} />
        )),
      );
    case 'tuple':
      return group(
        shape.items.map((item, index) => (
          <Part key={index} of={props} index={index} label={`${label}.${index}`} shape={item} />
        )),
      );
    case 'list':
      return <ListField {...props} shape={shape} />;
    case 'enum':
      return <EnumField {...props} shape={shape} />;
    default:
      return (
        <Field
          label={label}
          hint={typeName(shape)}
          placeholder={PLACEHOLDERS[shape.kind]}
          list={shape.kind === 'address' ? ADDRESS_LIST : undefined}
          spellCheck={false}
          value={draft.text ?? ''}
          onChange={(text) => onChange({ text })}
        />
      );
  }
}

interface PartProps extends Pick<Props, 'label' | 'shape' | 'isBare'> {
  of: Props;
  index?: number;
}

const Part = ({ of: { draft, onChange, depth = 0 }, index = 0, ...own }: PartProps): ReactElement => (
  <ValueField
    {...own}
    depth={depth + 1}
    draft={partOf(draft, index)}
    onChange={(part) => onChange(withPart(draft, index, part))}
  />
);

function ListField(props: Props<ShapeOf<'list'>>): ReactElement {
  const { label, shape, draft, onChange } = props;
  const parts = draft.parts ?? [];
  return (
    <fieldset className="stack nested">
      <legend>
        {label} <small>{typeName(shape)}</small>
      </legend>
      {Array.from({ length: itemCount(shape, draft) }, (_, index) => (
        <div key={index} className="row list-item">
          <div className="stack grow">
            <Part of={props} index={index} label={`${label}[${index}]`} shape={shape.item} isBare />
          </div>
          {shape.length === undefined && (
            <button
              type="button"
              className="quiet"
              aria-label={`Remove ${label}[${index}]`}
              onClick={() => onChange({ parts: parts.toSpliced(index, 1) })}
            >
              ×
            </button>
          )}
        </div>
      ))}
      {shape.length === undefined && (
        <button type="button" onClick={() => onChange({ parts: [...parts, {}] })}>
          Add to {label}
        </button>
      )}
    </fieldset>
  );
}

function EnumField(props: Props<ShapeOf<'enum'>>): ReactElement {
  const { label, shape, draft, onChange } = props;
  const id = useId();
  const variant = shape.variants.find(({ name }) => name === draft.text);
  return (
    <>
      <div className="field">
        <label htmlFor={id}>{label}</label>
        <select id={id} value={variant?.name ?? ''} onChange={({ target }) => onChange({ text: target.value })}>
          {!variant && <option value="">Choose…</option>}
          {shape.variants.map(({ name }) => (
            <option key={name}>{name}</option>
          ))}
        </select>
        {variant?.docs && (
          <small>
            {variant.docs.split('`').map((text, index) => (index % 2 ? <code key={index}>{text}</code> : text))}
          </small>
        )}
      </div>
      {variant && <Part of={props} label={variant.name} shape={variant.shape} isBare />}
    </>
  );
}

/** What address fields suggest. A page needs it once. */
export function KnownAddresses(): ReactElement {
  const accounts = useAccount().accounts.map(({ name, decodedAddress }) => [name, decodedAddress]);
  const programs = Object.entries(useConfig().programs);
  return (
    <datalist id={ADDRESS_LIST}>
      {[...accounts, ...programs].map(([name, address], index) => (
        <option key={index} value={address} label={name} />
      ))}
    </datalist>
  );
}
