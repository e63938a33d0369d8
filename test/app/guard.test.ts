import { existsSync, readdirSync } from 'node:fs';
import { get } from 'node:http';
import { describe, expect, test } from 'vitest';
import { appServer } from '../support/app-server.ts';

/** `fetch` will not send a Host of our choosing. */
function statusOf(url, headers = {}) {
  return new Promise((resolve, reject) => {
    get(url, { headers }, (response) => resolve(response.resume().statusCode)).on('error', reject);
  });
}

describe('the server answers only its own page', () => {
  test('it is on loopback, with a new secret at each start', async () => {
    const [first, second] = [new URL((await appServer()).url), new URL((await appServer()).url)];
    expect(first.hostname).toBe('127.0.0.1');
    expect(first.pathname).toMatch(/^\/[\w-]{32}\//);
    expect(await statusOf(first)).toBe(200);
    expect(await statusOf(new URL(second.pathname, first))).toBe(403);
  });

  test('nothing is served without the secret', async () => {
    const { url } = await appServer();
    for (const path of ['/', '/index.html', '/api/sites', '/x/api/sites']) {
      expect(await statusOf(new URL(path, url)), path).toBe(403);
    }
  });

  test('another Host or Origin is refused, even with the secret', async () => {
    const sites = (await appServer()).address('preferences');
    expect(await statusOf(sites, { origin: sites.origin })).toBe(200);
    expect(await statusOf(sites, { host: `localhost:${sites.port}` })).toBe(403);
    expect(await statusOf(sites, { origin: 'http://127.0.0.1:1' })).toBe(403);
    expect(await statusOf(sites, { origin: 'null' })).toBe(403);
  });

  test('the page may run only its own scripts, and gives its address to nobody', async () => {
    const { headers } = await fetch((await appServer()).url);
    expect(headers.get('content-security-policy')).toMatch(/^default-src 'none'; script-src 'self';/);
    expect(headers.get('content-security-policy')).not.toContain('unsafe');
    expect(headers.get('referrer-policy')).toBe('no-referrer');
    expect(headers.get('cache-control')).toBe('no-store');
  });
});

describe('requests are checked', () => {
  test('a bad one is refused with its cause, and nothing is saved', async () => {
    const { ask, address, home } = await appServer();
    await expect(ask('POST', 'sites', { name: 7 })).rejects.toThrow(/^422 name: /);
    await expect(ask('GET', 'sites/No%20Site')).rejects.toThrow(/^422 id: /);
    const live = { startHz: 1e6, stopHz: 3e9, rbwHz: 100, offsetDb: 0 };
    await expect(ask('POST', 'bench/live', live)).rejects.toThrow('too wide for this RBW');
    const headers = { 'Content-Type': 'application/json' };
    expect((await fetch(address('sites'), { method: 'POST', headers, body: '{' })).status).toBe(400);
    expect(readdirSync(home)).toEqual([]);
  });

  test("a file's name cannot lead out of its folder, and a message gives the name alone", async () => {
    const { ask, upload, home } = await appServer();
    const list = await upload(`../../../../../..${home}/list.csv`.slice(-200), 'frequency_mhz\n851.0125\n');
    expect(await ask('POST', 'imports/channels', list)).toMatchObject([{ frequencyHz: 851_012_500 }]);
    expect(existsSync(`${home}/list.csv`)).toBe(false);
    await expect(ask('POST', 'imports/channels', await upload('liste é.csv', 'no list'))).rejects.toThrow(
      /^422 liste é\.csv/,
    );
  });
});
