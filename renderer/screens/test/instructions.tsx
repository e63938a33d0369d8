import type { JSX } from 'preact';
import type { Prompt } from '../../../src/procedures/operator.ts';
import { HookupPicture } from './hookup-picture.tsx';

export function Instructions({ prompt }: { prompt: Prompt }): JSX.Element {
  const List = prompt.hookup ? 'ol' : 'ul';
  return (
    <>
      {prompt.hookup && <HookupPicture hookup={prompt.hookup} levels={prompt.levels} />}
      <List class="instructions">
        {prompt.lines.map((line) => (
          <li key={line}>{line}</li>
        ))}
      </List>
    </>
  );
}
