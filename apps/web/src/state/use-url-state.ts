import { useLocation, useNavigate, useSearchParams } from 'react-router';

export interface UrlState {
  get: (name: string) => string | undefined;
  /** The value if it is one of `allowed`, since anyone can edit an address. */
  oneOf: <Value extends string>(name: string, allowed: readonly Value[]) => Value | undefined;
  number: (name: string) => number | undefined;
  /** An empty value leaves the address. */
  set: (changes: Record<string, string | undefined>) => void;
}

/** The state of a view lives in its address, so that every view can be linked to. */
export function useUrlState(): UrlState {
  const [search] = useSearchParams();
  const state: unknown = useLocation().state;
  const navigate = useNavigate();
  return {
    get: (name) => search.get(name) || undefined,
    oneOf: (name, allowed) => allowed.find((value) => value === search.get(name)),
    number(name) {
      const value = Number.parseFloat(search.get(name) ?? '');
      return Number.isFinite(value) && value >= 0 ? value : undefined;
    },
    set(changes) {
      // From the window, not the last render: a delayed change must not undo one made meanwhile.
      const next = new URLSearchParams(location.search);
      for (const [name, value] of Object.entries(changes)) {
        if (value) next.set(name, value);
        else next.delete(name);
      }
      void navigate({ search: next.toString() }, { replace: true, preventScrollReset: true, state });
    },
  };
}
