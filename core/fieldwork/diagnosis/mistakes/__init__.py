"""The mistakes that surveyors make, each as a hypothesis. `catalogue.py` lists them."""
