<script lang="ts">
  import type { Point } from '../shared/viewport.svelte'

  const { pointer, text, isRefused }: { pointer: Point; text: string; isRefused: boolean } = $props()
</script>

<p role="status" class:isRefused style:left="min({pointer.x + 14}px, 100vw - 300px)" style:top="{pointer.y + 18}px">
  {text}
</p>

<style>
  p {
    position: fixed;
    z-index: 5;
    max-width: 290px;
    padding: 2px 8px;
    border: 1px solid var(--enhanced);
    border-radius: 6px;
    background: var(--enhanced-soft);
    font-size: 12px;
    pointer-events: none;
  }
  .isRefused {
    border-color: var(--danger);
    background: var(--danger-soft);
  }
</style>
