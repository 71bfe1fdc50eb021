"""From a levelling book to adjusted heights."""
