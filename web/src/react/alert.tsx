// Short notices above the page.
import {
  type ComponentType,
  type PropsWithChildren,
  type ReactElement,
  type ReactNode,
  createContext,
  useMemo,
  useState,
} from 'react';
import { useRequiredContext } from './context.js';

export interface Alert {
  id: number;
  type: 'success' | 'error' | 'info';
  content: ReactNode;
}

export interface AlertTemplateProps {
  alert: Alert;
  close(): void;
}

/** Each of the three shows a notice, and gives its id. */
export type Alerts = Record<Alert['type'], (content: ReactNode) => number> & { remove(id: number): void };

export interface AlertProviderProps {
  template?: ComponentType<AlertTemplateProps>;
  containerClassName?: string;
}

const AlertContext = createContext<Alerts | undefined>(undefined);
const SHOWN_FOR_MS = { success: 5000, info: 5000, error: 12_000 };
const MAX_SHOWN = 3;

const PlainAlert = ({ alert, close }: AlertTemplateProps): ReactElement => (
  <div role={alert.type === 'error' ? 'alert' : 'status'} data-type={alert.type}>
    <span>{alert.content}</span>
    <button type="button" aria-label="Dismiss" onClick={close}>
      ×
    </button>
  </div>
);

export function AlertProvider({
  template: Template = PlainAlert,
  containerClassName,
  children,
}: PropsWithChildren<AlertProviderProps>): ReactElement {
  const [shown, setShown] = useState<Alert[]>([]);
  const alerts = useMemo((): Alerts => {
    let lastId = 0;
    const remove = (id: number): void => setShown((list) => list.filter((alert) => alert.id !== id));
    const show = (type: Alert['type']) => (content: ReactNode) => {
      const id = ++lastId;
      setShown((list) => [...list, { id, type, content }].slice(-MAX_SHOWN));
      setTimeout(remove, SHOWN_FOR_MS[type], id);
      return id;
    };
    return { success: show('success'), error: show('error'), info: show('info'), remove };
  }, []);

  return (
    <AlertContext.Provider value={alerts}>
      {children}
      <div className={containerClassName}>
        {shown.map((alert) => (
          <Template key={alert.id} alert={alert} close={() => alerts.remove(alert.id)} />
        ))}
      </div>
    </AlertContext.Provider>
  );
}

export const useAlert = (): Alerts => useRequiredContext(AlertContext, 'AlertProvider');
