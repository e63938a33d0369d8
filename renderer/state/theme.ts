import { effect, signal } from '@preact/signals';
import { api, call } from './api.ts';

export const theme = signal<'light' | 'dark'>(matchMedia('(prefers-color-scheme: dark)').matches ? 'dark' : 'light');

effect(() => {
  document.documentElement.dataset.theme = theme.value;
});

/** The server keeps the choice: the browser would forget it, since the port is new at each start. */
export async function loadTheme(): Promise<void> {
  theme.value = (await call(api.preferences.$get())).theme ?? theme.value;
}

export async function switchTheme(): Promise<void> {
  theme.value = theme.value === 'dark' ? 'light' : 'dark';
  await call(api.preferences.$put({ json: { theme: theme.value } }));
}
