"""The modules of tertium-plot."""
