import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import axe from 'axe-core';
import { expect } from 'vitest';

/** A page at the smallest size that the app is made for, with the ways in which a user works it. */
export async function openScreen(browser, url) {
  const page = await browser.newPage({ viewport: { width: 1280, height: 720 } });
  page.setDefaultTimeout(60_000);
  const errors = [];
  page.on('console', (message) => message.type() === 'error' && errors.push(message.text().slice(0, 200)));
  page.on('pageerror', (error) => errors.push(String(error)));
  page.on('dialog', (dialog) => dialog.accept());
  page.on('request', (request) => {
    if (![new URL(url).origin, 'null'].includes(new URL(request.url()).origin)) errors.push(`loaded ${request.url()}`);
  });
  await page.goto(url);

  const button = (name, within = page) => within.getByRole('button', { name, exact: typeof name === 'string' });
  const dialog = page.getByRole('dialog');
  const sees = (text, within = page) => within.getByText(text).first().waitFor();
  const fill = async (fields, within = page) => {
    for (const [label, value] of Object.entries(fields)) await within.getByLabel(label, { exact: true }).fill(value);
  };

  return {
    page,
    errors,
    button,
    dialog,
    sees,
    fill,
    press: (name, within = page) => button(name, within).click(),
    go: (name) => page.getByRole('link', { name, exact: true }).click(),
    saved: () => page.locator('.save-state', { hasText: /^Saved$/ }).waitFor(),

    /** Fills in the open dialog, presses its action, and waits for it to close. */
    async submit(action, fields = {}) {
      await fill(fields, dialog);
      await button(action, dialog).click();
      await dialog.waitFor({ state: 'detached' });
    },

    async choose(name, file, within = page) {
      const [chooser] = await Promise.all([page.waitForEvent('filechooser'), button(name, within).first().click()]);
      await chooser.setFiles(file);
    },

    async drop(path) {
      await page.getByRole('heading', { level: 1 }).waitFor();
      await page.evaluate(
        ([name, base64]) => {
          const dataTransfer = new DataTransfer();
          dataTransfer.items.add(new File([Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0))], name));
          document.body.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true, cancelable: true }));
        },
        [basename(path), readFileSync(path).toString('base64')],
      );
    },

    async download(name, folder) {
      const [download] = await Promise.all([page.waitForEvent('download'), button(name).click()]);
      const path = join(folder, download.suggestedFilename());
      await download.saveAs(path);
      return path;
    },

    /** Says yes to the test's questions until it ends, or until it asks one whose title matches `until`. */
    async agree(until = undefined) {
      const question = page.locator('.question');
      const ended = page.getByRole('button', { name: /^Stop/, disabled: true });
      for (;;) {
        await question.or(ended).first().waitFor({ timeout: 300_000 });
        const [asked] = await question.elementHandles();
        if (!asked) return;
        if (until?.test(await asked.getAttribute('aria-label'))) return;
        await asked.press((await asked.getAttribute('data-topic')) === 'identify' ? 'n' : 'y');
        await asked.waitForElementState('hidden');
      }
    },

    /** Presses a button that starts the instruments, and waits until they have started. */
    async run(name, within = page) {
      const started = page.waitForResponse(/\/steps\/(run|reconnect)/);
      await button(name, within).click();
      await started;
      await page.locator('.question, .step [role="alert"]').first().waitFor();
    },

    /** Chromium logs each refused request. A test that provokes some takes that many off the list. */
    expectRefusals(count) {
      const refusals = errors.filter((text) => text.includes('status of 422'));
      expect(refusals).toHaveLength(count);
      for (const refusal of refusals) errors.splice(errors.indexOf(refusal), 1);
    },

    /** In both themes the screen fits, and axe finds nothing serious. BDACHECK_PICTURES names a folder for pictures. */
    async look(name) {
      if (!(await page.evaluate('"axe" in window'))) await page.evaluate(axe.source);
      for (const theme of ['light', 'dark']) {
        const { violations } = await page.evaluate('axe.run({ resultTypes: ["violations"] })');
        const serious = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical');
        expect.soft(serious.map(({ id, nodes }) => `${name}: ${id} at ${nodes[0].html}`)).toEqual([]);
        const size = await page.evaluate(
          '[document.documentElement.scrollWidth, document.documentElement.scrollHeight]',
        );
        expect.soft(size, name).toEqual([1280, 720]);
        const folder = process.env.BDACHECK_PICTURES;
        if (folder) await page.screenshot({ path: join(folder, `${name}-${theme}.png`) });
        // An open dialog covers the switch.
        await page.locator('button[aria-label^="Use the"]').dispatchEvent('click');
        await page
          .locator(`html:not([data-theme="${theme}"]) button[aria-label^="Use the"][aria-busy="false"]`)
          .waitFor();
      }
    },
  };
}
