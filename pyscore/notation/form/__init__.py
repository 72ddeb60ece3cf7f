"""The form of a piece: its movements, repeats and jumps, and the order in which its bars are played."""
