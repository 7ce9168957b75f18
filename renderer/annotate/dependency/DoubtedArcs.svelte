<script lang="ts">
  import { headOfArc, labelOfArc } from '../../../common/dependency/enhanced-arcs'
  import { isolated } from '../../shared/bidi'
  import InspectorList from '../InspectorList.svelte'
  import type { ArcEditor } from './editor.svelte'
  import { settleArcs } from './row-questions'

  const { editor }: { editor: ArcEditor } = $props()

  const nameOf = (id: string): string => isolated(editor.rows.find((row) => row.id === id)?.form ?? 'root')
  const keepFocus = (event: MouseEvent): void => event.preventDefault()
</script>

{#if editor.doubtedArcs.length > 0}
  <InspectorList title="Enhanced arcs in doubt">
    {#each editor.doubtedArcs as doubt, index (index)}
      <li>
        <p><strong>{labelOfArc(doubt.arc)}</strong> {nameOf(headOfArc(doubt.arc))} → {nameOf(doubt.row)}</p>
        <p class="muted">{doubt.reason}.</p>
        <div>
          <button onmousedown={keepFocus} onclick={() => settleArcs(editor, [doubt], true)}>Keep</button>
          <button onmousedown={keepFocus} onclick={() => settleArcs(editor, [doubt], false)}>Remove</button>
        </div>
      </li>
    {/each}
  </InspectorList>
{/if}

<style>
  li + li {
    margin-top: 10px;
  }
  strong {
    color: var(--doubt-text);
    font-weight: 600;
  }
  div {
    display: flex;
    gap: 4px;
    margin-top: 4px;
    font-size: 12px;
  }
  button {
    padding: 2px 10px;
  }
</style>
