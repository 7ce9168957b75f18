/** The actions that change how the tree and the window are laid out. None of them is an edit. */
import type { TreeKind } from '../../../common/tree-kinds'
import type { Action } from '../../shared/actions'
import { app } from '../../shared/app.svelte'
import { inGroup, keyAction } from '../editor-actions'
import { focusTree } from '../part-drawing'
import type { Lens } from './lens.svelte'

export function sightActions(kind: TreeKind, lens: Lens): Action[] {
  const onSubtree = (run: (part: number) => void): Pick<Action, 'applies' | 'run'> => ({
    applies: () => lens.subtree !== null,
    run: () => run(lens.subtree as number),
  })
  const isZoomed = (): boolean => lens.sight.root !== null
  const unfoldAll = (): void => {
    if (app.settings.foldsSure) app.toggle('foldsSure')
    lens.unfoldAll()
  }
  const toggleSure = (): void => {
    if (app.settings.foldsSure) return unfoldAll()
    app.toggle('foldsSure')
    lens.foldSure()
    lens.selectWhatIsDrawn()
    if (!lens.hasFolds) app.notify({ tone: 'info', text: 'Nothing in this sentence is sure enough to fold.' })
  }
  const toggleRows = (): void => {
    const { views } = app.settings
    app.change({ views: { ...views, [kind]: views[kind] === 'rows' ? 'tree' : 'rows' } })
  }
  const togglePanel = (name: 'sidebar' | 'inspector') => (): void => {
    app.change({ [name]: { ...app.settings[name], isOpen: !app.settings[name].isOpen } })
    if (document.activeElement?.closest('.panel')) focusTree()
  }

  return [
    ...inGroup('Long sentences', [
      {
        id: 'fold',
        title: 'Fold or unfold the subtree',
        keys: ['Space'],
        ...onSubtree((part) => lens.toggleFold(part)),
      },
      { id: 'fold-sure', title: 'Fold all that is sure, or unfold all', keys: ['Shift+Space'], run: toggleSure },
      { id: 'unfold-all', title: 'Unfold all', applies: () => lens.hasFolds, run: unfoldAll },
      { id: 'zoom-into', title: 'Zoom into the subtree', keys: ['Z'], ...onSubtree((part) => lens.zoomInto(part)) },
      { id: 'zoom-back', title: 'Zoom back out', keys: ['Shift+Z'], applies: isZoomed, run: () => lens.zoomBack() },
      { id: 'toggle-rows', title: 'Switch between drawing and rows', keys: ['Shift+V'], run: toggleRows },
      { id: 'toggle-sidebar', title: 'Show or hide the sidebar', keys: ['Mod+B'], run: togglePanel('sidebar') },
      { id: 'toggle-inspector', title: 'Show or hide the inspector', keys: ['Mod+I'], run: togglePanel('inspector') },
    ]),
    ...inGroup('', [
      keyAction(
        'leave-zoom',
        'Zoom back out',
        ['Escape'],
        () => lens.zoomBack(),
        () => isZoomed() && lens.isIdle,
      ),
    ]),
  ]
}

const SIDEBAR_ACTIONS = ['queue', 'order', 'search', 'audit', 'team']

/** An action that shows something in the sidebar opens it first. */
export function openingSidebar(action: Action): Action {
  if (!SIDEBAR_ACTIONS.includes(action.id)) return action
  const run = (): void => {
    if (!app.settings.sidebar.isOpen) app.change({ sidebar: { ...app.settings.sidebar, isOpen: true } })
    action.run()
  }
  return { ...action, run }
}
