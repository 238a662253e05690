import { useEffect, useEffectEvent, useRef, useState } from 'react';
import { useUrlState } from './use-url-state.js';

const TYPING_PAUSE_MS = 200;

/** The text of a field that is mirrored in the address whenever typing pauses. */
export function useTypedParam(name: string): [string, (text: string) => void] {
  const url = useUrlState();
  const inAddress = url.get(name) ?? '';
  const [text, setText] = useState(inAddress);
  const written = useRef(inAddress);

  const write = useEffectEvent(() => {
    if (text === written.current) return;
    written.current = text;
    url.set({ [name]: text });
  });

  useEffect(() => {
    const timer = setTimeout(write, TYPING_PAUSE_MS);
    return () => clearTimeout(timer);
  }, [text]);

  useEffect(() => {
    if (inAddress === written.current) return;
    written.current = inAddress;
    setText(inAddress);
  }, [inAddress]);

  return [text, setText];
}
