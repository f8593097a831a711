-- The library that `--prelude` puts before the first file.

data Bool { false; true }
