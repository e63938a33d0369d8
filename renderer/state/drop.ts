import { useEffect } from 'preact/hooks';
import type { Files } from '../components/button.tsx';

/** Gives false for files that are not for this screen. */
type Taker = (files: Files) => false | Promise<unknown>;

let taker: Taker | undefined;

/** While the component is shown, it gets first pick of files that are dropped on the window. */
export function useDrop(take: Taker): void {
  useEffect(() => {
    taker = take;
    return () => {
      if (taker === take) taker = undefined;
    };
  });
}

export function offerToScreen(files: Files): false | Promise<unknown> {
  return taker?.(files) ?? false;
}
