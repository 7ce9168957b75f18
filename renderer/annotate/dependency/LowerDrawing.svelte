<script lang="ts">
  import { DOUBT_MARK, type LowerGeometry } from '../../../common/dependency/lower-geometry'
  import type { ArcEditor } from './editor.svelte'
  import { askAboutDoubt, askAboutRow, askEnhancedLabel } from './row-questions'

  const { editor, lower }: { editor: ArcEditor; lower: LowerGeometry } = $props()
</script>

<svg aria-hidden="true">
  {#each lower.tokens as { id, left, right, y } (id)}<path class="token" d="M{left} {y - 14}v5H{right}v-5" />{/each}
  {#each lower.arcs as { path, tip, doubt }, index (index)}
    <path class:doubt class:dashed={doubt} d={path} />
    <path class:doubt d={tip} />
  {/each}
</svg>
{#each lower.tokens as { id, form, left, right, y } (id)}
  <button
    tabindex="-1"
    class="token"
    style:left="{(left + right) / 2}px"
    style:top="{y + 1}px"
    title="Multiword token {id}"
    onclick={() => askAboutRow(editor, id)}
  >
    {form}
  </button>
{/each}
{#each lower.empties as { id, form, x, y } (id)}
  <button
    tabindex="-1"
    class="empty"
    style:left="{x}px"
    style:top="{y}px"
    title="Empty node"
    onclick={() => askAboutRow(editor, id)}
  >
    {id}
    {form}
  </button>
{/each}
{#each lower.arcs as { id, head, label, doubt, x, y }, index (index)}
  <button
    tabindex="-1"
    style:left="{x}px"
    style:top="{y}px"
    class:doubt
    title={doubt ? `In doubt: ${doubt.reason}. Click to keep or remove it.` : `Enhanced arc from ${head} to ${id}`}
    onclick={() => (doubt ? askAboutDoubt(editor, doubt) : askEnhancedLabel(editor, id, head, label))}
  >
    {doubt ? label + DOUBT_MARK : label}
  </button>
{/each}

<style>
  svg,
  button {
    position: absolute;
  }
  svg {
    overflow: visible;
    fill: none;
    pointer-events: none;
    stroke: var(--enhanced);
  }
  path.token {
    stroke: var(--branch);
  }
  button {
    padding: 0 3px;
    border-color: transparent;
    background: var(--canvas);
    color: var(--enhanced);
    font-size: 12px;
    line-height: 16px;
    translate: -50% -50%;
  }
  button.token {
    color: var(--muted);
  }
  path.doubt {
    stroke: var(--doubt-3);
    stroke-width: 1.5;
  }
  .dashed {
    stroke-dasharray: 4 3;
  }
  button.doubt {
    border: 1px dashed var(--doubt-3);
    color: var(--doubt-text);
  }
  .empty {
    padding: 0 6px;
    border: 1px dashed var(--enhanced);
  }
</style>
