"""The accuracy and the layout of point fields."""
