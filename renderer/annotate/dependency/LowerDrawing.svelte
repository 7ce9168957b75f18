<script lang="ts">
  import type { LowerGeometry } from '../../../common/dependency/lower-geometry'
  import type { ArcEditor } from './editor.svelte'
  import { askAboutRow, askEnhancedLabel } from './row-questions'

  const { editor, lower }: { editor: ArcEditor; lower: LowerGeometry } = $props()
</script>

<svg aria-hidden="true">
  {#each lower.tokens as { id, left, right, y } (id)}<path class="token" d="M{left} {y - 14}v5H{right}v-5" />{/each}
  {#each lower.arcs as { path }, index (index)}<path d={path} />{/each}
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
{#each lower.arcs as { id, head, label, x, y }, index (index)}
  <button
    tabindex="-1"
    style:left="{x}px"
    style:top="{y}px"
    title="Enhanced arc from {head} to {id}"
    onclick={() => askEnhancedLabel(editor, id, head, label)}
  >
    {label}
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
  .empty {
    padding: 0 6px;
    border: 1px dashed var(--enhanced);
  }
</style>
