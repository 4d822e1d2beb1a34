"""The direct stiffness method on a frame."""
