"""Bars for members that have none, to SNI 2847:2019."""
