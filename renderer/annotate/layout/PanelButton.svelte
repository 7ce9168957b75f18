<script lang="ts">
  import { keyLabel, type Action } from '../../shared/actions'

  const { action, isOpen, side }: { action: Action; isOpen: boolean; side: 'left' | 'right' } = $props()
</script>

<button
  class="quiet"
  title="{action.title} ({keyLabel(action)})"
  aria-label={action.title}
  aria-expanded={isOpen}
  onmousedown={(event) => event.preventDefault()}
  onclick={action.run}
>
  <svg width="16" height="16" aria-hidden="true">
    <rect x="0.5" y="1.5" width="15" height="13" rx="2" />
    <rect class:isOpen x={side === 'left' ? 0.5 : 10.5} y="1.5" width="5" height="13" rx="1" />
  </svg>
</button>

<style>
  button {
    display: flex;
    flex: none;
    padding: 5px;
  }
  svg {
    fill: none;
    stroke: var(--muted);
  }
  .isOpen {
    fill: var(--muted);
  }
</style>
