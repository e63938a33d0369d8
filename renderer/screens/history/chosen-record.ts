import { signal } from '@preact/signals';
import type { Upload } from '../../../main/server/uploads.ts';
import type { Files } from '../../components/button.tsx';
import { upload } from '../../state/api.ts';
import { go } from '../../state/route.ts';

/** The record that was opened from a file. It belongs to no site until it is kept. */
export const droppedRecord = signal<Upload | null>(null);

export async function openRecordFile(files: Files): Promise<void> {
  droppedRecord.value = await upload([files[0]]);
  go('history', { siteId: undefined });
}
