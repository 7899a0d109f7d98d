"""Roads, heights and backgrounds from other programs, and the one file that they become."""
