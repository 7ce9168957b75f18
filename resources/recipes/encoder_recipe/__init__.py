"""Fine-tunes a pretrained encoder with all of Treesure's heads at once."""
