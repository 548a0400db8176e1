"""The numerical care behind the methods: the search for c, cuts, blocks, stable formulas."""
