import type { Layout, LayoutAxis } from 'plotly.js';
import { theme } from '../state/theme.ts';

/** The space around every plot's frame. The waterfall keeps the same, so that the two line up. */
export const MARGIN = { l: 58, r: 14, t: 30, b: 40 };

const CLEAR = 'rgba(0,0,0,0)';
const colours = new Map<string, string>();

/** A colour of the theme, by its name in theme.css. A component that asks is drawn again when the theme changes. */
export function colour(name: string): string {
  const key = `${theme.value} ${name}`;
  const found = colours.get(key) ?? getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();
  colours.set(key, found);
  return found;
}

/** Plotly reads tags in its labels, and text from a file must stay text. */
export function plain(text: string): string {
  return text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');
}

export function axis(title: string): Partial<LayoutAxis> {
  return {
    title: { text: plain(title), standoff: 6, font: { size: 12 } },
    gridcolor: colour('graticule'),
    linecolor: colour('edge'),
    showline: true,
    mirror: true,
    zeroline: false,
  };
}

export function frame(): Partial<Layout> {
  return {
    margin: { ...MARGIN, autoexpand: false } as Layout['margin'],
    paper_bgcolor: CLEAR,
    plot_bgcolor: CLEAR,
    font: { family: '-apple-system, "Segoe UI", "Liberation Sans", sans-serif', size: 12, color: colour('muted') },
    showlegend: true,
    legend: {
      orientation: 'h',
      x: 0,
      y: 1,
      yanchor: 'bottom',
      bgcolor: CLEAR,
      itemclick: false,
      itemdoubleclick: false,
    },
    hoverlabel: { bgcolor: colour('panel'), bordercolor: colour('edge'), font: { color: colour('ink') } },
  };
}
