"""Figures. The map, timeline and front are drawn by the same code on screen and on paper."""
