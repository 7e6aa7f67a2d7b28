import { Component, type PropsWithChildren, type ReactNode } from 'react';
import { ErrorNote } from './states.js';

/** Keeps a screen's failure from blanking the whole app. */
export class ErrorBoundary extends Component<PropsWithChildren, { error?: unknown }> {
  override state: { error?: unknown } = {};

  static getDerivedStateFromError(error: unknown): { error: unknown } {
    return { error };
  }

  override render(): ReactNode {
    return this.state.error ? <ErrorNote error={this.state.error} /> : this.props.children;
  }
}
