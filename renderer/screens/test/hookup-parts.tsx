import type { JSX } from 'preact';

/** One thing in a hook-up picture, drawn about its own centre. */
export interface Part {
  name: string;
  width: number;
  drawing: JSX.Element;
  /** No cable runs to it. */
  wireless?: boolean;
  /** The analyzer hangs from it. */
  tapped?: boolean;
}

const LONGEST_NAME = 16;

interface BoxLabels {
  name: string;
  /** Under the box, or beside it. */
  note?: string;
  aside?: string;
  /** The names of its connectors. */
  left?: string;
  right?: string;
  booster?: boolean;
}

export function boxPart({ name, note, aside, left, right, booster }: BoxLabels): Part {
  const half = booster ? 78 : 50;
  const drawing = (
    <>
      <rect class={booster ? 'body booster' : 'body'} x={-half} y={-28} width={2 * half} height={56} rx={6} />
      <text class="name" y={left || right ? -4 : 5}>
        {name.length > LONGEST_NAME ? `${name.slice(0, LONGEST_NAME - 1)}…` : name}
      </text>
      {left && <rect class="connector" x={-half - 5} y={-5} width={7} height={10} />}
      {right && <rect class="connector" x={half - 2} y={-5} width={7} height={10} />}
      <text class="port start" x={-half + 7} y={18}>
        {left}
      </text>
      <text class="port end" x={half - 7} y={18}>
        {right}
      </text>
      <text y={46}>{note}</text>
      <text class="start" x={half + 8} y={5}>
        {aside}
      </text>
    </>
  );
  return { name, width: 2 * half, drawing };
}

function inline(lossDb: number, kind: string, labelY: number): Part {
  const drawing = (
    <>
      <rect class="body pad" x={-30} y={-14} width={60} height={28} rx={4} />
      <text class="name" y={5}>{`${lossDb} dB`}</text>
      <text y={labelY}>{kind}</text>
    </>
  );
  return { name: `${lossDb} dB ${kind}`, width: 60, drawing };
}

export function padPart(lossDb: number): Part {
  return inline(lossDb, 'pad', -22);
}

export function couplerPart(lossDb: number): Part {
  return { ...inline(lossDb, 'coupler and pad', -22), tapped: true };
}

export function joinerPart(): Part {
  const drawing = (
    <>
      <rect class="connector" x={-14} y={-6} width={28} height={12} rx={2} />
      <text y={-22}>barrel</text>
    </>
  );
  return { name: 'barrel', width: 28, drawing };
}

export function antennaPart(side: string): Part {
  const drawing = (
    <>
      <path class="cable" d="M0 0V-36M-14-36L0-16 14-36z" />
      <text y={22}>{side}</text>
      <text y={38}>antenna</text>
    </>
  );
  return { name: `${side.toLowerCase()} antenna`, width: 44, drawing };
}

export function airPart(): Part {
  const drawing = <path class="air" d="M-12-34q5 8 0 16M-2-39q8 13 0 26M8-44q11 18 0 36" />;
  return { name: 'through the air', width: 20, drawing, wireless: true };
}
