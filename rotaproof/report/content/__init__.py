"""What each report says, and in what order: a function for each kind of result, which yields its blocks."""
