"""The female-only, three-class model of Andrén et al. (2020)."""
