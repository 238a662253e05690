import { CATALOGUE, type ListedModel } from '#libs/models/store/catalogue';
import { FetchFailure } from '#libs/models/store/fetch-failure';
import { sourceNamed, sourceOf } from '#libs/models/store/model-source';
import type { ModelStore } from '#libs/models/store/model-store';
import { progressLines } from '#libs/models/store/progress-lines';
import { inMegabytes } from '#libs/units/bytes';
import { chosenModels } from '#src/models/chosen-models';
import { openStore } from '#src/models/open-store';
import type { Settings } from '#src/platform/config/settings';
import { CommandFailure, EXIT } from './failure.js';
import { printJson } from './print.js';
import { printTable } from './table.js';

/** What `earmark models` does. */
export class ModelTasks {
  private readonly store: ModelStore;
  private readonly tell = progressLines((line) => console.error(line));

  constructor(private readonly settings: Settings) {
    this.store = openStore(settings);
  }

  async list({ json }: { json?: boolean }): Promise<void> {
    const chosen = chosenModels(this.settings);
    const kept = await this.store.keys();
    const known = new Map([...Object.values(CATALOGUE).map(sourceOf), ...chosen].map((each) => [each.key, each]));
    const models = [...new Set([...known.keys(), ...kept])].map((key) => {
      const source = known.get(key);
      const listed: Partial<ListedModel> = source?.from === 'catalogue' ? source.listed : {};
      const bytes = this.store.bytesOf({ key });
      return {
        name: source?.name ?? key,
        job: source?.job ?? null,
        repository: listed.repository ?? null,
        revision: listed.revision ?? null,
        licence: listed.licence ?? null,
        state: bytes === undefined ? (kept.includes(key) ? 'unfinished' : 'absent') : 'ready',
        used: chosen.some((each) => each.key === key),
        downloadBytes: listed.files?.reduce((sum, file) => sum + file.bytes, 0) ?? null,
        bytes: bytes ?? null,
      };
    });
    if (json) return printJson({ folder: this.store.folder, models });
    const size = (bytes: number | null): string | null => (bytes === null ? null : inMegabytes(bytes));
    printTable(
      ['Model', 'Job', 'State', 'Download', 'On disk', 'Licence'],
      models.map(({ name, job, state, used, downloadBytes, bytes, licence }) => {
        return [name, job, used ? state : `${state}, not used`, size(downloadBytes), size(bytes), licence];
      }),
    );
    console.log(`\nThey are kept in ${this.store.folder}`);
  }

  async pull(names: readonly string[]): Promise<void> {
    const named = names.map((name) => sourceNamed(name, 'Named by you') ?? unknown(name));
    const sources = named.length > 0 ? named : chosenModels(this.settings);
    const missing: string[] = [];
    for (const source of sources) {
      try {
        await this.store.fetch(source, { onProgress: (progress) => this.tell(source, progress) });
        this.tell(source, { state: 'ready' });
      } catch (error) {
        if (!(error instanceof FetchFailure)) throw error;
        this.tell(source, { state: 'failed', error: error.message });
        missing.push(source.name);
      }
    }
    if (missing.length > 0) throw new CommandFailure(`Still missing: ${missing.join(', ')}.`);
    console.log(`The models are in ${this.store.folder}`);
  }

  async remove(names: readonly string[], { all }: { all?: boolean }): Promise<void> {
    if (!all && names.length === 0) throw new CommandFailure('Name the models to remove, or give --all.', EXIT.usage);
    const kept = await this.store.keys();
    const keyOf = (name: string): string =>
      kept.includes(name)
        ? name
        : (sourceNamed(name, '') ?? chosenModels(this.settings).find((each) => each.name === name) ?? unknown(name))
            .key;
    for (const key of all ? kept : names.map(keyOf)) {
      if (kept.includes(key)) await this.store.remove({ key });
      console.log(kept.includes(key) ? `Removed ${key}.` : `${key} is not here.`);
    }
  }
}

function unknown(name: string): never {
  throw new CommandFailure(`There is no model named "${name}". \`earmark models list\` shows them.`, EXIT.usage);
}
