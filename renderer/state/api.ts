import { type ClientResponse, hc } from 'hono/client';
import type { Api } from '../../main/server/api.ts';
import type { Upload } from '../../main/server/uploads.ts';
import { BdacheckError } from '../../src/errors.ts';
import { inAppWords } from '../components/app-words.ts';
import type { Files } from '../components/button.tsx';

const BASE = new URL('api', location.href).href;

/** The server's own routes, with their types. */
export const api = hc<Api>(BASE);

async function answered<R extends Pick<Response, 'ok' | 'text'>>(request: Promise<R>): Promise<R> {
  const response = await request.catch((cause) => {
    throw new BdacheckError('disconnected', 'bdacheck does not answer. Start it again.', { cause });
  });
  if (!response.ok) throw new Error(inAppWords(await response.text()));
  return response;
}

/** The answer to a request. A refusal rejects with the server's own words. */
export async function call<T>(request: Promise<ClientResponse<T, number, 'json'>>): Promise<T> {
  return (await (await answered(request)).json()) as T;
}

export function saveAs(name: string, content: Blob): void {
  const link = Object.assign(document.createElement('a'), { href: URL.createObjectURL(content), download: name });
  link.click();
  // The browser may still be asking where to put it.
  setTimeout(() => URL.revokeObjectURL(link.href), 600_000);
}

/** Saves the answer as a file, under the name that the server gives it. */
export async function download(request: Promise<Pick<Response, 'ok' | 'text' | 'blob' | 'headers'>>): Promise<void> {
  const response = await answered(request);
  const name = response.headers.get('Content-Disposition')?.split("''")[1] ?? 'bdacheck';
  saveAs(decodeURIComponent(name), await response.blob());
}

/** Hands files to the server side by side, as the two files of a SigMF recording must be. Names the first. */
export async function upload(files: Files, signal?: AbortSignal): Promise<Upload> {
  const batch = crypto.randomUUID();
  for (const file of files) {
    await call(api.uploads.$put({ query: { batch, name: file.name } }, { init: { body: file, signal } }));
  }
  return { batch, name: files[0].name };
}
