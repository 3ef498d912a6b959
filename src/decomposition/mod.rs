//! Stage 4: tree decompositions.
