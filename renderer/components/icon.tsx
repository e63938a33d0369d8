import type { JSX } from 'preact';

const CIRCLE = 'M12 3a9 9 0 1 0 0 18 9 9 0 0 0 0-18z';

const PATHS = {
  pass: `${CIRCLE}M8 12.5l2.8 2.8L16 9.5`,
  fail: 'M3.5 3.5h17v17h-17zM8 8l8 8M16 8l-8 8',
  inconclusive: 'M12 3.5L22 20H2zM12 10v4.5M12 17.2v.1',
  note: `${CIRCLE}M12 11v5.5M12 7.8v.1`,
  pending: 'M12 8a4 4 0 1 0 0 8 4 4 0 0 0 0-8z',
  sites: 'M4 21V4h10v17M14 10h6v11M2 21h20M8 8h2M8 12h2M8 16h2',
  site: 'M4 7h9M17 7h3M4 17h3M11 17h9M13 4.5h4v5h-4zM7 14.5h4v5H7z',
  test: 'M6 5v14l12-7zM2 12h4M18 12h4',
  spectrum: 'M2 18h4l2-6 2 6h1l2.5-13L16 18h6',
  coverage: 'M3 4h18v16H3zM3 12h18M9 4v16M15 4v16',
  review: 'M6 3h9l4 4v14H6zM9.5 13.5l2 2 4-4.5',
  history: 'M3 4v16h18M7 9l4 2 4-1 5 5',
  key: 'M8 11a4.5 4.5 0 1 0 0 9 4.5 4.5 0 0 0 0-9zM11.3 12.2L20 3.5M16.5 7l3 3',
  theme: `${CIRCLE}M12 3v18M12 8l5-3M12 13l8-4.5M12 18l8.5-5`,
  add: 'M12 5v14M5 12h14',
  remove: 'M4 7h16M9 7V4h6v3M6.5 7l1 13h9l1-13',
  open: 'M3 19V5h6l2 2.5h10V19z',
  save: 'M12 4v11M7.5 11l4.5 4.5 4.5-4.5M5 20h14',
  close: 'M6 6l12 12M18 6L6 18',
  play: 'M8 5v14l11-7z',
  stop: 'M6 6h12v12H6z',
  back: 'M14.5 6l-6 6 6 6',
  forward: 'M9.5 6l6 6-6 6',
  zoomIn: 'M10.5 4a6.5 6.5 0 1 0 0 13 6.5 6.5 0 0 0 0-13zM15.5 15.5L21 21M8 10.5h5M10.5 8v5',
  zoomOut: 'M10.5 4a6.5 6.5 0 1 0 0 13 6.5 6.5 0 0 0 0-13zM15.5 15.5L21 21M8 10.5h5',
  whole: 'M3 6v12M21 6v12M6 12h12M9 9l-3 3 3 3M15 9l3 3-3 3',
  marker: 'M12 4l5 6-5 6-5-6zM4 20h16',
};
export type IconName = keyof typeof PATHS;

export function Icon({ name }: { name: IconName }): JSX.Element {
  return (
    <svg class="icon" viewBox="0 0 24 24" aria-hidden="true">
      <path d={PATHS[name]} />
    </svg>
  );
}
