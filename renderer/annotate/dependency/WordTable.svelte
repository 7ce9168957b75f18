<script lang="ts">
  import { BLANK, TAG_FIELDS } from '../../../common/dependency/tree'
  import { doubtLevel, formatDelta, percent } from '../../shared/doubt'
  import type { ArcEditor } from './editor.svelte'
  import { askHead, askLabel, askTag, FIELD_NAMES } from './questions'

  const { editor }: { editor: ArcEditor } = $props()

  const methods = $derived(editor.session.methods)
  const hasPosteriors = $derived(editor.session.model.methods.includes('posterior'))
  const shown = (value: string | number | null): string => (value === BLANK || value === null ? '' : String(value))
  const margin = (delta?: number): string => (delta === undefined ? '' : formatDelta(delta))
</script>

{#snippet probability(value: number | null | undefined)}
  <td class="figure">
    {#if typeof value === 'number'}<span class="doubt-{doubtLevel(value)}">{percent(value)}</span>{/if}
  </td>
{/snippet}

<div class="frame">
  <table aria-label="Words">
    <thead>
      <tr>
        <th class="figure">ID</th>
        <th>Form</th>
        {#each TAG_FIELDS as field (field)}<th>{FIELD_NAMES[field]}</th>{/each}
        <th>Head</th>
        <th>Label</th>
        {#if hasPosteriors}<th class="figure" title="The head’s posterior probability">P(head)</th>{/if}
        <th class="figure" title="The label’s probability, given the head">P(label)</th>
        <th class="figure" title="The entropy of the label’s distribution: higher is less sure">Confusion</th>
        {#if hasPosteriors}
          <th class="figure" title="The margin to the best tree without this arc">Delta</th>
          <th class="figure" title="The share of 50 noisy copies of the model that choose this head">KD-Fix</th>
        {/if}
      </tr>
    </thead>
    <tbody>
      {#each editor.annotation.words as word, index (index)}
        {@const scores = editor.scoresOf(index)}
        <tr
          class:selected={index === editor.selected}
          onmousedown={(event) => (event.preventDefault(), editor.select(index))}
          {@attach (row) => void (index === editor.selected && row.scrollIntoView({ block: 'nearest' }))}
        >
          <td class="figure muted">{index + 1}</td>
          <th scope="row"><bdi>{editor.words[index]}</bdi></th>
          {#each TAG_FIELDS as field (field)}
            <td class={field} title={shown(word[field])} ondblclick={() => askTag(editor, index, field)}>
              <bdi>{shown(word[field])}</bdi>
            </td>
          {/each}
          <td class="head" ondblclick={() => askHead(editor, index)}>
            {shown(word.head)} <bdi class="muted">{word.head === null ? '' : editor.formOf(word.head)}</bdi>
          </td>
          <td ondblclick={() => word.head !== null && askLabel(editor, index)}>{shown(word.deprel)}</td>
          {#if hasPosteriors}{@render probability(scores?.head)}{/if}
          {@render probability(scores?.label)}
          <td class="figure">{scores?.confusion?.toFixed(2)}</td>
          {#if hasPosteriors}
            <td class="figure">{margin(methods.delta?.[index])}</td>
            {@render probability(methods.kdfix?.[index])}
          {/if}
        </tr>
      {/each}
    </tbody>
  </table>
</div>

<style>
  .frame {
    height: 32vh;
    overflow: auto;
    border-top: 1px solid var(--border);
    scroll-padding-top: 26px;
    scrollbar-width: thin;
  }
  table {
    width: 100%;
    border-spacing: 0;
    font-size: 12px;
    cursor: default;
  }
  th,
  td {
    max-width: 130px;
    height: 24px;
    padding: 0 6px;
    overflow: hidden;
    font-weight: 600;
    text-align: left;
    text-overflow: ellipsis;
    white-space: nowrap;
  }
  td {
    font-weight: 400;
  }
  thead th {
    position: sticky;
    top: 0;
    border-bottom: 1px solid var(--border);
    background: var(--panel);
    color: var(--muted);
  }
  .feats {
    width: 100%;
    min-width: 70px;
    max-width: 0;
    color: var(--muted);
  }
  .figure {
    font-variant-numeric: tabular-nums;
    text-align: right;
  }
  .figure span {
    margin-right: -4px;
    padding: 1px 4px;
    border-radius: 4px;
  }
  tbody tr:hover {
    background: var(--hover);
  }
  tbody tr.selected {
    background: var(--accent-soft);
  }
</style>
