<script lang="ts">
  import { onMount, untrack } from 'svelte'
  import { hasTree } from '../../common/tree-kinds'
  import type { ProjectInfo } from '../../common/views'
  import ActionButton from '../shared/ActionButton.svelte'
  import type { Action } from '../shared/actions'
  import { app, counted } from '../shared/app.svelte'
  import { modelTitle } from '../shared/models'
  import PlaceTabs from '../shared/PlaceTabs.svelte'
  import { Viewport } from '../shared/viewport.svelte'
  import { fileActions, followMerges } from './files/file-actions'
  import { rulesFor } from './kinds'
  import Neighbour from './Neighbour.svelte'
  import { ProjectSession } from './project-session.svelte'
  import { reviewActions } from './review/review-actions'
  import { Review } from './review/review.svelte'
  import SecondTree from './review/SecondTree.svelte'
  import Sidebar from './review/Sidebar.svelte'
  import { sessionActions } from './session-actions'
  import StatusLine from './StatusLine.svelte'
  import { wordActions } from './word-actions'

  const { project, shared }: { project: ProjectInfo; shared: Action[] } = $props()
  const session = untrack(() => new ProjectSession(project))
  const rules = rulesFor(session.project.trees)
  const editor = rules.createEditor(session)
  const viewport = new Viewport()
  const review = new Review(session, editor)

  export const actions = [
    ...rules.actions(editor),
    ...wordActions(editor),
    ...sessionActions(review),
    ...fileActions(review),
    ...reviewActions(review),
    ...viewport.actions,
  ]
  export const inTurn = (work: () => void): void => session.inTurn(work)
  const action = (id: string): Action => [...actions, ...shared].find((other) => other.id === id) as Action

  const sentence = $derived(session.sentence)
  const opinion = $derived(editor.differences.length > 0 ? sentence?.sheet?.opinion : null)
  const learnt = $derived(
    session.learning.isBusy
      ? 'Learning…'
      : session.learning.isOn || session.learning.versions.length > 0
        ? `Learnt: ${session.learning.versions[0]?.trees ?? 0}`
        : 'Not learning',
  )
  const capitalised = (text: string): string => text[0].toUpperCase() + text.slice(1)

  onMount(() => {
    if (project.sentences > 0) session.open(project.position)
    const stopFollowing = followMerges(review)
    return () => (session.close(), review.close(), stopFollowing())
  })
</script>

<div class="annotate">
  <header class="bar">
    <PlaceTabs />
    <h1 class="clipped" title={project.path}>{project.name}</h1>
    <ActionButton action={action('paste')} label="Add text" look="quiet" />
    <ActionButton action={action('documents')} label="Files" look="quiet" />
    <ActionButton action={action('export')} label="Export" look="quiet" />
    <span class="space"></span>
    <label title="Predict the rest again after every correction (Shift+R)">
      <input type="checkbox" checked={app.state?.settings.reparse} onchange={action('toggle-reparse').run} />
      Reparse after edits
    </label>
    <ActionButton action={action('model')} label="Model: {modelTitle(project.model)}" look="quiet" />
    <ActionButton action={action('learning')} label={learnt} look="quiet" />
    <ActionButton action={action('palette')} label="Commands" look="quiet" showKey />
    <ActionButton action={action('shortcuts')} label="?" look="quiet" />
  </header>

  <Sidebar {review} {action} />

  <main class:isSplit={opinion}>
    <div class="bar" role="toolbar" aria-label="Sentence">
      <ActionButton action={action('undo')} look="quiet" />
      <ActionButton action={action('redo')} look="quiet" />
      {#if rules.Table}<ActionButton action={action('toggle-table')} label="Table" look="quiet" />{/if}
      <ActionButton action={action('raw')} label="Raw text" look="quiet" />
      <span class="space"></span>
      <ActionButton action={action('doubtful')} label="Most doubtful" showKey />
      <ActionButton action={action('reparse')} label="Reparse" showKey />
      <ActionButton action={action('accept')} label="Accept" look="primary" showKey />
    </div>
    <Neighbour {session} step={-1} />
    <div class="stage">
      {#if sentence}<rules.View {editor} {viewport} />{/if}
      <div class="remarks">
        {#if session.size === 0}<p role="status">
            The project has no sentence left. Undo brings the last ones back.
          </p>{/if}
        {#if sentence?.hasConflict}<p class="row fix error">
            You and a colleague have changed this sentence in ways that clash.
            <ActionButton action={action('settle')} label="Settle…" showKey />
          </p>{/if}
        {#if sentence?.note}<p class="row fix">
            <span><span class="flag">⚑</span> <bdi>{sentence.note}</bdi></span>
            <ActionButton action={action('flag')} label="Edit" look="quiet" />
            <ActionButton action={action('unflag')} label="Done" />
          </p>{/if}
        {#if review.tab === 'team' && sentence?.sheet?.secondDifferences}<p class="row fix">
            {counted(sentence.sheet.secondDifferences, 'difference')} from the second annotator
            <ActionButton action={action('second-differences')} label="Choose…" />
          </p>{/if}
        {#if review.fix}<p class="row fix">
            Suggested: {review.fix.title}
            <ActionButton action={action('fix')} label="Apply" showKey />
          </p>{/if}
        {#if session.refusal}<p class="error" role="alert">{capitalised(session.refusal)}</p>{/if}
        {#if session.failure}
          <p class="error" role="alert">No analysis: {session.failure}. You can still edit the tree.</p>
        {:else if sentence && !session.isBusy && !session.posteriors && !hasTree(sentence.annotation)}
          <p role="status">There is no model yet. Annotate by hand: suggestions begin once three trees are accepted.</p>
        {:else if sentence && !session.isBusy && !session.posteriors && !session.learning.hasDoubts}
          <p role="status">No doubts are shown, as the model does not fit this project.</p>
        {:else if editor.caveat}
          <p role="status">{capitalised(editor.caveat)}</p>
        {/if}
      </div>
    </div>
    <Neighbour {session} step={1} />
    {#if opinion}
      <SecondTree ours={editor} {opinion} {viewport} adopt={action('adopt')} />
    {:else if rules.Table && app.state?.settings.showTable}<rules.Table {editor} />{/if}
  </main>

  <rules.Inspector {editor} {action} />
  <StatusLine message={editor.status} isBusy={session.isBusy} threshold={session.threshold} />
</div>

<style>
  .annotate {
    display: grid;
    grid-template: 40px minmax(0, 1fr) 28px / clamp(220px, 18vw, 300px) minmax(0, 1fr) clamp(250px, 20vw, 320px);
    height: 100%;
  }
  h1 {
    margin: 0 6px 0 8px;
    padding-left: 18px;
    border-left: 1px solid var(--branch);
    font-size: 13px;
    font-weight: 600;
  }
  main {
    display: grid;
    grid-template: 40px auto minmax(0, 1fr) auto auto / minmax(0, 1fr);
  }
  .isSplit {
    grid-template-rows: 40px auto minmax(0, 1fr) auto minmax(0, 1fr);
  }
  .fix {
    pointer-events: auto;
  }
  .fix :global(button) {
    flex: none;
  }
  .flag {
    color: var(--doubt-text);
  }
  .stage {
    position: relative;
  }
  .remarks {
    position: absolute;
    inset: auto 12px 48px;
    display: grid;
    gap: 6px;
    justify-items: center;
    pointer-events: none;
  }
  .remarks p {
    padding: 6px 12px;
    border: 1px solid var(--border);
    border-radius: 6px;
    background: var(--panel);
  }
  .remarks .error {
    border-color: var(--danger);
    background: var(--danger-soft);
  }
</style>
