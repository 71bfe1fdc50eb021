"""Least-squares adjustment of networks in one, two or three dimensions."""
