"""The parts that the page's forms are made of. Each `*_form` module turns one group of fields into checked values."""
