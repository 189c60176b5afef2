"""The steps of a search: expand the query, rescore the candidates, and know when to stop."""
