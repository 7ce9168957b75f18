/** How a labelled part looks on the canvas, whether it is a node or an arc. */
import type { ElementDefinition, StylesheetJson } from 'cytoscape'
import type { HTMLAttributes } from 'svelte/elements'
import { BOX_HEIGHT, FOLD_LINE_HEIGHT, FONT_SIZE } from '../../common/drawing'
import { running } from '../shared/bidi'
import { percent } from '../shared/doubt'
import { token } from '../shared/drawing'
import type { Editor, PartLook, ViewLink } from './editor.svelte'

export function classesOf({ state, doubt, changed, isWrong }: PartLook): string {
  return `${state} doubt-${doubt} ${changed ? 'changed' : ''} ${isWrong ? 'wrong' : ''}`
}

/**
 * The small text beside a part: a doubtful part's confidence, so that colour is not the only sign, or a banned part's
 * cross. The part that the question is about also shows the key that answers it.
 */
export function badgeText({ badge, doubt, confidence = 0, state, isAsked }: PartLook): string {
  const own = doubt > 0 ? percent(confidence).replace('%', '') : state === 'banned' ? '✕' : ''
  return badge ?? (isAsked ? `${own} Y?` : own)
}

export function badgeOf(id: string, look: PartLook, x: number, y: number, classes = ''): ElementDefinition[] {
  const text = badgeText(look)
  return text ? [{ data: { id: `badge ${id}`, text, width: 1 }, position: { x, y }, classes: `badge ${classes}` }] : []
}

/** The DOM id of a part's tree item. Linked views show the same parts, so each has a prefix of its own. */
export function treeItemId(link: ViewLink | undefined, index: number): string {
  return `${link?.id ?? 'part'}-${index}`
}

/** What the element of a whole tree tells screen readers, in any view. */
export function treeAttributes(
  { session }: Editor,
  link: ViewLink | undefined,
  selected: number | null,
): HTMLAttributes<HTMLElement> {
  return {
    'aria-label': `Tree of “${session.sentence?.text}”`,
    'aria-busy': session.isBusy,
    'aria-activedescendant': selected === null ? undefined : treeItemId(link, selected),
    'data-revision': session.sentence?.revision,
    'data-scored': session.posteriors !== null,
  }
}

/** Gives the focus to Annotate's tree, in whichever view it is. */
export function focusTree(): void {
  document.querySelector<HTMLElement>('main [role=tree]')?.focus()
}

export interface TreeItem {
  description: string
  doubt: number
  isFolded?: boolean
}

/** What makes an element a part's item for screen readers. */
export function itemAttributes(
  link: ViewLink | undefined,
  index: number,
  isSelected: boolean,
  { description, doubt, isFolded }: TreeItem,
): HTMLAttributes<HTMLElement> {
  return {
    id: treeItemId(link, index),
    role: 'treeitem',
    tabindex: -1,
    'aria-selected': isSelected,
    'aria-expanded': isFolded ? false : undefined,
    'aria-label': description,
    'data-doubt': doubt,
  }
}

/**
 * A triangle from `top` down to a fold's words, whose first line is at `y`. It takes the colour of the deepest doubt that
 * it hides.
 */
export function foldElements(
  id: string,
  { text, x, y, width, top }: { text: string; x: number; y: number; width: number; top: number },
  doubt: number,
  rightToLeft: boolean,
): ElementDefinition[] {
  const [lines, base] = [text.split('\n').map((line) => running(line, rightToLeft)), y - 13]
  return [
    {
      data: { id: `triangle ${id}`, text: '', width, height: base - top },
      position: { x, y: (top + base) / 2 },
      classes: `triangle doubt-${doubt}`,
    },
    ...lines.map((line, at) => ({
      data: { id: `line ${at} ${id}`, text: line, width: 1 },
      position: { x, y: y + at * FOLD_LINE_HEIGHT },
      classes: 'word',
    })),
  ]
}

/** A part's look in words, for screen readers and the tooltip. */
export function describeLook({ state, confidence, changed, isWrong }: PartLook): string {
  const sureness = state !== 'open' ? state : confidence === undefined ? 'not scored' : percent(confidence)
  return `${sureness}${changed ? ', just changed' : ''}${isWrong ? ', wrong' : ''}`
}

/**
 * Later rules win, so a kind's `own` rules come after the defaults and before those that mark doubt, pins and errors.
 */
export function partStylesheet(own: StylesheetJson): StylesheetJson {
  const filled = (background: string, color: string): Record<string, string | number> => ({
    'background-color': token(background),
    'background-opacity': 1,
    color: token(color),
  })
  return [
    {
      selector: 'node',
      style: {
        label: 'data(text)',
        width: 'data(width)',
        height: BOX_HEIGHT,
        shape: 'round-rectangle',
        'background-opacity': 0,
        color: token('text'),
        'font-family': token('font').replaceAll("'", ''),
        'font-size': FONT_SIZE.label,
        'text-valign': 'center',
        'text-halign': 'center',
      },
    },
    { selector: 'node.word', style: { 'font-size': FONT_SIZE.word } },
    { selector: 'node.tag', style: { color: token('muted') } },
    { selector: 'node.badge', style: { 'font-weight': 600, color: token('doubt-text') } },
    {
      selector: 'node.triangle',
      style: {
        shape: 'triangle',
        height: 'data(height)',
        ...filled('panel', 'text'),
        'border-width': 1,
        'border-color': token('branch'),
      },
    },
    { selector: 'edge', style: { width: 1, 'line-color': token('branch') } },
    ...own,
    ...[1, 2, 3].map((level) => ({
      selector: `node.doubt-${level}`,
      style: filled(`doubt-${level}`, `on-doubt-${level}`),
    })),
    {
      selector: 'node.changed',
      style: { 'border-width': 2, 'border-style': 'dashed', 'border-color': token('changed') },
    },
    {
      selector: 'node.pinned',
      style: { 'border-width': 2, 'border-style': 'solid', 'border-color': token('accent'), color: token('accent') },
    },
    {
      selector: 'node.wrong',
      style: { 'border-width': 2.5, 'border-position': 'inside', 'border-color': token('wrong') },
    },
    { selector: 'node.validated', style: filled('accent', 'on-accent') },
    { selector: 'node.banned', style: filled('danger-soft', 'danger') },
  ]
}
