import { randomUUID } from 'node:crypto';
import { onTestFinished } from 'vitest';
import { startServer } from '../../main/server/start.ts';
import { scratchFolder } from './scratch.ts';

/** The app's server in this process, closed when the test ends, with the requests that the screens make. */
export async function appServer(home = scratchFolder()) {
  const server = await startServer({ home });
  onTestFinished(() => server.close().catch(() => undefined));
  const address = (path) => new URL(`api/${path}`, server.url);

  async function ask(method, path, json = undefined) {
    const headers = { 'Content-Type': 'application/json' };
    const response = await fetch(address(path), { method, headers, body: json && JSON.stringify(json) });
    if (!response.ok) throw new Error(`${response.status} ${await response.text()}`);
    return response.json();
  }
  async function upload(name, body) {
    const file = { batch: randomUUID(), name };
    await fetch(address(`uploads?${new URLSearchParams(file)}`), { method: 'PUT', body });
    return file;
  }
  async function until(wanted) {
    let state = await ask('GET', 'bench?after=-1');
    while (!wanted(state)) state = await ask('GET', `bench?after=${state.version}`);
    return state;
  }
  /** Says yes until the test ends or asks a question that `stopAt` picks. */
  async function agree(stopAt = (_) => false) {
    for (;;) {
      const state = await until(({ question, activity }) => question || !activity);
      if (!state.question || stopAt(state.question.prompt)) return state;
      await ask('POST', 'bench/reply', { id: state.question.id, yes: true });
    }
  }
  return { ...server, home, address, ask, upload, until, agree };
}
