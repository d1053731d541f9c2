"""The last stage, which gathers entries into rotas, with an account of how the file was understood."""
