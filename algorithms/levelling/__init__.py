"""Heights by levelling."""
