"""Train the tables of the score: word rarity, translations, and the weights of the evidence."""
