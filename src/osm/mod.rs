//! Stage 1: the roads of an OpenStreetMap extract.
