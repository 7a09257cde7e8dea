"""Who wins together. Everything here works on arrays, with no names."""
