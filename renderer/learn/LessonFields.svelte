<script lang="ts">
  import { LESSONS } from '../../common/lessons'
  import GrammarField from './GrammarField.svelte'
  import { lesson } from './lesson.svelte'
</script>

<aside aria-label="What the lesson works on">
  {#key lesson.name}
    {#each Object.entries(LESSONS[lesson.name].fields) as [name, { title, form }] (name)}
      {@const value = lesson.fields[name] ?? ''}
      {#if form === 'grammar'}
        <GrammarField />
      {:else}
        <h2 class="minor">{title}</h2>
        {#if form === 'lines'}
          <textarea
            aria-label={title}
            spellcheck="false"
            rows={Math.min(20, value.split('\n').length + Math.ceil(value.length / 60))}
            {value}
            oninput={({ currentTarget }) => lesson.change(name, currentTarget.value)}></textarea>
        {:else if typeof form === 'string'}
          <input
            type="text"
            aria-label={title}
            spellcheck="false"
            inputmode={form === 'number' ? 'decimal' : 'text'}
            {value}
            oninput={({ currentTarget }) => lesson.change(name, currentTarget.value)}
          />
        {:else}
          <div class="row" role="group" aria-label={title}>
            {#each form as option (option)}
              <button
                class:primary={option === value}
                aria-pressed={option === value}
                onclick={() => lesson.change(name, option)}
              >
                {option}
              </button>
            {/each}
          </div>
        {/if}
      {/if}
    {/each}
  {/key}
  <h2 class="minor">Notes</h2>
  <textarea
    class="notes"
    aria-label="Notes"
    rows="3"
    placeholder="Saved with the lesson, and printed on its handout"
    bind:value={lesson.notes}></textarea>
</aside>

<style>
  aside {
    display: flex;
    flex-direction: column;
    gap: 4px;
    padding: 0 12px 12px;
    overflow-y: auto;
    border-left: 1px solid var(--border);
    background: var(--panel);
  }
  aside > .minor,
  aside > :global(.row:has(.minor)) {
    margin-top: 10px;
  }
  textarea {
    flex: none;
    font: 12px/1.4 var(--mono);
    resize: vertical;
  }
  .notes {
    font: inherit;
  }
</style>
