"""The network of lenders that share syndicated loans."""
