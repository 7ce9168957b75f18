<script lang="ts">
  import { doubtSteps, percent } from '../shared/doubt'

  const { message, isBusy, threshold }: { message: string; isBusy: boolean; threshold: number } = $props()
</script>

<footer>
  <span class="light" class:isBusy></span>
  <p class="clipped" role="status">{message}</p>
  <ul aria-label="Legend">
    {#each doubtSteps(threshold) as step, index (index)}
      <li><span class="swatch doubt-{index + 1}"></span>{index === 2 ? 'flagged: ' : ''}under {percent(step)}</li>
    {/each}
    <li><span class="swatch pinned"></span>pinned</li>
    <li><span class="swatch validated"></span>validated</li>
    <li><span class="swatch changed"></span>just changed</li>
  </ul>
</footer>

<style>
  footer,
  ul,
  li {
    display: flex;
    gap: 6px;
    align-items: center;
    white-space: nowrap;
  }
  footer {
    grid-column: 1 / -1;
    padding: 0 12px;
    border-top: 1px solid var(--border);
    background: var(--panel);
    color: var(--muted);
    font-size: 12px;
  }
  p {
    flex: 1;
  }
  ul {
    gap: 14px;
  }
  .light {
    flex: none;
    width: 7px;
    height: 7px;
    border-radius: 50%;
    background: var(--border);
  }
  .isBusy {
    background: var(--accent);
    transition: background 0s 150ms;
  }
  .swatch {
    width: 16px;
    height: 11px;
    border-radius: 3px;
  }
  .doubt-1 {
    border: 1px solid var(--doubt-2);
  }
  .pinned {
    border: 2px solid var(--accent);
  }
  .validated {
    background: var(--accent);
  }
  .changed {
    border: 2px dashed var(--changed);
  }
</style>
