<script lang="ts">
  import { app } from '../../shared/app.svelte'
  import type { Review } from './review.svelte'

  const { review }: { review: Review } = $props()

  function replace(): void {
    void review.replace()
    app.sheet = null
  }
</script>

<button class="primary" disabled={review.ticked === 0} onclick={replace}>
  Replace {review.unticked.size > 0 ? review.ticked.toLocaleString('en') : 'all'}
</button>
