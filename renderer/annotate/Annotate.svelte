<script lang="ts">
  import { onMount, untrack } from 'svelte'
  import type { ProjectInfo } from '../../common/views'
  import { applies, type Action } from '../shared/actions'
  import { app } from '../shared/app.svelte'
  import Menu from '../shared/Menu.svelte'
  import { Viewport, type Point } from '../shared/viewport.svelte'
  import { inGroup } from './editor-actions'
  import { fileActions, followMerges } from './files/file-actions'
  import { rulesFor, viewsFor } from './kinds'
  import Header from './layout/Header.svelte'
  import Remarks from './layout/Remarks.svelte'
  import SentenceText from './layout/SentenceText.svelte'
  import SidePanel from './layout/SidePanel.svelte'
  import TablePanel from './layout/TablePanel.svelte'
  import Toolbar from './layout/Toolbar.svelte'
  import Neighbour from './Neighbour.svelte'
  import { focusTree } from './part-drawing'
  import Precedents from './Precedents.svelte'
  import { ProjectSession } from './project-session.svelte'
  import { reviewActions } from './review/review-actions'
  import { Review } from './review/review.svelte'
  import SecondTree from './review/SecondTree.svelte'
  import Sidebar from './review/Sidebar.svelte'
  import { sessionActions } from './session-actions'
  import { Lens } from './sight/lens.svelte'
  import { openingSidebar, sightActions } from './sight/sight-actions'
  import Trail from './sight/Trail.svelte'
  import StatusLine from './StatusLine.svelte'
  import { wordActions } from './word-actions'

  const { project, shared }: { project: ProjectInfo; shared: Action[] } = $props()
  const session = untrack(() => new ProjectSession(project))
  const kind = session.project.trees
  const [rules, views] = [rulesFor(kind), viewsFor(kind)]
  const editor = rules.createEditor(session)
  const viewport = new Viewport()
  const lens = new Lens(editor, views.subjectOf(editor))
  const review = new Review(session, editor)
  session.upcoming = () =>
    [1, 2].flatMap((step) => review.positionAt(review.current + step) ?? []).filter((next) => next < session.size)
  const isRows = $derived(app.settings.views[kind] === 'rows')

  export const actions = [
    ...inGroup(
      '',
      views.steps(editor, lens, () => isRows),
    ),
    ...sightActions(kind, lens),
    ...rules.actions(editor),
    ...views.actions(editor),
    ...wordActions(editor),
    ...sessionActions(review),
    ...fileActions(review),
    ...reviewActions(review).map(openingSidebar),
    ...viewport.actions.map((own) => ({ ...own, applies: () => !isRows })),
  ]
  export const inTurn = (work: () => void): void => session.inTurn(work)
  const action = (id: string): Action => [...actions, ...shared].find((other) => other.id === id) as Action

  const sentence = $derived(session.sentence)
  // The second annotator's tree is drawn whole, so it stands only under a whole drawing of this one.
  const isWhole = $derived(!isRows && !lens.hasFolds && lens.sight.root === null)
  const opinion = $derived(isWhole && editor.differences.length > 0 ? sentence?.sheet?.opinion : null)

  let menuAt = $state.raw<Point | null>(null)
  const menuItems = $derived(
    ['fold', 'zoom-into', 'zoom-back', ...views.menu, 'unfold-all', 'toggle-rows']
      .map(action)
      .filter(applies)
      .map((own) => ({ action: own, label: own.title })),
  )

  function oncontextmenu(event: MouseEvent): void {
    event.preventDefault()
    menuAt = { x: event.clientX, y: event.clientY }
  }

  onMount(() => {
    if (project.sentences > 0) session.open(project.position)
    const stopFollowing = followMerges(review)
    return () => (session.close(), review.close(), stopFollowing())
  })
</script>

<div class="annotate">
  <Header {project} {session} {action} />
  <SidePanel name="sidebar"><Sidebar {review} {action} /></SidePanel>

  <main>
    <Toolbar {actions} {isRows} rowsName={views.rowsName} />
    <SentenceText {editor} {views} />
    <div class="neighbours">
      <Neighbour {session} step={-1} />
      <Neighbour {session} step={1} />
    </div>
    {#if lens.sight.root !== null}<Trail {lens} />{/if}
    <div class="stage" role="presentation" {oncontextmenu}>
      {#if sentence && isRows}<views.Rows {editor} {lens} />
      {:else if sentence}<rules.View {editor} {viewport} {lens} />{/if}
      <Remarks {review} {editor} {action} />
    </div>
    {#if opinion}
      <div class="stage"><SecondTree ours={editor} {opinion} {viewport} adopt={action('adopt')} /></div>
    {:else if rules.Table && app.settings.showTable}<TablePanel><rules.Table {editor} /></TablePanel>{/if}
  </main>

  <SidePanel name="inspector">
    {#if app.settings.inspector.isOpen}
      <rules.Inspector {editor} {action}>{#snippet extra()}<Precedents {session} {editor} />{/snippet}</rules.Inspector>
    {/if}
  </SidePanel>
  <StatusLine message={editor.status} isBusy={session.isBusy} threshold={session.threshold} />
</div>
{#if menuAt}<Menu label="Tree" at={menuAt} items={menuItems} onclose={() => ((menuAt = null), focusTree())} />{/if}

<style>
  .annotate {
    display: grid;
    grid-template:
      'header header header' 40px 'sidebar main inspector' minmax(0, 1fr)
      'status status status' auto / auto minmax(0, 1fr) auto;
    height: 100%;
  }
  main {
    display: flex;
    flex-direction: column;
    grid-area: main;
  }
  main > :global(*) {
    flex: none;
  }
  main > :global([role='toolbar']) {
    height: 40px;
  }
  .neighbours {
    display: grid;
    grid-template-columns: repeat(2, minmax(0, 1fr));
    border-bottom: 1px solid var(--border);
  }
  main > .stage {
    position: relative;
    display: grid;
    flex: 1 1 0;
  }
</style>
