import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Grid } from '../../../src/checks/coverage-schema.ts';
import { Dialog } from '../../components/dialog.tsx';
import { fieldsOf, NumberField, TextField } from '../../components/fields.tsx';
import { resized } from './grid-edits.ts';

const SIDE = { whole: true, min: 1, max: 40 };

interface FloorLayoutProps {
  name: string;
  grid: Grid;
  onSave(name: string, grid: Grid): void;
  onClose(): void;
}

export function FloorLayout({ name, grid, onSave, onClose }: FloorLayoutProps): JSX.Element {
  const [layout, setLayout] = useState({ name, rows: grid.rows, columns: grid.columns });
  const field = fieldsOf(layout, setLayout);
  const save = (): void => onSave(layout.name, resized(grid, { rows: layout.rows, columns: layout.columns }));
  return (
    <Dialog title="Layout of the floor" action="Save" onSubmit={save} onClose={onClose}>
      <div class="fields four">
        <TextField label="Name" wide maxLength={200} {...field('name')} />
        <NumberField label="Rows" {...SIDE} {...field('rows')} />
        <NumberField label="Columns" {...SIDE} {...field('columns')} />
      </div>
      <p class="muted">For a floor that is not a rectangle, take a larger grid and mark the spare cells as outside.</p>
    </Dialog>
  );
}
