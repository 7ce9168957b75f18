<script lang="ts">
  import { onMount } from 'svelte'
  import ActionButton from '../shared/ActionButton.svelte'
  import type { Action } from '../shared/actions'
  import { app } from '../shared/app.svelte'
  import { percent } from '../shared/doubt'
  import PlaceTabs from '../shared/PlaceTabs.svelte'
  import ZoomButtons from '../shared/ZoomButtons.svelte'
  import { comparison } from './comparison.svelte'
  import PanelView from './PanelView.svelte'
  import PartTable from './PartTable.svelte'

  const USUAL_K = 50
  const lanes = $derived(comparison.lanes)
  const active = $derived(comparison.active)
  const position = $derived('position' in comparison.subject.source ? comparison.subject.source.position : null)
  const deviation = $derived(comparison.deviation ?? lanes[0]?.model.deviation ?? 0)

  const step = (by: 1 | -1): Pick<Action, 'applies' | 'run'> => ({
    applies: () => position !== null && position + by >= 0 && position + by < (app.state?.project?.sentences ?? 0),
    run: () => void comparison.open({ source: { position: (position ?? 0) + by } }),
  })
  const own: Action[] = [
    { id: 'previous', title: 'Previous sentence', keys: ['K', 'PageUp'], ...step(-1) },
    { id: 'next', title: 'Next sentence', keys: ['J', 'PageDown'], ...step(1) },
    { id: 'undo', title: 'Undo', keys: ['Mod+Z'], run: () => comparison.travel('undo') },
    { id: 'redo', title: 'Redo', keys: ['Mod+Shift+Z', 'Mod+Y'], run: () => comparison.travel('redo') },
    { id: 'keep', title: 'Keep in the project', applies: () => comparison.canKeep, run: () => comparison.keep() },
  ].map((action) => ({ ...action, group: 'Sentences' }))
  const [previous, next, undo, redo, keep] = own

  const actions = $derived([...(active?.actions ?? []), ...own])
  export { actions }
  export const inTurn = (work: () => void): void => (active ? active.lane.inTurn(work) : work())

  function chooseModel(place: number, name: string): void {
    const models = lanes.map(({ view }) => view.model)
    models[place] = name
    void comparison.open({ models: models.filter(Boolean) })
  }

  function type(event: KeyboardEvent & { currentTarget: HTMLInputElement }): void {
    const text = event.currentTarget.value.trim()
    if (event.key === 'Enter' && text) void comparison.open({ source: { text } })
  }

  onMount(() => comparison.enter())
  $effect(() => {
    if (comparison.sought === null || !active || active.lane.isBusy) return
    const index = active.lane.parts.findIndex(({ name }) => name === comparison.sought)
    if (index >= 0) active.editor.select(index)
    comparison.sought = null
  })
</script>

<div class="compare">
  <header class="bar">
    <PlaceTabs />
    <h1 class="unseen">Compare</h1>
    <ActionButton action={previous} label="‹" look="quiet" />
    <ActionButton action={next} label="›" look="quiet" />
    <input
      class="space"
      type="text"
      dir="auto"
      aria-label="Sentence"
      title="Type a sentence, or a gold tree in brackets, and press Enter"
      value={lanes[0]?.view.sentence.text ?? ''}
      onkeydown={type}
    />
    <ActionButton action={undo} look="quiet" />
    <ActionButton action={redo} look="quiet" />
    {#if comparison.canKeep}<ActionButton action={keep} />{/if}
  </header>

  <div class="bar" role="region" aria-label="Settings">
    {#each ['Model', 'Beside'] as title, place (title)}
      <label>
        <span class="muted">{title}</span>
        <select
          value={lanes[place]?.view.model ?? ''}
          onchange={(event) => chooseModel(place, event.currentTarget.value)}
        >
          {#if place > 0}<option value="">nothing</option>{/if}
          {#if lanes[place] && !app.state?.models.some(({ name }) => name === lanes[place].view.model)}
            <option value={lanes[place].view.model}>the project’s model</option>
          {/if}
          {#each app.state?.models.filter(({ isEmpty }) => !isEmpty) ?? [] as { name, title } (name)}<option
              value={name}
            >
              {title}
            </option>{/each}
        </select>
      </label>
    {/each}
    {#if lanes[0]?.view.gold && lanes[0].view.trees === 'dependency'}
      <label>
        <input
          type="checkbox"
          checked={comparison.subject.goldTags}
          onchange={(event) => comparison.open({ goldTags: event.currentTarget.checked })}
        />Gold tags
      </label>
    {/if}
    <span class="space"></span>
    {#if active}<ZoomButtons viewport={active.viewport} />{/if}
    <span class="space"></span>
    <label title="A part is flagged under this">
      <span class="muted">Threshold</span>
      <input type="range" min="0" max="1" step="0.01" bind:value={comparison.threshold} />
      <span class="value number" aria-hidden="true">{percent(comparison.threshold)}</span>
    </label>
    <label title="How many trees nbest and wkb read, and how many KD-Fix draws">
      <span class="muted">K</span>
      <input
        type="range"
        min="1"
        max="200"
        value={comparison.k ?? USUAL_K}
        oninput={(event) => ((comparison.k = event.currentTarget.valueAsNumber), comparison.analyse())}
      />
      <span class="value number" aria-hidden="true">{comparison.k ?? 'tuned'}</span>
    </label>
    <label title="The standard deviation of KD-Fix’s noise">
      <span class="muted">s</span>
      <input
        type="range"
        min="0"
        max={4 * (lanes[0]?.model.deviation || 1)}
        step="any"
        value={deviation}
        oninput={(event) => ((comparison.deviation = event.currentTarget.valueAsNumber), comparison.analyse())}
      />
      <span class="value number" aria-hidden="true">{deviation.toPrecision(2)}</span>
    </label>
  </div>

  <main class:isPair={lanes.length > 1}>
    {#each comparison.panels as panel, index (panel)}<PanelView {panel} number={index + 1} />{/each}
    {#if active}<div class="table"><PartTable panel={active} /></div>{/if}
  </main>

  <footer class="bar muted">
    {#if active?.lane.refusal}
      <p class="clipped refusal" role="alert">{active.lane.refusal}</p>
    {:else}
      <p class="clipped">
        {active?.editor.prompt ??
          'Correct a tree as in Annotate, and every panel follows. Corrections here are made on a copy.'}
      </p>
    {/if}
    <span class="space"></span>
    <span class="swatch doubt-2"></span>flagged
    {#if lanes[0]?.view.gold}<span class="swatch wrong"></span>wrong by the gold tree{/if}
    <span class="swatch changed"></span>changed
  </footer>
</div>

<style>
  .compare {
    display: grid;
    grid-template: 40px 38px minmax(0, 1fr) 28px / minmax(0, 1fr);
    height: 100%;
  }
  select {
    max-width: 15vw;
    padding: 2px 4px;
  }
  input[type='range'] {
    width: 7vw;
  }
  .value {
    width: 38px;
  }
  main {
    display: grid;
    grid-template: repeat(2, minmax(0, 1fr)) / repeat(2, minmax(0, 1fr));
    gap: 1px;
    background: var(--border);
  }
  .table {
    display: grid;
    min-height: 0;
  }
  .isPair .table {
    grid-area: 1 / 2 / -1;
  }
  footer {
    padding: 0 12px;
    border-top: 1px solid var(--border);
    background: var(--panel);
    font-size: 12px;
  }
  .refusal {
    color: var(--danger);
  }
  .swatch {
    flex: none;
    width: 16px;
    height: 11px;
    margin-left: 8px;
    border-radius: 3px;
  }
  .wrong {
    border: 2px solid var(--wrong);
  }
  .changed {
    border: 2px dashed var(--changed);
  }
</style>
