import { type InputHTMLAttributes, type PropsWithChildren, type ReactElement, type ReactNode, useId } from 'react';
import { useRoute } from './route.js';

export const PageTitle = ({
  title,
  aside,
  children,
}: PropsWithChildren<{ title: string; aside?: ReactNode }>): ReactElement => (
  <div className="page-title">
    <div>
      <h1>{title}</h1>
      {children && <p className="muted">{children}</p>}
    </div>
    {aside}
  </div>
);

export function Card({
  title,
  aside,
  children,
}: PropsWithChildren<{ title: string; aside?: ReactNode }>): ReactElement {
  const id = useId();
  return (
    <section className="card stack" aria-labelledby={id}>
      <div className="row spread">
        <h2 id={id}>{title}</h2>
        {aside}
      </div>
      {children}
    </section>
  );
}

interface FieldProps extends Omit<InputHTMLAttributes<HTMLInputElement>, 'onChange'> {
  label: string;
  hint?: string;
  onChange?(text: string): void;
}

export function Field({ label, hint, onChange, ...input }: FieldProps): ReactElement {
  const id = useId();
  return (
    <div className="field">
      <div className="row">
        <label htmlFor={id}>{label}</label>
        {hint && <small>{hint}</small>}
      </div>
      <input id={id} autoComplete="off" onChange={({ target }) => onChange?.(target.value)} {...input} />
    </div>
  );
}

export const Check = ({
  checked,
  onChange,
  children,
}: PropsWithChildren<{ checked: boolean; onChange(checked: boolean): void }>): ReactElement => (
  <label className="check">
    <input type="checkbox" checked={checked} onChange={({ target }) => onChange(target.checked)} />
    {children}
  </label>
);

interface ChoiceProps<Option> {
  label: string;
  options: readonly Option[];
  value: Option;
  disabled?: boolean;
  onChange(option: Option): void;
}

/** A few options side by side, of which one is chosen. */
export const Choice = <Option extends string>({
  label,
  options,
  value,
  disabled,
  onChange,
}: ChoiceProps<Option>): ReactElement => (
  <div className="choice" role="group" aria-label={label}>
    {options.map((option) => (
      <button
        key={option}
        type="button"
        aria-pressed={option === value}
        disabled={disabled}
        onClick={() => onChange(option)}
      >
        {option}
      </button>
    ))}
  </div>
);

export const Stat = ({ label, children }: PropsWithChildren<{ label: string }>): ReactElement => (
  <div className="stat" role="group" aria-label={label}>
    <small>{label}</small>
    <strong>{children}</strong>
  </div>
);

/** Links to the parts of a screen, each by its title. */
export function Tabs({ links }: { links: Record<string, string> }): ReactElement {
  const route = useRoute().join('/');
  const current = Object.values(links).findLast((path) => route.startsWith(path));
  return (
    <nav className="tabs" aria-label="Sections">
      {Object.entries(links).map(([title, path]) => (
        <a key={path} href={`#/${path}`} aria-current={path === current ? 'page' : undefined}>
          {title}
        </a>
      ))}
    </nav>
  );
}
