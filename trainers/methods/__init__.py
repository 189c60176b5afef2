"""Train the papers' methods: rules, AB, HARD, SOFT and LATENT."""
