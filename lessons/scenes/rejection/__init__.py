"""Accept–reject as a picture, for any target and proposal."""
