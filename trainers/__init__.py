"""Offline trainers: corpora in, tables out. Private: use `kanaseek train`."""
