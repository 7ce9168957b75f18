/** The actions that are the same for both kinds of tree, and helpers for listing the others. */
import { isRightToLeft } from '../../common/drawing'
import type { SplittingQuestion } from '../../common/splitting-question'
import type { Action } from '../shared/actions'
import type { Editor } from './editor.svelte'

export type Entry = Omit<Action, 'group'>

export const inGroup = (group: string, entries: Entry[]): Action[] => entries.map((entry) => ({ ...entry, group }))

/** An action that has only keys, and is left out of the command palette. */
export function keyAction(id: string, title: string, keys: string[], run: () => void, applies?: () => boolean): Entry {
  return { id, title, keys, keyOnly: true, run, applies }
}

/** The first selected word, numbered from 1, or 0 if nothing is selected. */
export const selectedWordNumber = (editor: Editor): number => (editor.firstSelectedWord ?? -1) + 1

/** The behaviour of an action on the first selected word, which it gets numbered from 1. */
export function onSelectedWord(
  editor: Editor,
  run: (word: number) => void,
  fits: (word: number) => boolean = () => true,
): Pick<Action, 'applies' | 'run'> {
  return {
    applies: () => selectedWordNumber(editor) > 0 && fits(selectedWordNumber(editor)),
    run: () => run(selectedWordNumber(editor)),
  }
}

/**
 * Turns a step to the left or right on screen into a step through the words, which is reversed in a right-to-left
 * script.
 */
export function inWordOrder(editor: Editor, step: 1 | -1): 1 | -1 {
  return isRightToLeft(editor.words) ? (-step as 1 | -1) : step
}

/**
 * Where actions share a key, the first that applies takes it. So the keys of a gesture under way, such as moving an
 * edge, come first. Their group has no name, which keeps them off the shortcut sheet.
 */
export function editorActions(
  editor: Editor,
  own: Record<'gestures' | 'correcting' | 'steering' | 'moving', Entry[]>,
): Action[] {
  const { session, noun } = editor
  const isPreviewing = (): boolean => editor.previewed !== null
  const preview = (step: number): void => {
    const order = editor.offerOrder
    const place =
      editor.previewed === null
        ? order.findIndex((rank) => editor.changesOf(rank).length > 0)
        : (order.indexOf(editor.previewed) + step + order.length) % order.length
    editor.previewed = order[Math.max(0, place)]
  }
  const onQuestion = (run: (question: SplittingQuestion) => void): Pick<Action, 'applies' | 'run'> => ({
    applies: () => editor.isAsking && editor.question !== null,
    run: () => run(editor.question as SplittingQuestion),
  })
  const hasDoubt = (): boolean => editor.doubtful.length > 0
  const visitDoubtful = (step: 1 | -1): void => {
    const { doubtful, selected } = editor
    const place = doubtful.indexOf(selected ?? -1)
    editor.select(doubtful[place < 0 ? 0 : (place + step + doubtful.length) % doubtful.length])
  }
  const validate = (): void => {
    const index = editor.selected as number
    session.edit({ type: 'validate', count: session.sentence?.annotation.validated === index + 1 ? index : index + 1 })
  }

  return [
    ...inGroup('', [
      keyAction('preview-next', 'Next tree', ['ArrowDown'], () => preview(1), isPreviewing),
      keyAction('preview-previous', 'Previous tree', ['ArrowUp'], () => preview(-1), isPreviewing),
      keyAction('preview-pick', 'Pick this tree', ['Enter'], () => editor.pick(editor.previewed ?? 0), isPreviewing),
      keyAction(
        'leave',
        'Leave it',
        ['Escape'],
        () => editor.select(editor.selected),
        () => isPreviewing() || editor.prompt !== null,
      ),
      ...own.gestures,
    ]),
    ...inGroup('Correcting', [
      ...own.correcting,
      {
        id: 'n-best',
        title: 'Look through the best trees',
        keys: ['N'],
        applies: () => Boolean(session.nBest?.length),
        run: () => preview(1),
      },
    ]),
    ...inGroup('Steering the parser', [
      {
        id: 'validate',
        title: 'Validate up to here, or take that back',
        keys: ['V'],
        applies: () => editor.selected !== null,
        run: validate,
      },
      ...own.steering,
      {
        id: 'answer-yes',
        title: 'Answer the question: yes',
        keys: ['Y'],
        ...onQuestion(({ yes }) => session.edit(yes)),
      },
      {
        id: 'answer-no',
        title: 'Answer the question: no',
        keys: ['Shift+Y'],
        ...onQuestion(({ no }) => session.edit(no)),
      },
      {
        id: 'show-question',
        title: `Select the ${noun} in question`,
        ...onQuestion(({ part }) => editor.select(part)),
      },
      {
        id: 'reparse',
        title: 'Reparse now',
        keys: ['R'],
        applies: () => editor.words.length > 0,
        run: () => session.edit({ type: 'reparse' }),
      },
      {
        id: 'release',
        title: 'Release pins, bans and validation',
        keys: ['Shift+P'],
        run: () => session.edit({ type: 'release' }),
      },
    ]),
    ...inGroup('Moving in the tree', [
      {
        id: 'doubtful',
        title: `Most doubtful ${noun}, then the next`,
        keys: ['D'],
        applies: hasDoubt,
        run: () => visitDoubtful(1),
      },
      keyAction('doubtful-back', `Back through the doubtful ${noun}s`, ['Shift+D'], () => visitDoubtful(-1), hasDoubt),
      ...own.moving,
      keyAction('deselect', 'Select nothing', ['Escape'], () => editor.select(null)),
    ]),
  ]
}
