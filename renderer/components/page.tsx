import type { ComponentChildren, JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { Icon, type IconName } from './icon.tsx';

interface PageProps {
  title: string;
  /** Shown beside the title. */
  status?: ComponentChildren;
  actions?: ComponentChildren;
  children: ComponentChildren;
}

export function Page({ title, status, actions, children }: PageProps): JSX.Element {
  const heading = useRef<HTMLHeadingElement>(null);
  // The keyboard and a screen reader carry on from the top of the new screen.
  useLayoutEffect(() => {
    document.title = `${title} · bdacheck`;
    heading.current?.focus();
  }, [title]);
  return (
    <div class="page">
      <header class="page-head">
        <h1 ref={heading} tabIndex={-1}>
          {title}
        </h1>
        {status}
        <div class="row push">{actions}</div>
      </header>
      <div class="page-body">{children}</div>
    </div>
  );
}

interface EmptyProps {
  icon: IconName;
  title: string;
  text: string;
  children?: ComponentChildren;
}

/** Stands where content will be, and says how to get it. */
export function Empty({ icon, title, text, children }: EmptyProps): JSX.Element {
  return (
    <div class="empty panel">
      <Icon name={icon} />
      <h2>{title}</h2>
      <p>{text}</p>
      <div class="row">{children}</div>
    </div>
  );
}

/** A part that scrolls by itself. It takes the focus, so that the keyboard can scroll it too. */
export function Scroll(props: { label: string; class?: string; children: ComponentChildren }): JSX.Element {
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: WCAG 2.1.1 asks that a scrolling region can be reached by keyboard
    <section class={`scroll ${props.class ?? ''}`} aria-label={props.label} tabIndex={0}>
      {props.children}
    </section>
  );
}

export function Option(props: { chosen: boolean; onChoose(): void; children: ComponentChildren }): JSX.Element {
  return (
    <button type="button" class="option" aria-current={props.chosen} onClick={props.onChoose}>
      {props.children}
    </button>
  );
}

/** Names and values. A row with no value is left out. */
export function Facts({ rows }: { rows: [name: string, value: ComponentChildren][] }): JSX.Element {
  return (
    <dl class="facts">
      {rows.flatMap(([name, value]) => (value ? [<dt key={name}>{name}</dt>, <dd key={`${name}:`}>{value}</dd>] : []))}
    </dl>
  );
}
