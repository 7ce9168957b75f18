<script lang="ts">
  import { untrack } from 'svelte'
  import type { ViewLink } from '../annotate/editor.svelte'
  import { counted } from '../shared/app.svelte'
  import { percent } from '../shared/doubt'
  import { modelTitle } from '../shared/models'
  import { comparison } from './comparison.svelte'
  import type { Panel } from './panel.svelte'

  const { panel, number }: { panel: Panel; number: number } = $props()
  const { editor, lane, viewport, isLeader } = untrack(() => panel)
  const { rules } = lane

  const looks = $derived(panel.looksAt(comparison.threshold))
  // With getters, the view depends on each field separately, so a hover does not draw the tree again.
  const link: ViewLink = {
    id: `panel-${untrack(() => number)}`,
    isLeader,
    get looks() {
      return looks
    },
    get hovered() {
      return panel.indexOf(comparison.hovered)
    },
    hover: (index) => (comparison.hovered = panel.keyOf(index)),
  }

  const summary = $derived.by(() => {
    if (editor.previewed) {
      return `${percent(lane.nBest?.[editor.previewed]?.probability ?? 0)} · ${counted(looks.filter(({ changed }) => changed).length, `new ${editor.noun}`)}`
    }
    if (!lane.methods[panel.method]) return lane.failure ?? 'Working…'
    const count = (isFlagged: boolean, isWrong: boolean): number =>
      looks.filter((look) => look.doubt > 0 === isFlagged && look.isWrong === isWrong).length
    if (!lane.view.gold) return `${count(true, false)} flagged`
    return `${counted(count(true, true), 'hit')} · ${counted(count(true, false), 'false alarm')} · ${count(false, true)} missed`
  })

  $effect(() => {
    if (comparison.active !== panel) editor.selected = panel.indexOf(comparison.selected)
  })
</script>

<section
  aria-label="Panel {number}"
  onpointerdowncapture={() => (comparison.active = panel)}
  onfocusin={() => (comparison.active = panel)}
>
  <div class="bar">
    <select aria-label="Method" bind:value={panel.method} onchange={() => (editor.previewed = null)}>
      {#each lane.model.methods as method (method)}<option>{method}</option>{/each}
    </select>
    {#if comparison.lanes.length > 1}<span class="clipped">{modelTitle(lane.view.model)}</span>{/if}
    {#if panel.method === 'nbest' || panel.method === 'wkb'}
      <div role="group" aria-label="Best trees">
        {#each lane.nBest ?? [] as { probability }, rank (rank)}
          <button
            class="quiet"
            title="Tree {rank + 1}: {percent(probability)}"
            aria-pressed={(editor.previewed ?? 0) === rank}
            onclick={() => (editor.previewed = rank || null)}
          >
            {rank + 1}
          </button>
        {/each}
      </div>
      {#if editor.previewed}<button onclick={() => editor.pick(editor.previewed ?? 0)}>Pick</button>{/if}
    {/if}
    <span class="space"></span>
    <span class="muted clipped" role="status">{summary}</span>
  </div>
  <div class="stage">
    <rules.View {editor} {viewport} {link} />
  </div>
</section>

<style>
  section {
    display: grid;
    grid-template: 34px minmax(0, 1fr) / minmax(0, 1fr);
    background: var(--canvas);
  }
  .bar {
    border-bottom: none;
  }
  select {
    padding: 2px 4px;
    font-weight: 600;
  }
  button {
    padding: 2px 7px;
  }
  button[aria-pressed='true'] {
    background: var(--accent-soft);
  }
  .stage {
    position: relative;
  }
</style>
