<script lang="ts">
  import type { Editor } from './editor.svelte'

  const {
    editor,
    pointOf,
  }: {
    editor: Pick<Editor, 'faults' | 'select'>
    pointOf(part: number): { x: number; y: number } | undefined
  } = $props()
  const parts = $derived([...new Set(editor.faults.flatMap(({ part }) => part ?? []))])
</script>

{#each parts as part (part)}
  {@const point = pointOf(part)}
  {@const reasons = editor.faults.filter((fault) => fault.part === part).map(({ cause }) => cause)}
  {#if point}
    <div
      class="mark"
      role="presentation"
      style:left="{point.x}px"
      style:top="{point.y}px"
      onpointerdown={() => editor.select(part)}
    >
      !<span>{reasons.join('\n')}</span>
    </div>
  {/if}
{/each}

<style>
  .mark {
    position: absolute;
    width: 14px;
    border-radius: 7px;
    background: var(--danger);
    color: var(--canvas);
    font-size: 12px;
    font-weight: 700;
    line-height: 14px;
    text-align: center;
    cursor: pointer;
    translate: -50% -50%;
  }
  span {
    position: absolute;
    bottom: 20px;
    left: -8px;
    z-index: 1;
    display: none;
    padding: 3px 8px;
    border: 1px solid var(--danger);
    border-radius: 6px;
    background: var(--danger-soft);
    color: var(--text);
    font-size: 12px;
    font-weight: 400;
    white-space: pre;
    pointer-events: none;
  }
  .mark:hover span {
    display: block;
  }
</style>
