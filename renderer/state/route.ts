import { signal } from '@preact/signals';

const SCREENS = ['sites', 'site', 'test', 'spectrum', 'coverage', 'review', 'history', 'keys'] as const;
export type Screen = (typeof SCREENS)[number];

/** Where the user is. It lives in the address, so a reload comes back to it. */
interface Route {
  screen: Screen;
  siteId?: string;
  /** The part of the screen, such as a section or a floor. */
  part?: string;
}

function current(): Route {
  const [screen, siteId, part] = location.hash.slice(1).split('/');
  return { screen: SCREENS.find((name) => name === screen) ?? 'sites', siteId: siteId || undefined, part };
}

export const route = signal(current());
addEventListener('hashchange', () => {
  route.value = current();
});

export function addressOf({ screen, siteId, part }: Route): string {
  return `#${[screen, siteId, part].filter(Boolean).join('/')}`;
}

/** Goes to a screen of the open site, or of another one. */
export function go(screen: Screen, to: Omit<Route, 'screen'> = {}): void {
  location.hash = addressOf({ screen, siteId: route.value.siteId, ...to });
  route.value = current();
}
