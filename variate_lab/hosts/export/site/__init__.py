"""The whole course as plain files, which any static host can serve."""
