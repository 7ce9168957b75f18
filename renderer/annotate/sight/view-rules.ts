/** What Annotate's ways to look at a tree need from each kind. Compare draws its trees whole, and needs none of it. */
import type { Component } from 'svelte'
import type { Action } from '../../shared/actions'
import type { Entry } from '../editor-actions'
import type { Editor, ViewProps } from '../editor.svelte'
import type { Lens, Subject } from './lens.svelte'

export type DrawingProps<OwnEditor> = ViewProps<OwnEditor> & {
  /** Without one, the whole tree is drawn, and no tiers. */
  lens?: Lens
}

export interface RowsProps<OwnEditor> {
  editor: OwnEditor
  lens: Lens
}

export interface ViewRules<OwnEditor = Editor> {
  subjectOf(editor: OwnEditor): Subject
  /** The view that lists the tree in rows, and what its button says. */
  Rows: Component<RowsProps<OwnEditor>>
  rowsName: string
  /** They take the arrow keys before the kind's own actions do, to step over what is folded or to follow the rows. */
  steps(editor: OwnEditor, lens: Lens, isRows: () => boolean): Entry[]
  /** Further actions that only Annotate has. */
  actions(editor: OwnEditor): Action[]
  /** The ids of the actions in a part's menu. */
  menu: string[]
  /** The selected words, and those that the selection is about: its head, in a dependency tree. */
  markedWords(editor: OwnEditor): { selected: number[]; related: number[] }
  selectWord(editor: OwnEditor, word: number): void
}
