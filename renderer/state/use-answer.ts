import { useEffect, useState } from 'preact/hooks';
import { messageOf } from '../../src/errors.ts';

interface Answer<T> {
  /** The last answer stays while the next one is on its way. */
  value?: T;
  error?: string;
  reload(): void;
}

/** Asks when the component is shown, and again whenever `key` changes. */
export function useAnswer<T>(ask: () => Promise<T>, key: unknown = null): Answer<T> {
  const [answer, setAnswer] = useState<Omit<Answer<T>, 'reload'>>({});
  const [round, setRound] = useState(0);
  useEffect(() => {
    let wanted = true;
    ask().then(
      (value) => wanted && setAnswer({ value }),
      (error) => wanted && setAnswer({ error: messageOf(error) }),
    );
    return () => {
      wanted = false;
    };
  }, [key, round]);
  return { ...answer, reload: () => setRound((count) => count + 1) };
}
