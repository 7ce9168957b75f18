import type { TreeKind } from '../../common/tree-kinds'
import { TreeEditor } from './constituency/editor.svelte'
import { ArcEditor } from './dependency/editor.svelte'
import type { Session } from './session.svelte'

/** The session's sentences must have that kind of tree. */
export function editorFor(trees: TreeKind, session: Session): TreeEditor | ArcEditor {
  return trees === 'constituency'
    ? new TreeEditor(session as Session<'constituency'>)
    : new ArcEditor(session as Session<'dependency'>)
}
