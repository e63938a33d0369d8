import { BdacheckError } from '../../src/errors.ts';
import { Draft, listDrafts } from '../../src/records/draft.ts';

/** The inspections under way, by site. Requests take turns with them, so that no change overtakes another. */
export class Drafts {
  readonly #home: string;
  readonly #inUse: (siteId: string) => boolean;
  readonly #open = new Map<string, Draft>();
  #turn: Promise<unknown> = Promise.resolve();

  /** `inUse` tells whether a running test holds the site's draft. */
  constructor(home: string, inUse: (siteId: string) => boolean) {
    this.#home = home;
    this.#inUse = inUse;
  }

  /** Gives `work` the site's draft, or undefined if it has none. */
  maybe<T>(siteId: string, work: (draft: Draft | undefined) => T | Promise<T>): Promise<T> {
    const done = this.#turn.then(async () => work(await this.#find(siteId)));
    this.#turn = done.catch(() => undefined);
    return done;
  }

  use<T>(siteId: string, work: (draft: Draft) => T | Promise<T>): Promise<T> {
    return this.maybe(siteId, (draft) => {
      if (!draft) throw new BdacheckError('usage', 'This site has no inspection under way.');
      return work(draft);
    });
  }

  /** For work that changes the draft on the disk or removes it, such as a worker's. */
  handOver<T>(siteId: string, work: (draft: Draft) => Promise<T>): Promise<T> {
    return this.use(siteId, (draft) => {
      this.refuseWhileTesting(siteId);
      this.#open.delete(siteId);
      return work(draft);
    });
  }

  refuseWhileTesting(siteId: string): void {
    if (this.#inUse(siteId)) throw new BdacheckError('usage', 'A test is running at this site. Stop it first.');
  }

  /** Resolves once all that was asked for is on the disk. */
  async settled(): Promise<void> {
    await this.#turn;
  }

  async #find(siteId: string): Promise<Draft | undefined> {
    // The command line may have carried on with it, or signed it. What is shown must be what would be signed.
    const held = this.#inUse(siteId) ? undefined : this.#open.get(siteId);
    await held?.requireCurrent().catch(() => this.#open.delete(siteId));
    if (!this.#open.has(siteId)) {
      const found = (await listDrafts(this.#home)).drafts.find(({ site }) => site.id === siteId);
      if (found) this.#open.set(siteId, await Draft.open(this.#home, found.id));
    }
    return this.#open.get(siteId);
  }
}
