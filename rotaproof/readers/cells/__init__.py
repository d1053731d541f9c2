"""The first stage, which turns a file's bytes into sheets of text cells."""
