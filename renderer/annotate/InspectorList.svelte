<script lang="ts">
  import type { Snippet } from 'svelte'

  const { title, key, onleave, children }: { title: string; key?: string; onleave?(): void; children: Snippet } =
    $props()
</script>

<section>
  <div class="title">
    <h2 class="minor">{title}</h2>
    {#if key}<kbd>{key}</kbd>{/if}
  </div>
  <ol aria-label={title} onpointerleave={onleave}>{@render children()}</ol>
</section>
