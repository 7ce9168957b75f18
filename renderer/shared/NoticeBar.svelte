<script lang="ts">
  import { app } from './app.svelte'

  const MOST_DETAILS = 5
</script>

{#if app.activity}
  <div class="notice" role="status"><p>{app.activity}</p></div>
{:else if app.notice}
  {@const { tone, text, details = [], offer } = app.notice}
  <div class="notice {tone}" role={tone === 'error' ? 'alert' : 'status'}>
    <div>
      <p>{text}</p>
      {#each details.slice(0, MOST_DETAILS) as detail, index (index)}<p class="muted">{detail}</p>{/each}
      {#if details.length > MOST_DETAILS}<p class="muted">and {details.length - MOST_DETAILS} more</p>{/if}
    </div>
    {#if offer}<button onclick={offer.run}>{offer.title}</button>{/if}
    <button class="quiet" aria-label="Dismiss" onclick={() => (app.notice = null)}>✕</button>
  </div>
{/if}

<style>
  .notice {
    position: fixed;
    z-index: 10;
    bottom: 44px;
    left: 50%;
    display: flex;
    gap: 10px;
    align-items: center;
    max-width: 720px;
    min-height: 40px;
    padding: 6px 8px 6px 14px;
    transform: translateX(-50%);
    border: 1px solid var(--border);
    border-radius: 8px;
    background: var(--raised);
    box-shadow: var(--shadow);
    overflow-wrap: anywhere;
  }
  .error {
    border-color: var(--danger);
    background: var(--danger-soft);
  }
</style>
