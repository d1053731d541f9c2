"""Works out what the text of one cell means."""
