import type { TreeKind } from '../../common/tree-kinds'
import { constituencyRules } from './constituency/rules'
import { constituencyViews } from './constituency/view-rules'
import { dependencyRules } from './dependency/rules'
import { dependencyViews } from './dependency/view-rules'
import type { KindRules } from './kind-rules'
import type { ViewRules } from './sight/view-rules'

const KINDS = { constituency: constituencyRules, dependency: dependencyRules } satisfies Record<TreeKind, unknown>
const VIEWS = { constituency: constituencyViews, dependency: dependencyViews } satisfies Record<TreeKind, unknown>

/**
 * The one place where the window chooses between the kinds of tree. The types cannot follow a kind that is known only at
 * run time, so the caller must pass these rules only sessions, editors and sentences of that same kind.
 */
export function rulesFor(kind: TreeKind): KindRules {
  return KINDS[kind] as unknown as KindRules
}

export function viewsFor(kind: TreeKind): ViewRules {
  return VIEWS[kind] as unknown as ViewRules
}
